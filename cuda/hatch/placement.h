// What evenly spaced lines are made of. jobard_lefer.h places them.
#pragma once

#include "cuda/hatch/direction_field.h"
#include "cuda/math/hash.h"
#include "cuda/runtime/list_view.h"
#include "cuda/runtime/list_walk.h"

namespace burin {

inline constexpr int max_layers = 8;

/// One family of evenly spaced lines. Lengths are in pixels.
struct Layer {
  float d_sep = 4;      ///< The separating distance.
  float d_test = 2;     ///< A growing line stops this far from any other.
  float step = 2;       ///< From one point of a line to the next.
  float threshold = 0;  ///< Lines run only where it is at least this dark.
  Float2 turn{1, 0};    ///< The cosine and sine of the angle from the direction field's direction.
  int min_points = 2;
  bool dots = false;  ///< Stippling, in place of lines.

  /// The layer's cells in a PointGrid. They are d_sep wide.
  int first_cell = 0;
  Int2 cells;

  /// A line that is left out leaves a white hole in the shade. So there, unless lines are asked to be long, any will
  /// do.
  [[nodiscard]] BURIN_FN bool admits(int points, float darkness) const {
    return points >= (allows_short() && darkness > 0.42F ? 2 : min_points);
  }
  [[nodiscard]] BURIN_FN bool allows_short() const { return to_float(min_points - 1) * step <= 2 * d_sep; }

  [[nodiscard]] BURIN_FN Float2 turned(const Float2& direction) const {
    return direction * turn.x + perpendicular(direction) * turn.y;
  }
  /// Points this far apart keep the segments between them d_test apart.
  [[nodiscard]] BURIN_FN float clearance() const { return sqrt(d_test * d_test + 0.5F * step * step); }
  /// Seeds are set d_sep from their parents, and may come this near to other lines. Where two families
  /// of lines meet they leave a gap, which a serial placement does not have; the slack fills it.
  [[nodiscard]] BURIN_FN float seed_clearance() const { return 0.8F * d_sep; }
};

struct Layers {
  Layer items[max_layers];
  int count = 0;

  BURIN_FN const Layer& operator[](int index) const { return items[index]; }
};

struct LinePoint {
  Float2 at;
  int line;
  int next_in_cell;
};

/// Points, each linked into the list of its cell. Distance tests are exact.
struct PointGrid {
  ListView<LinePoint> points;
  int* first_in_cell = nullptr;  ///< -1 in an empty cell.

  BURIN_FN void insert(const Layer& layer, int index, const Float2& at, int line) const {
    points[index] = {at, line, atomic_exchange(head(layer, at), index)};
  }

  /// Empties the cell that a place lies in.
  BURIN_FN void clear(const Layer& layer, const Float2& at) const { atomic_exchange(head(layer, at), -1); }

  /// Calls `visit` with the points of the cells that a box reaches, in any order, until it returns true.
  template <class Visit>
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  BURIN_FN bool visit_box(const Layer& layer, const Float2& from, const Float2& to, const Visit& visit) const {
    const Int2 low = cell_of(layer, from);
    const Int2 high = cell_of(layer, to);
    ListWalk walk;
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        if (walk.add(first_in_cell[layer.first_cell + y * layer.cells.x + x]) && walk.follow(points.items, visit))
          return true;
      }
    }
    return walk.finish(points.items, visit);
  }

  /// Whether `accept` is true of any point within `radius` that is not of the line `own`.
  template <class Accept>
  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius, int own,
                                       const Accept& accept) const {
    return visit_box(layer, at - Float2{radius, radius}, at + Float2{radius, radius}, [&](const LinePoint& point) {
      const Float2 apart = point.at - at;
      return dot(apart, apart) + to_float(point.line == own ? 1 << 30 : 0) < radius * radius && accept(point);
    });
  }

  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius, int own = -1) const {
    return any_near(layer, at, radius, own, [](const LinePoint& /*point*/) { return true; });
  }

  /// Whether the first point of a place's own cell is that near. Among finished lines it mostly is.
  [[nodiscard]] BURIN_FN bool is_near_first(const Layer& layer, const Float2& at, float radius) const {
    const int first = head(layer, at);
    return first >= 0 && dot(points[first].at - at, points[first].at - at) < radius * radius;
  }

 private:
  [[nodiscard]] BURIN_FN int& head(const Layer& layer, const Float2& at) const {
    const Int2 cell = cell_of(layer, at);
    return first_in_cell[layer.first_cell + cell.y * layer.cells.x + cell.x];
  }

  BURIN_FN static Int2 cell_of(const Layer& layer, const Float2& at) {
    const Float2 cell = at * (1.0F / layer.d_sep);
    return {clamp(to_int(cell.x), 0, layer.cells.x - 1), clamp(to_int(cell.y), 0, layer.cells.y - 1)};
  }
};

