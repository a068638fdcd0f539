// Fills a control grid (Brunet, Nowak and Gleicher, "Integrating Dynamic Deformations into Interactive Volume
// Visualization", section 3) from a warp that is costly to evaluate, or that is known only forward.
#pragma once

#include "cuda/field/bspline.h"
#include "cuda/runtime/atomic.h"
#include "cuda/warp/forward.h"

namespace burin {

/// A hierarchy of cubic B-spline lattices, after Lee, Wolberg and Shin, "Scattered Data Interpolation with
/// Multilevel B-Splines". Level l has 2ˡ cells along each side of the unit cube.
struct Lattices {
  Affine<float> to_unit;
  const Float3* points = nullptr;
  int levels = 0;

  BURIN_FN static int side(int level) { return (1 << level) + 3; }
  BURIN_FN static int first_point(int level) {
    int first = 0;
    for (int below = 0; below < level; ++below) first += side(below) * side(below) * side(below);
    return first;
  }

  /// Calls `visit(index, weight)` with the 64 points of a level that bear on a place.
  template <class Visit>
  BURIN_FN void for_each_point(int level, const Float3& world, const Visit& visit) const {
    const Float3 at = to_unit(world) * to_float(1 << level);
    const int n = side(level);
    const Taps<float, 4> x = cubic_taps(at.x, n - 2);
    const Taps<float, 4> y = cubic_taps(at.y, n - 2);
    const Taps<float, 4> z = cubic_taps(at.z, n - 2);
    const int first = first_point(level) + ((z.first + 1) * n + y.first + 1) * n + x.first + 1;
    BURIN_UNROLL
    for (int row = 0; row < 16; ++row) {
      BURIN_UNROLL
      for (int i = 0; i < 4; ++i)
        visit(first + (row / 4 * n + row % 4) * n + i, x.weight[0][i] * y.weight[0][row % 4] * z.weight[0][row / 4]);
    }
  }

  [[nodiscard]] BURIN_FN Float3 displacement(const Float3& world) const {
    Float3 sum;
    for (int level = 0; level < levels; ++level) {
      for_each_point(level, world, [&](int index, float weight) { sum = sum + points[index] * weight; });
    }
    return sum;
  }
};

/// A spline or a grid, or else lattices.
struct GivenWarp {
  WarpStep step;
  Lattices lattices;

  BURIN_FN Float3 operator()(const Float3& p) const {
    if (lattices.levels > 0) return p + lattices.displacement(p);
    return step.kind == WarpKind::spline ? step.spline(p) : p + step.displacement(p);
  }
};

struct FillGrid {
  static constexpr const char* name = "fill_grid";
  static constexpr float residual_unit = 1e-4F;  ///< Millimetres.
  GivenWarp given;
  bool forward;  ///< Then it is inverted.
  Affine<float> node_to_world;
  Int3 nodes;
  Float3* displacements;
  Float3 low, high;  ///< The box of the material. The residual counts only for points that come from it.
  int* residual;

  BURIN_FN void operator()(Int3 node) const {
    const Float3 world = node_to_world(vec_cast<float>(node));
    float miss = 0;
    const Float3 from = forward ? invert(given, world, world - (given(world) - world), 0.25F, miss) : given(world);
    displacements[cell_index(nodes, node)] = from - world;
    const Float3 inside{min(from.x - low.x, high.x - from.x), min(from.y - low.y, high.y - from.y),
                        min(from.z - low.z, high.z - from.z)};
    if (miss > 0 && min(inside.x, min(inside.y, inside.z)) >= 0)
      atomic_max(*residual, to_int(min(miss, 1e4F) / residual_unit));
  }
};

}  // namespace burin
