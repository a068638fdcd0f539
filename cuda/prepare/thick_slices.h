// Interpolates the shape between thick slices.
//
// Linear interpolation fades one slice's outline into the next, so a sloping surface becomes terraces. Those are a
// ripple along the surface, with a period of one slice. A mean over just one period removes it, and leaves the edge as
// sharp as it was. So each voxel becomes the mean along the tangent that climbs from one slice to the next. That
// tangent is the optical flow of Lucas and Kanade, "An Iterative Image Registration Technique with an Application to
// Stereo Vision", from the structure tensor of a copy that is too coarse to hold the ripple.
//
// The mean spreads what is thinner than a slice, and would dim a rib to below the isovalue. So the values are scaled up
// by the loss in their local mean square, which is small beside a broad shape and large beside a thin one.
#pragma once

#include "cuda/field/trilinear.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// The mean of the voxels in each cell of a coarse grid, whose corner cells lie on the corner voxels.
struct AverageCells {
  static constexpr const char* name = "average_cells";
  static constexpr int taps = 3;
  VoxelView voxels;
  Float2 range;  ///< Values are clamped to it, and it becomes 0 to 1.
  Float3 cell;   ///< In voxels.
  Int3 size;
  bool squared;
  float* means;

  BURIN_FN void operator()(Int3 own) const {
    float sum = 0;
    for (int i = 0; i < taps * taps * taps; ++i) {
      const Float3 at =
          vec_cast<float>(own * taps + Int3{i % taps - 1, i / taps % taps - 1, i / (taps * taps) - 1}) * (1.0F / taps);
      const float value = trilinear(voxels, Float3{at.x * cell.x, at.y * cell.y, at.z * cell.z});
      const float share = saturate((value - range.x) / (range.y - range.x));
      sum += squared ? share * share : share;
    }
    means[cell_index(size, own)] = sum / (taps * taps * taps);
  }
};

/// The six products of the gradient's components, each in a grid of its own.
struct StructureTensor {
  static constexpr const char* name = "structure_tensor";
  const float* values;
  Int3 size;
  Float3 cell;  ///< In distances between slices.
  float* products;

  BURIN_FN void operator()(Int3 own) const {
    const auto slope = [&](const Int3& axis, float side) {
      const Int3 before = dot(own, axis) > 0 ? own - axis : own;
      const Int3 after = dot(own, axis) + 1 < dot(size, axis) ? own + axis : own;
      return (values[cell_index(size, after)] - values[cell_index(size, before)]) /
             (to_float(dot(after - before, axis)) * side);
    };
    const Float3 g{slope({1, 0, 0}, cell.x), slope({0, 1, 0}, cell.y), slope({0, 0, 1}, cell.z)};
    const float six[6] = {g.x * g.x, g.x * g.y, g.x * g.z, g.y * g.y, g.y * g.z, g.z * g.z};
    BURIN_UNROLL
    for (int i = 0; i < 6; ++i) products[i * cell_count(size) + cell_index(size, own)] = six[i];
  }
};

/// The step along which the values change least, of those that climb by one slice. It is shortened where the surface
/// lies along the slices, and where no step keeps the values, as at a corner. It is zero where there is no edge.
struct SolveFlow {
  static constexpr const char* name = "solve_flow";
  static constexpr float longest = 3;  ///< In distances between slices, as is the step.
  const float* products;
  int count;
  Float3 across;  ///< The unit vector across the slices.
  float* flow;    ///< Three grids.

