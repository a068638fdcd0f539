// Relaxes the streamlines of Jobard and Lefer, "Creating Evenly-Spaced Streamlines of Arbitrary Density".
//
// Their lines lie from d_test to twice d_sep apart, and a gap just too narrow for another line shows as a pale streak.
// So each line slides a little toward the middle of its two neighbours. No point uses more than half of its clearance,
// so lines stay d_test apart.
#pragma once

#include "cuda/hatch/placement.h"

namespace burin {

/// What lies to the left (0) and to the right (1) of a point.
struct Neighbours {
  Float2 right;      ///< The unit vector that way.
  int neighbour[2];  ///< The nearest point abreast, or the point itself.
  float gap[2];      ///< The distance to its line.
  float room[2];     ///< How far this point may slide.
};

/// The points' neighbours, and how far each has slid to its right.
struct Relaxation {
  Neighbours* neighbours;
  const float* slide;

  [[nodiscard]] BURIN_FN Float2 moved(const Float2& placed, int point) const {
    return placed + neighbours[point].right * slide[point];
  }

  [[nodiscard]] BURIN_FN float gap(int point, int side) const {
    const Neighbours& own = neighbours[point];
    const int other = own.neighbour[side];
    const float widening = slide[other] * dot(neighbours[other].right, own.right) - slide[point];
    return own.gap[side] + (side == 0 ? -widening : widening);
  }
};

struct FindNeighbours {
  static constexpr const char* name = "find_neighbours";
  static constexpr float farthest_slide = 0.35F;  ///< In spacings.
  Placement placement;
  Neighbours* neighbours;
  float* slide;  ///< It starts at zero.

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    slide[index] = 0;
    const ListView<LinePoint>& points = placement.ink.points;
    const LinePoint own = points[index];
    const Line& line = placement.lines[own.line];
    const Layer& layer = placement.layers[line.layer];
    const Float2 right = perpendicular(
        normalize(points[min(index + 1, line.first + line.count - 1)].at - points[max(index - 1, line.first)].at));

    const float near = layer.clearance() + 2 * farthest_slide * layer.d_sep;
    Int2 abreast{index, index};
    Float2 abreast_squared{1e9F, 1e9F};
    Float2 nearest_squared{near * near, near * near};
    const auto note = [&](const LinePoint& other) {
      if (other.line == own.line) return false;
      const Float2 apart = other.at - own.at;
      const float squared = dot(apart, apart);
      const float aside = dot(apart, right);
      const Float2 by_side{aside < 0 ? squared : 1e9F, aside < 0 ? 1e9F : squared};
      nearest_squared = {min(nearest_squared.x, by_side.x), min(nearest_squared.y, by_side.y)};
      const float penalty = 2 * aside * aside < squared ? 1e9F : 0;  // It lies more ahead than abreast.
      const int found = static_cast<int>(&other - points.items);
      abreast = {by_side.x + penalty < abreast_squared.x ? found : abreast.x,
                 by_side.y + penalty < abreast_squared.y ? found : abreast.y};
      abreast_squared = {min(abreast_squared.x, by_side.x + penalty), min(abreast_squared.y, by_side.y + penalty)};
      return false;
    };
    static_cast<void>(placement.ink.any_near(layer, own.at, near, note));
    if (abreast.x == index || abreast.y == index)
      static_cast<void>(placement.ink.any_near(layer, own.at, 2.1F * layer.d_sep, note));

    const auto gap = [&](int other) {
      return other == index ? layer.d_sep : abs(dot(points[other].at - own.at, right));
    };
    const auto room = [&](float squared, float way) {
      const float half = max(0.5F * (sqrt(squared) - layer.clearance()), 0.0F);
      return placement.directions.at(own.at + right * (way * half)).darkness < 0 ? 0.0F : half;
    };
    neighbours[index] = {right,
                         {abreast.x, abreast.y},
                         {gap(abreast.x), gap(abreast.y)},
                         {room(nearest_squared.x, -1), room(nearest_squared.y, 1)}};
  }
};

/// One step of the relaxation. The slide is smoothed along each line, so that the line keeps its course.
struct RelaxLines {
  static constexpr const char* name = "relax_lines";
  Placement placement;
  Relaxation before;
  float* slide;

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const Line& line = placement.lines[index];
    const Layer& layer = placement.layers[line.layer];
    const float follow = layer.step / (3 * layer.d_sep);
    const float steepest = 0.06F * layer.step;
    const int last = line.first + line.count - 1;
    float smooth = 0;
    float held = 0;
    // Follows `wanted` gently, and stays within the room.
    const auto settle = [&](int point, float wanted, bool first) {
      const Neighbours& neighbours = before.neighbours[point];
      smooth = first ? wanted : mix(smooth, wanted, follow);
      held = clamp(first ? smooth : clamp(smooth, held - steepest, held + steepest), -neighbours.room[0],
                   neighbours.room[1]);
      slide[point] = held;
    };
    for (int point = line.first; point <= last; ++point) {
      settle(point, before.slide[point] + 0.35F * (before.gap(point, 1) - before.gap(point, 0)), point == line.first);
    }
    for (int point = last; point >= line.first; --point) settle(point, slide[point], point == last);
  }
};

}  // namespace burin
