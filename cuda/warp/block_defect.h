// How far a warp can take a point of a block from the convex hull of where it takes the block's corners.
//
// Call the largest |f(Σ λp) − Σ λ f(p)|, over the convex combinations of points in a ball, the defect of f there. It is
// zero for an affine map. For a ball of radius r it is at most M r² / 2, if M bounds the second derivative; at most
// L r, if f less an affine map has the Lipschitz constant L; and the defect of a sum is at most the sum of the defects.
//
// Let a set lie within E of the hull of some points, and both in the ball. Then its image lies within L E + defect of
// the hull of theirs, and in a ball of radius L r, where L is the Lipschitz constant of f. So the bound is carried
// through a chain step by step, from E = 0. Nothing here samples the warp, so no detail can hide between samples.
#pragma once

#include "cuda/field/inverse_warp.h"

namespace burin {

/// For each cube of a control grid's nodes, its largest differences between neighbours, in millimetres.
struct GridRoughness {
  float* first = nullptr;
  float* second = nullptr;
  Int3 cubes;
  int side = 1;            ///< Of a cube, in nodes.
  float nodes_per_mm = 0;  ///< In the direction in which there are most.
};

struct MeasureRoughness {
  static constexpr const char* name = "measure_roughness";
  const Float3* displacements;
  Int3 nodes;
  GridRoughness out;

