// Stippling by Poisson-disk sampling, with a radius that follows the tone. Darts are thrown in parallel rounds, as in
// Wei, "Parallel Poisson Disk Sampling", and conflicts are settled by the keys of candidates.h.
#pragma once

#include "cuda/hatch/candidates.h"
#include "cuda/hatch/widths.h"

namespace burin {

/// The layer's spacing is the min distance between dots, and about their width.
struct DotRule {
  float gain;

  /// The fraction of the paper that dots of their usual size cover at their closest.
  static constexpr float densest = 0.47F;

  [[nodiscard]] BURIN_FN float distance(const Layer& layer, float darkness) const {
    return layer.d_sep * sqrt(clamp(densest / (target_coverage(darkness, gain) + 1e-6F), 1.0F, 36.0F));
  }
  /// Past the closest and the widest distance, the size of the dots takes over.
  [[nodiscard]] BURIN_FN float width(const Layer& layer, float darkness) const {
    return distance(layer, darkness) * sqrt(target_coverage(darkness, gain) / densest);
  }
};

/// One dart in each square of a grid.
struct SamplePoissonDisk {
  static constexpr const char* name = "sample_poisson_disk";
  Placement placement;
  DotRule rule;
  float square;  ///< In pixels.
  std::uint32_t salt;
  Round round;

  BURIN_FN void operator()(Int3 cell) const {
    const Layer& layer = placement.layers[0];
    const std::uint32_t random = hash(hash(cell.x, cell.y), salt);
    const Float2 at = Float2{to_float(cell.x) + to_unit(random), to_float(cell.y) + to_unit(hash(random))} * square;
    const float darkness = placement.directions.at(at).darkness;
    if (darkness < layer.threshold) return;
    // Darts that land too thickly would only knock each other out.
    const float distance = rule.distance(layer, darkness);
    if (to_unit(hash(random + 1)) * distance * distance > 2 * square * square ||
        placement.ink.any_near(layer, at, distance))
      return;
    const int own = round.candidates.append({line_key(at), {at, 0, -1}, placement.first_fade});
    if (own < 0) return;
    ClaimWriter claim(round, layer, own, 0, 1);
    claim.add(at);
    claim.finish();
  }
};

struct CommitDots {
  static constexpr const char* name = "commit_dots";
  Placement placement;
  DotRule rule;
  Round round;

  BURIN_FN void operator()(int index) const {
    const Candidate& own = round.candidates[index];
    const Layer& layer = placement.layers[0];
    const Float2 at = own.seed.at;
    const float distance = rule.distance(layer, placement.directions.at(at).darkness) * (own.keeps(0) ? 0.72F : 1.0F);
    if (round.claims.any_near(layer, at, distance, -1, [&](const LinePoint& rival) {
          return rival.line != index && round.candidates[rival.line].key >= own.key;
        }))
      return;
    const int point = placement.ink.points.reserve(1);
    const int line = point < 0 ? -1 : placement.lines.append({own.key, point, 1, 0, round.number, {}, own.fade, 0});
    if (line >= 0) placement.ink.insert(layer, point, at, line);
  }
};

struct InkDots {
  static constexpr const char* name = "ink_dots";
  Placement placement;
  DotRule rule;
  float opacity;
  int layer;
  Strokes strokes;

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const Line dot = placement.lines[index];
    const Float2 at = placement.ink.points[dot.first].at;
    const int stroke = strokes.add(dot.key & identity_bits, 1, layer);
    if (stroke < 0) return;
    strokes.points[strokes.runs[stroke].first] = {
        at, rule.width(placement.layers[0], placement.directions.at(at).darkness) * sqrt(dot.fade), opacity, stroke};
  }
};

}  // namespace burin
