// What the placement kernels share: the layers' rules, and lines whose points can be found by place.
#pragma once

#include "cuda/hatch/flow.h"
#include "cuda/runtime/list_view.h"

namespace burin {

inline constexpr int most_layers = 8;

/// One family of evenly spaced lines. Lengths are in pixels.
struct Layer {
  float spacing = 4;    ///< The separating distance.
  float test = 2;       ///< A growing line stops this far from any other.
  float step = 2;       ///< From one point of a line to the next.
  float threshold = 0;  ///< Lines run only where it is at least this dark.
  Float2 turn{1, 0};    ///< The cosine and sine of the angle from the flow's direction.
  int least_points = 2;
  bool dots = false;  ///< Stippling, in place of lines.

  /// The layer's cells in a PointGrid. They are `spacing` wide.
  int first_cell = 0;
  Int2 cells;

  [[nodiscard]] BURIN_FN Float2 turned(const Float2& flow) const {
    return flow * turn.x + perpendicular(flow) * turn.y;
  }
  /// Points this far apart keep the segments between them `test` apart.
  [[nodiscard]] BURIN_FN float clearance() const { return sqrt(test * test + 0.5F * step * step); }
  /// Seeds are set `spacing` from their parents, and may come this near to other lines. Where two families
  /// of lines meet they leave a gap, which a serial placement does not have; the slack fills it.
  [[nodiscard]] BURIN_FN float seed_clearance() const { return 0.8F * spacing; }
};

struct Layers {
  Layer items[most_layers];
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
    const Int2 cell = cell_of(layer, at);
    points[index] = {at, line,
                     atomic_exchange(first_in_cell[layer.first_cell + cell.y * layer.cells.x + cell.x], index)};
  }

  /// Whether `accept` is true of any point within `radius`.
  template <class Accept>
  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius, const Accept& accept) const {
    const Int2 low = cell_of(layer, at - Float2{radius, radius});
    const Int2 high = cell_of(layer, at + Float2{radius, radius});
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        for (int i = first_in_cell[layer.first_cell + y * layer.cells.x + x]; i >= 0; i = points[i].next_in_cell) {
          const Float2 apart = points[i].at - at;
          if (dot(apart, apart) < radius * radius && accept(points[i])) return true;
        }
      }
    }
    return false;
  }

  [[nodiscard]] BURIN_FN bool any_near(const Layer& layer, const Float2& at, float radius) const {
    return any_near(layer, at, radius, [](const LinePoint& /*point*/) { return true; });
  }

 private:
  BURIN_FN static Int2 cell_of(const Layer& layer, const Float2& at) {
    const Float2 cell = at * (1.0F / layer.spacing);
    return {clamp(to_int(cell.x), 0, layer.cells.x - 1), clamp(to_int(cell.y), 0, layer.cells.y - 1)};
  }
};

/// An accepted line. Its points are consecutive.
struct Line {
  std::uint64_t key;  ///< Unique within a layer, and the same on any number of threads.
  int first, count;
  int layer;
  int round;       ///< The one in which it was accepted.
  int fertile[2];  ///< Whether each side may still offer a seed.
  float life;      ///< Rises to 1 as the line fades in.
  float start;     ///< See StrokeRun.

  static constexpr float fade_step = 0.3F;
  /// A line from an earlier frame ends where the cosine of its angle to the flow is less.
  static constexpr float least_alignment = 0.88F;
};

/// The picture so far, and what it is drawn over.
struct Placement {
  Flow flow;
  Layers layers;
  ListView<Line> lines;
  PointGrid ink;
  float first_life = 1;  ///< Of new lines. It is less when they join those of an earlier frame.

  /// Then lines and points do not match, and the host will repeat the work with more room.
  [[nodiscard]] BURIN_FN bool overflowed() const { return *lines.unmet > 0 || *ink.points.unmet > 0; }

  [[nodiscard]] BURIN_FN bool may_seed(const Layer& layer, const Float2& at) const {
    return flow.at(at).darkness >= layer.threshold && !ink.any_near(layer, at, layer.seed_clearance());
  }
};

}  // namespace burin
