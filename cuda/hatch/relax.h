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

/// A few points of a line share one search of the grid, which is what takes the time.
struct FindNeighbours {
  static constexpr const char* name = "find_neighbours";
  static constexpr int resident_blocks = 4;
  static constexpr float farthest_slide = 0.35F;  ///< In spacings.
  static constexpr int group = 4;
  Placement placement;
  Neighbours* neighbours;
  float* slide;  ///< It starts at zero.

  /// Squared distances, for each side and each point of a group. A CPU's compiler vectorises the loops over those.
  struct Search {
    float x[group], y[group], right_x[group], right_y[group];
    float nearest[2][group], abreast[2][group];
    int found[2][group];

    BURIN_FN void note(const Float2 at, int index) {
      BURIN_UNROLL
      for (int side = 0; side < 2; ++side) {
        BURIN_VECTORISE
        for (int i = 0; i < group; ++i) {
          const float squared = square(at.x - x[i]) + square(at.y - y[i]);
          const float aside = (at.x - x[i]) * right_x[i] + (at.y - y[i]) * right_y[i];
          const float own = (side == 0 ? aside < 0 : aside >= 0) ? squared : 1e9F;
          const float beside = 2 * aside * aside < squared ? 1e9F : own;  // Otherwise it lies more ahead than abreast.
          const int before = found[side][i];
          nearest[side][i] = min(nearest[side][i], own);
          found[side][i] = beside < abreast[side][i] ? index : before;
          abreast[side][i] = min(abreast[side][i], beside);
        }
      }
    }
  };

  /// The first point of a point's group. A line has two points or more, and so has each group.
  [[nodiscard]] BURIN_FN static int group_start(const Line& line, int point) {
    const int own = point - line.first;
    return line.first + (line.count % group == 1 && own >= line.count - 2 ? line.count - 2 : own - own % group);
  }

  /// At most one group starts in each pair of points.
  BURIN_FN void operator()(int pair) const {
    const ListView<LinePoint>& points = placement.ink.points;
    if (placement.overflowed() || 2 * pair + 1 >= *points.count) return;
    const int own_line = points[2 * pair + 1].line;
    const Line& line = placement.lines[own_line];
    const int first = group_start(line, 2 * pair + 1);
    if (first < 2 * pair) return;
    const Layer& layer = placement.layers[line.layer];
    const int last = line.first + line.count - 1;
    const int end = first + group == last ? last - 2 : min(first + group - 1, last);
    const float near = layer.clearance() + 2 * farthest_slide * layer.d_sep;
    const float far = 2.1F * layer.d_sep;

    Search search{};
    Float2 low = points[first].at;
    Float2 high = low;
    BURIN_UNROLL
    for (int i = 0; i < group; ++i) {
      const int index = min(first + i, end);
      const Float2 right =
          perpendicular(normalize(points[min(index + 1, last)].at - points[max(index - 1, line.first)].at));
      search.x[i] = points[index].at.x;
      search.y[i] = points[index].at.y;
      search.right_x[i] = right.x;
      search.right_y[i] = right.y;
      search.nearest[0][i] = search.nearest[1][i] = near * near;
      search.abreast[0][i] = search.abreast[1][i] = far * far;
      search.found[0][i] = search.found[1][i] = index;
      low = {min(low.x, search.x[i]), min(low.y, search.y[i])};
      high = {max(high.x, search.x[i]), max(high.y, search.y[i])};
    }
    // Most points have both neighbours near.
    BURIN_UNROLL_ON_GPU(1)
    for (int pass = 0; pass < 2; ++pass) {
      const Float2 reach = Float2{1, 1} * (pass == 0 ? near : far);
      placement.ink.visit_box(layer, low - reach, high + reach, [&](const LinePoint& other) {
        const float away = to_float(other.line == own_line ? 1 << 14 : 0);  // This costs less than a branch.
        search.note({other.at.x + away, other.at.y}, static_cast<int>(&other - points.items));
        return false;
      });
      float widest = 0;
      BURIN_UNROLL
      for (int i = 0; i < group; ++i) widest = max(widest, max(search.abreast[0][i], search.abreast[1][i]));
      if (widest < far * far || far <= near) break;
    }

    BURIN_UNROLL
    for (int i = 0; i < group; ++i) {
      const int index = first + i;
      if (index > end) continue;
      const Float2 at{search.x[i], search.y[i]};
      const Float2 right{search.right_x[i], search.right_y[i]};
      const auto gap = [&](int other) { return other == index ? layer.d_sep : abs(dot(points[other].at - at, right)); };
      const auto room = [&](float squared, float way) {
        const float half = max(0.5F * (sqrt(squared) - layer.clearance()), 0.0F);
        return placement.directions.at(at + right * (way * half)).darkness < 0 ? 0.0F : half;
      };
      slide[index] = 0;
      neighbours[index] = {right,
                           {search.found[0][i], search.found[1][i]},
                           {gap(search.found[0][i]), gap(search.found[1][i])},
                           {room(search.nearest[0][i], -1), room(search.nearest[1][i], 1)}};
    }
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
    const auto centred = [&](int point) {
      return before.slide[point] + 0.35F * (before.gap(point, 1) - before.gap(point, 0));
    };
    float smooth = centred(line.first);
    float held = smooth;
    // Follows `wanted` gently, and stays within the room.
    const auto settle = [&](int point, float wanted) {
      const Neighbours& neighbours = before.neighbours[point];
      smooth = mix(smooth, wanted, follow);
      held = clamp(clamp(smooth, held - steepest, held + steepest), -neighbours.room[0], neighbours.room[1]);
      slide[point] = held;
    };
    for (int point = line.first; point <= last; ++point) settle(point, centred(point));
    smooth = held;
    for (int point = last; point >= line.first; --point) settle(point, slide[point]);
  }
};

}  // namespace burin