  BURIN_FN void operator()(Int3 cube) const {
    const Int3 last = nodes - Int3{1, 1, 1};
    float first = 0;
    float second = 0;
    for (int i = 0; i < out.side * out.side * out.side; ++i) {
      const Int3 node =
          min_each(cube * out.side + Int3{i % out.side, i / out.side % out.side, i / out.side / out.side}, last);
      const auto at = [&](const Int3& step) {
        return displacements[cell_index(nodes, max_each(min_each(node + step, last), Int3{}))];
      };
      const auto squared = [](const Float3& v) { return dot(v, v); };
      BURIN_UNROLL
      for (int axis = 0; axis < 3; ++axis) {
        const Int3 a{axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0};
        const Int3 b{a.z, a.x, a.y};
        const Float3 slope = at(a) - at({});
        first = max(first, squared(slope));
        second = max(second, max(squared(slope - at({}) + at(-a)), squared(slope - at(a + b) + at(b))));
      }
    }
    out.first[cell_index(out.cubes, cube)] = sqrt(first);
    out.second[cell_index(out.cubes, cube)] = sqrt(second);
  }
};

/// Bounds on one step, in a ball.
template <class F>
struct StepBounds {
  F lipschitz = 1.0F;
  F defect = 0.0F;
};

/// The defect where a step tears, or where nothing is known.
inline constexpr float no_bound = 1e6F;

/// A trilinear grid is within 3/8 of its largest second difference of the quadratic B-spline on the same nodes, whose
/// second derivative is at most 3 times that difference. The B-spline reads nodes up to 1.5 away.
template <class F>
BURIN_FN StepBounds<F> grid_bounds(const WarpStep& step, const GridRoughness& grid, const Vec3<F>& centre, F radius) {
  constexpr int max_span = 6;
  const F reach = radius * grid.nodes_per_mm;
  const Vec3<F> node = step.frame(centre);
  const auto cubes_at = [&](F offset) {
    const auto cube = [&](F x, int size) {
      return to_int(clamp((x + offset) * (1 / to_float(grid.side)), 0.0F, to_float(size - 1)));
    };
    return vec(cube(node.x, grid.cubes.x), cube(node.y, grid.cubes.y), cube(node.z, grid.cubes.z));
  };
  const Vec3<Int<F>> low = cubes_at(-0.5F - reach - 1.0F);
  const Vec3<Int<F>> high = cubes_at(reach + 1.5F);
  F first = 0.0F;
  F second = 0.0F;
  for (int z = 0; z < max_span && any_lane(low.z + z <= high.z); ++z) {
    for (int y = 0; y < max_span && any_lane(low.y + y <= high.y); ++y) {
      for (int x = 0; x < max_span && any_lane(low.x + x <= high.x); ++x) {
        const Offset<F> index = cell_index<F>(grid.cubes, min_each(low + Int3{x, y, z}, high));
        first = max(first, gather(grid.first, index));
        second = max(second, gather(grid.second, index));
      }
    }
  }
  const Vec3<Int<F>> span = high - low;
  const F slope = 1.733F * first;
  return {1.0F + slope * grid.nodes_per_mm,
          select(max(span.x, max(span.y, span.z)) < max_span,
                 min(slope * reach, second * (1.5F * square(reach) + 0.75F)), F(no_bound))};
}

/// A knot's cone has the slope 1, and the curvature 1 / distance.
template <class F>
BURIN_FN StepBounds<F> spline_bounds(const WarpStep& step, const Vec3<F>& centre, F radius) {
  const Mat3<float>& linear = step.frame.linear;
  const Mat3<float> rest{linear.x - Float3{1, 0, 0}, linear.y - Float3{0, 1, 0}, linear.z - Float3{0, 0, 1}};
  float lipschitz = 1 + sqrt(dot(rest.x, rest.x) + dot(rest.y, rest.y) + dot(rest.z, rest.z));
  F sum = 0.0F;
  for (int i = 0; i < step.count; ++i) {
    const float weight = length(step.weights[i]);
    lipschitz += weight;
    sum += weight / max(2.0F * (length(centre - step.knots[i]) - radius), radius);
  }
  return {lipschitz, sum * square(radius)};
}

template <class F>
BURIN_FN StepBounds<F> step_bounds(const WarpStep& step, const GridRoughness& grid, const Vec3<F>& centre, F radius) {
  const Vec3<F> q = step.frame(centre);
  const float amount = abs(step.amount);
  const F half_square = 0.5F * square(radius);
  switch (step.kind) {
    case WarpKind::sine: {
      const float wavenumber = 2 * pi / step.size;
      return {1 + amount * wavenumber, amount * min(F(2.0F), square(wavenumber) * half_square)};
    }
    case WarpKind::twist: {
      const F shear = amount * (length(vec(q.x, q.y)) + radius);
      return {1.0F + shear, amount * (1.0F + shear) * half_square};
    }
    case WarpKind::bend: {  // It is singular at the centre of curvature, and its ends meet behind that.
      const Vec2<F> arm{max(1.0F - step.amount * q.x, F(0.0F)), step.amount * q.z};
      const F clear = length(arm) - amount * radius;
      const F stretch = 1.0F / max(clear, F(1e-3F));
      return {max(stretch, F(1.0F)),
              select(clear > 1e-3F, amount * stretch * (1.0F + stretch) * half_square, F(no_bound))};
    }
    case WarpKind::fisheye: {
      const F strength = select(length(q) < step.size + radius, F(abs(1 - 1 / step.amount)), F(0.0F));
      return {1.0F + strength, strength * min(radius, (8 / step.size) * half_square)};
    }
    case WarpKind::spline: return spline_bounds(step, centre, radius);
    case WarpKind::grid: return grid_bounds(step, grid, centre, radius);
    case WarpKind::shift:
    case WarpKind::clip:
    case WarpKind::split:  // For what happens between the pieces of these three, see WarpMinMax::seam_margin().
    case WarpKind::leafer:
    case WarpKind::peel: break;
  }
  return {};
}

/// In millimetres, for the block within a ball. `grids` has an entry for each step.
template <class F>
BURIN_FN F block_defect(const WarpChain& chain, const GridRoughness* grids, Vec3<F> centre, F radius) {
  F defect = 0.0F;
  for (int i = 0; i < chain.count; ++i) {
    const StepBounds<F> step = step_bounds(chain.steps[i], grids[i], centre, radius);
    defect = min(step.lipschitz * defect + step.defect, F(no_bound));
    radius = min(step.lipschitz * radius, F(no_bound));
    if (i + 1 < chain.count && chain.steps[i].kind != WarpKind::clip)
      centre = WarpChain{chain.steps + i, 1}.to_source(centre).at;
  }
  return defect;
}

}  // namespace burin
