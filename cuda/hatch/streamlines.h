// Grows all of a round's seeds at once, and settles which line gets each place that several want.
#pragma once

#include "cuda/hatch/seeds.h"

namespace burin {

/// Follows a layer's direction field one way from a seed, by the midpoint rule.
class Streamline {
 public:
  static constexpr int most_steps = 255;

  /// It sets off to the side of `toward`.
  BURIN_FN Streamline(const Flow& flow, const Layer& layer, const Float2& seed, const Float2& toward)
      : flow_(flow), layer_(layer), at_(seed), heading_(onward(flow.at(seed).direction, toward)) {}

  BURIN_FN Streamline(const Flow& flow, const Layer& layer, const Float2& seed, bool forward)
      : Streamline(flow, layer, seed, layer.turned(flow.at(seed).direction) * (forward ? 1.0F : -1.0F)) {}

  [[nodiscard]] BURIN_FN Float2 at() const { return at_; }

  /// False at a barrier, in the light, at a sharp turn, and before the line could meet itself.
  BURIN_FN bool advance() {
    constexpr float sharpest_cosine = 0.87F;
    constexpr float most_radians = 2.6F;
    const FlowSample middle = flow_.at(at_ + heading_ * (0.5F * layer_.step));
    const Float2 direction = onward(middle.direction, heading_);
    const Float2 next = at_ + direction * layer_.step;
    const FlowSample there = flow_.at(next);
    const Float2 heading = onward(there.direction, direction);
    turning_ += cross(heading_, heading);
    if (middle.darkness < 0 || there.darkness < layer_.threshold) return false;
    if (min(dot(heading_, direction), dot(heading_, heading)) < sharpest_cosine) return false;
    at_ = next;
    heading_ = heading;
    return abs(turning_) < most_radians;
  }

 private:
  [[nodiscard]] BURIN_FN Float2 onward(const Float2& flow_direction, const Float2& heading) const {
    const Float2 direction = layer_.turned(flow_direction);
    return dot(direction, heading) < 0 ? -direction : direction;
  }

  const Flow& flow_;
  const Layer& layer_;
  Float2 at_, heading_;
  float turning_ = 0;
};

/// A line that has been traced, and may yet lose ground to a rival.
struct Candidate {
  std::uint64_t key;
  int first, count;
  int seed;  ///< The seed's place among the points.
  int layer;
  Int2 kept;  ///< The points from x up to y come from an earlier frame.
  float life, start;

  [[nodiscard]] BURIN_FN bool keeps(int point) const { return point >= kept.x && point < kept.y; }
};

/// The greater key wins: lines that continue a pattern, then longer ones, then by a hash of the seed's
/// place to a 128th of a pixel.
BURIN_FN std::uint64_t line_key(const Seed& seed, int points) {
  constexpr std::uint64_t place_bits = (std::uint64_t{1} << 40U) - 1;
  const auto x = static_cast<std::uint64_t>(to_int(seed.at.x * 128));
  const auto y = static_cast<std::uint64_t>(to_int(seed.at.y * 128));
  const std::uint64_t scrambled = ((x << 20U | y) * 0x9E3779B97FU) & place_bits;  // One-to-one: the factor is odd.
  return std::uint64_t{seed.parent >= 0 ? 1U : 0U} << 50U | static_cast<std::uint64_t>(points) << 40U | scrambled;
}

/// Traces each seed both ways until it nears accepted ink, and claims the places that it passes.
struct TraceSeeds {
  static constexpr const char* name = "trace_seeds";
  Placement placement;
  ListView<Seed> seeds;
  ListView<Candidate> candidates;
  PointGrid claims;

  [[nodiscard]] BURIN_FN int free_steps(const Seed& seed, bool forward) const {
    const Layer& layer = placement.layers[seed.layer];
    const float clearance = layer.clearance();
    Streamline line(placement.flow, layer, seed.at, forward);
    int steps = 0;
    while (steps < Streamline::most_steps && line.advance() && !placement.ink.any_near(layer, line.at(), clearance)) {
      ++steps;
    }
    return steps;
  }

  BURIN_FN void operator()(int index) const {
    const Seed seed = seeds[index];
    const Layer& layer = placement.layers[seed.layer];
    const int back = free_steps(seed, false);
    const int count = back + 1 + free_steps(seed, true);
    if (count < layer.least_points) {
      if (seed.parent >= 0) placement.lines[seed.parent / 2].fertile[seed.parent % 2] = 0;
      return;
    }

    // Following the line again costs less than a buffer of the greatest length for every seed.
    const int first = claims.points.reserve(count);
    const int own =
        first < 0
            ? -1
            : candidates.append({line_key(seed, count), first, count, back, seed.layer, {}, placement.first_life, 0});
    if (own < 0) return;
    claims.insert(layer, first + back, seed.at, own);
    for (int way = -1; way <= 1; way += 2) {
      Streamline line(placement.flow, layer, seed.at, way > 0);
      for (int point = back + way; point >= 0 && point < count; point += way) {
        line.advance();
        claims.insert(layer, first + point, line.at(), own);
      }
    }
  }
};

/// Each candidate keeps the stretch around its seed that no greater key has claimed. Points from an
/// earlier frame beat new ones.
struct CommitLines {
  static constexpr const char* name = "commit_lines";
  Placement placement;
  ListView<Candidate> candidates;
  PointGrid claims;
  int round;

  BURIN_FN void operator()(int index) const {
    const Candidate own = candidates[index];
    const Layer& layer = placement.layers[own.layer];
    const auto lost = [&](int point, float radius) {
      return claims.any_near(layer, claims.points[own.first + point].at, radius, [&](const LinePoint& rival) {
        if (rival.line == index) return false;
        const Candidate& other = candidates[rival.line];
        const bool rival_kept = other.keeps(static_cast<int>(&rival - claims.points.items) - other.first);
        return rival_kept == own.keeps(point) ? other.key >= own.key : rival_kept;
      });
    };
    const bool carried = own.keeps(own.seed);
    const float clearance = layer.clearance() * (carried ? 0.8F : 1.0F);
    int begin = own.seed;
    if (carried && lost(begin, clearance)) begin = own.kept.x + (begin - own.kept.x) / 3;
    if (carried && lost(begin, clearance)) begin = own.kept.y - 1 - (begin - own.kept.x);
    if (lost(begin, carried ? clearance : layer.seed_clearance())) return;
    int end = begin + 1;
    while (begin > 0 && !lost(begin - 1, clearance)) --begin;
    while (end < own.count && !lost(end, clearance)) ++end;
    if (end - begin < layer.least_points) return;

    const int first = placement.ink.points.reserve(end - begin);
    const int line =
        first < 0 ? -1
                  : placement.lines.append(
                        {own.key, first, end - begin, own.layer, round, {1, 1}, own.life, own.start + to_float(begin)});
    if (line < 0) return;
    for (int point = begin; point < end; ++point) {
      placement.ink.insert(layer, first + point - begin, claims.points[own.first + point].at, line);
    }
  }
};

}  // namespace burin
