// Frame-to-frame coherence by reprojection, after Jobard and Lefer, "Unsteady Flow Visualization by Animating Evenly-
// Spaced Streamlines".
//
// The last frame's lines are anchored to the surface, and enter the next placement as its first candidates. Points that
// are now hidden, or that no longer follow the direction field, are dropped. The ends grow a little.
#pragma once

#include "cuda/hatch/jobard_lefer.h"
#include "cuda/hatch/relax.h"
#include "cuda/raycast/surface.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// A finished placement, in world space.
struct Anchored {
  Line* lines;
  Float3* points;
};

struct AnchorLines {
  static constexpr const char* name = "anchor_lines";
  Placement placement;
  Relaxation relaxation;
  Projection camera;
  GBuffer surface;
  const Float3* moves;  ///< How far each body moves before the next frame.
  Anchored anchored;

  BURIN_FN void operator()(int index) const {
    const Line line = anchored.lines[index] = placement.lines[index];
    for (int i = line.first; i < line.first + line.count; ++i) {
      const Float2 placed = placement.ink.points[i].at;
      const Float2 at = placement.layers[line.layer].dots ? placed : relaxation.moved(placed, i);
      const Int2 pixel{to_int(at.x), to_int(at.y)};
      const int body = surface.body_at<float>(pixel.x, pixel.y);
      anchored.points[i] =
          camera.world_point(at, min(surface.depth.at(pixel.x, pixel.y), 1e9F)) + (body < 0 ? Float3{} : moves[body]);
    }
  }
};

struct ReprojectLines {
  static constexpr const char* name = "reproject_lines";
  static constexpr int resident_blocks = 3;
  static constexpr int growth = 2;  ///< Steps at each end, in each frame.
  Anchored anchored;
  Projection camera;
  PlanarImage depth;
  Placement placement;
  Round round;

  [[nodiscard]] BURIN_FN Float3 seen(int point) const { return camera.to_view * (anchored.points[point] - camera.eye); }
  [[nodiscard]] BURIN_FN Float2 pixel(int point) const { return camera.pixel_of(seen(point)); }

  /// Whether a point is still in sight, in the dark, and along the direction field.
  [[nodiscard]] BURIN_FN bool holds(const Line& line, int point) const {
    const Layer& layer = placement.layers[line.layer];
    const Float3 own = seen(point);
    const Float2 at = camera.pixel_of(own);
    const DirectionSample sample = placement.directions.at(at);
    if (own.z <= 0 || sample.darkness < layer.threshold) return false;
    if (abs(depth(to_int(at.x), to_int(at.y)) - own.z) > 6 * camera.pixel_mm(own.z)) return false;
    if (line.count == 1) return true;
    const Float2 along = pixel(min(point + 1, line.first + line.count - 1)) - pixel(max(point - 1, line.first));
    return length(along) < 8 * layer.step &&
           abs(dot(normalize(along), layer.turned(sample.direction))) > Line::min_alignment;
  }

  /// Offers the points from `first` to `last`, evenly spaced again.
  BURIN_FN void offer(const Line& line, int first, int last, std::uint64_t own_key) const {
    const Layer& layer = placement.layers[line.layer];
    float total = 0;
    for (int i = first; i < last; ++i) total += length(pixel(i + 1) - pixel(i));
    const int kept = 1 + min(to_int(total / layer.step + 0.5F), 2 * Streamline::max_steps);
    if (kept < 2 && !layer.dots) return;

    const auto outward = [&](int tip, int inner) {
      return Streamline(placement.directions, layer, pixel(tip), pixel(tip) - pixel(inner));
    };
    const int middle = kept / 2;
    const int own = round.candidates.append(
        {own_key,
         {pixel(first), line.layer, -1},
         min(line.fade + Line::fade_step, 1.0F),
         line.start + to_float(first - line.first + middle),
         {-middle, kept - middle},
         layer.admits(2, placement.directions.at(pixel(first)).darkness) ? 2 : layer.min_points});
    if (own < 0) return;
    const auto grow = [&](ClaimWriter& claims, int tip, int inner) {
      int steps = 0;
      for (Streamline tracer = outward(tip, inner); !layer.dots && steps < growth && tracer.advance(); ++steps)
        claims.add(tracer.at());
      return steps;
    };
    ClaimWriter back(round, layer, own, -middle - 1, -1);
    ClaimWriter ahead(round, layer, own, -middle, 1);
    float behind = 0;  // The length up to point i.
    for (int k = 0, i = first; k < kept; ++k) {
      const float wanted = total * to_float(k) / to_float(max(kept - 1, 1));
      for (; i + 1 < last && behind + length(pixel(i + 1) - pixel(i)) < wanted; ++i)
        behind += length(pixel(i + 1) - pixel(i));
      ahead.add(pixel(i) + normalize(pixel(min(i + 1, last)) - pixel(i)) * (wanted - behind));
    }
    Candidate& candidate = round.candidates[own];
    candidate.steps[0] = middle + grow(back, first, min(first + 1, last));
    candidate.steps[1] = kept - 1 - middle + grow(ahead, last, max(last - 1, first));
    candidate.pieces[0] = back.finish();
    candidate.pieces[1] = ahead.finish();
  }

  BURIN_FN void operator()(int index) const {
    const Line line = anchored.lines[index];
    std::uint64_t own_key = line.key & identity_bits;
    for (int i = line.first, first = i; i <= line.first + line.count; ++i) {
      if (i < line.first + line.count && holds(line, i)) continue;
      if (i - first >= min(line.count, 2)) {
        offer(line, first, i - 1, own_key);
        own_key = (own_key * 0x9E3779B97FU + 1) & identity_bits;  // A line that is cut becomes two.
      }
      first = i + 1;
    }
  }
};

}  // namespace burin