  BURIN_FN void operator()(int index) const {
    const auto t = [&](int i) { return products[std::int64_t{i} * count + index]; };
    const float trace = t(0) + t(3) + t(5);
    const float scale = 1 / (trace + 1e-12F);
    const Mat3<float> tensor{Float3{t(0), t(1), t(2)} * scale, Float3{t(1), t(3), t(4)} * scale,
                             Float3{t(2), t(4), t(5)} * scale};
    // The adjugate solves (T + εI) d = across. The ε picks the shortest step on a plane, where many would do.
    constexpr float epsilon = 0.01F;
    const Float3 a = tensor.x + Float3{epsilon, 0, 0};
    const Float3 b = tensor.y + Float3{0, epsilon, 0};
    const Float3 c = tensor.z + Float3{0, 0, epsilon};
    const Float3 way = normalize(cross(b, c) * across.x + cross(c, a) * across.y + cross(a, b) * across.z);
    const float trust = (1 - smoothstep(0.15F, 0.5F, dot(way, tensor * way))) * smoothstep(0.004F, 0.012F, sqrt(trace));
    const Float3 step = way * (trust / max(dot(way, across), 1 / longest));
    BURIN_UNROLL
    for (int i = 0; i < 3; ++i) flow[std::int64_t{i} * count + index] = step[i];
  }
};

/// Replaces each local mean square from after the filter by the factor that makes up for its loss.
struct FindGain {
  static constexpr const char* name = "find_gain";
  const float* before;
  float* after;

  BURIN_FN void operator()(int index) const {
    constexpr float noise = 1e-4F;
    after[index] = clamp((before[index] + noise) / (after[index] + noise), 1.0F, 2.0F);
  }
};

/// A box filter along the flow. Its image holds some slices of the new grid, one below the other.
struct AverageAlongFlow {
  static constexpr const char* name = "average_along_flow";
  VoxelView voxels;
  VoxelView flow[3];
  VoxelView gain;            ///< On the flow's grid. It may have no data.
  Float3 to_voxel, to_cell;  ///< From the new grid to those two.
  Float3 voxels_per_mm;
  const float* gaps;  ///< At each slice of the new grid, the distance between the measured ones, in millimetres.
  float periods;      ///< The filter spans so many of those, unless it would then be longer than any step of the flow.
  int taps;
  float floor;  ///< Lower values count as this, so that air does not thin a rib beside it.
  float band;   ///< A voxel whose mean is within this of the floor keeps some of its lower value.
  int rows, first_slice;
  PlanarImage values;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const int slice = first_slice + row.y / rows;
    const auto scaled = [&](const Float3& by) {
      return Vec3<F>{to_float(row.column()) * by.x, F(to_float(row.y % rows) * by.y), F(to_float(slice) * by.z)};
    };
    const Vec3<F> cell = scaled(to_cell);
    const Vec3<F> way{trilinear(flow[0], cell), trilinear(flow[1], cell), trilinear(flow[2], cell)};
    const Vec3<F> step = Vec3<F>{way.x * voxels_per_mm.x, way.y * voxels_per_mm.y, way.z * voxels_per_mm.z} *
                         (min(F(periods), SolveFlow::longest / (length(way) + 1e-6F)) * gaps[slice]);
    const Vec3<F> own = scaled(to_voxel);
    // At the scan's ends the filter shrinks, since clamping would bend the surface.
    const auto room = [](F at, int size, F reach) {
      return 2.0F * max(min(at, to_float(size - 1) - at), F(0.0F)) / (abs(reach) + 1e-6F);
    };
    const F fits = min(min(room(own.x, voxels.size.x, step.x), room(own.y, voxels.size.y, step.y)),
                       min(room(own.z, voxels.size.z, step.z), F(1.0F)));
    const int count = any_lane(dot(step, step) > 0.0F) ? taps : 1;
    F sum = 0.0F;
    for (int i = 0; i < count; ++i)
      sum += max(trilinear(voxels, own + step * (fits * ((to_float(i) + 0.5F) / to_float(count) - 0.5F))), F(floor));
    F mean = sum * (1 / to_float(count));
    if (gain.data != nullptr) mean = (mean - floor) * trilinear(gain, cell) + floor;
    const F below = band > 0 ? min(trilinear(voxels, own) - floor, F(0.0F)) : F(0.0F);
    values.store(row, mean + below * saturate(1.0F - (mean - floor) / (band + 1e-30F)));
  }
};

}  // namespace burin