/// An accepted line. Its points are consecutive.
struct Line {
  std::uint64_t key;  ///< Unique within a layer, and the same on any number of threads.
  int first, count;
  int layer;
  int round;        ///< The one in which it was accepted.
  int may_seed[2];  ///< How many more times each side may look for a seed in vain.
  float fade;       ///< Rises to 1 as the line fades in.
  float start;      ///< See StrokeRun.

  static constexpr float fade_step = 0.3F;
  /// A line from an earlier frame ends where the cosine of its angle to the direction field is less.
  static constexpr float min_alignment = 0.88F;
};

/// The accepted lines, and the field and layers that they follow.
struct Placement {
  DirectionField directions;
  Layers layers;
  ListView<Line> lines;
  PointGrid ink;
  float first_fade = 1;  ///< Of new lines. It is less when they join those of an earlier frame.

  /// Then lines and points do not match, and the host will repeat the work with more room.
  [[nodiscard]] BURIN_FN bool overflowed() const { return *lines.overflow > 0 || *ink.points.overflow > 0; }

  [[nodiscard]] BURIN_FN bool may_seed(const Layer& layer, const Float2& at) const {
    return directions.at(at).darkness >= layer.threshold && !ink.is_near_first(layer, at, layer.seed_clearance()) &&
           !ink.any_near(layer, at, layer.seed_clearance());
  }
};

/// Follows a layer's direction field one way from a seed, by the midpoint rule.
class Streamline {
 public:
  static constexpr int max_steps = 255;

  /// It sets off to the side of `toward`.
  BURIN_FN Streamline(const DirectionField& directions, const Layer& layer, const Float2& seed, const Float2& toward)
      : directions_(directions), layer_(layer), at_(seed), heading_(onward(directions.at(seed).direction, toward)) {}

  BURIN_FN Streamline(const DirectionField& directions, const Layer& layer, const Float2& seed, bool forward)
      : Streamline(directions, layer, seed, layer.turned(directions.at(seed).direction) * (forward ? 1.0F : -1.0F)) {}

  [[nodiscard]] BURIN_FN Float2 at() const { return at_; }

  /// False at a barrier, in the light, at a sharp turn, and before the line could meet itself.
  BURIN_FN bool advance() {
    constexpr float sharpest_cosine = 0.87F;
    constexpr float max_radians = 2.6F;
    const DirectionSample middle = directions_.at(at_ + heading_ * (0.5F * layer_.step));
    const Float2 direction = onward(middle.direction, heading_);
    const Float2 next = at_ + direction * layer_.step;
    const DirectionSample there = directions_.at(next);
    const Float2 heading = onward(there.direction, direction);
    turning_ += cross(heading_, heading);
    if (middle.darkness < 0 || there.darkness < layer_.threshold) return false;
    if (min(dot(heading_, direction), dot(heading_, heading)) < sharpest_cosine) return false;
    at_ = next;
    heading_ = heading;
    return abs(turning_) < max_radians;
  }

 private:
  [[nodiscard]] BURIN_FN Float2 onward(const Float2& field_direction, const Float2& heading) const {
    const Float2 direction = layer_.turned(field_direction);
    return dot(direction, heading) < 0 ? -direction : direction;
  }

  const DirectionField& directions_;
  const Layer& layer_;
  Float2 at_, heading_;
  float turning_ = 0;
};

}  // namespace burin
