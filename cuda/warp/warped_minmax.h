// Empty-space skipping under the warps of Brunet, Nowak and Gleicher, "Integrating Dynamic Deformations into
// Interactive Volume Visualization".
//
// A skip that is safe in the source is not safe in the deformed space. So the min/max grid is built again there, each
// block from a box that holds its source: that of its corners, widened by the bound of block_defect.h.
#pragma once

#include "cuda/field/minmax_grid.h"
#include "cuda/field/value_range.h"
#include "cuda/field/warped_field.h"
#include "cuda/runtime/atomic.h"
#include "cuda/runtime/image_view.h"
#include "cuda/warp/block_defect.h"

namespace burin {

/// Where each block's corners come from, in source voxels; their distances to a cut; and the defect of the block that
/// starts at each. These are five planes, with the grid's slices one below the other.
struct TraceCorners {
  static constexpr const char* name = "trace_corners";
  WarpedField field;
  const GridRoughness* grids;
  Affine<float> corner_to_world;
  float block_mm;
  int rows;  ///< In a slice.
  PlanarImage sources;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec3<F> corner{to_float(row.column()), F(to_float(row.y % rows)), F(to_float(row.y / rows))};
    const SourcePoint<F> point = field.chain.to_source(corner_to_world(corner));
    sources.store3(row, field.source.to_voxel(point.at));
    sources.plane(3).store(row, point.cut);
    // A ray that interpolates the warp between its own samples may be off by as much again.
    const F defect =
        block_defect(field.chain, grids, corner_to_world(corner + Float3{0.5F, 0.5F, 0.5F}), F(0.867F * block_mm));
    sources.plane(4).store(row, field.interpolated ? 2.0F * defect : defect);
  }
};

struct WarpMinMax {
  static constexpr const char* name = "warp_minmax";
  static constexpr int resident_blocks = 4;
  PlanarImage sources;
  VoxelView voxels;
  bool voxels_are_exact;  ///< False with selection volumes.
  bool has_seams;         ///< The chain splits, leafs or peels.
  float block_mm;
  Float3 voxels_per_mm;  ///< The most, along each of the source's axes.
  MinMaxGrid source, deformed;
  Float2 all_values;
  float handedness;  ///< The sign of an unfolded block's volume in source voxels; 0 where cuts forbid the test.
  int* folds;        ///< Their number, and the index of the last.

  [[nodiscard]] BURIN_FN Float3 from(const Int3& corner) const {
    const int y = corner.z * (deformed.size.y + 1) + corner.y;
    return {sources(corner.x, y), sources.plane(1)(corner.x, y), sources.plane(2)(corner.x, y)};
  }

  /// The pieces of a cut are rigid, or rolled without a ripple, so the corners show all that they do. At a kink or a
  /// seam, a point strays by less than the corners' second differences, and a cut's side stays beside its own corners.
  [[nodiscard]] BURIN_FN float seam_margin(const Int3& block) const {
    float sum = 0;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Int3 way{axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0};
      const auto second_difference = [&](const Int3& corner) {
        const int place = dot(corner, way);
        const Int3 middle = corner + way * (clamp(place, 1, dot(deformed.size, way) - 1) - place);
        return length(from(middle - way) + from(middle + way) - from(middle) * 2.0F);
      };
      sum += max(second_difference(block), second_difference(block + Int3{1, 1, 1}));
    }
    return 0.75F * sum;
  }

  /// The values in a box of source voxels: by its blocks, and where it borders on air by the voxels
  /// themselves. That is where rays would otherwise start sampling too early.
  [[nodiscard]] BURIN_FN Float2 values_in(const Float3& low, const Float3& high) const {
    const auto voxel = [&](const Float3& p, float up) {
      const auto within = [&](float x, int size) { return to_int(clamp(x + up, 0.0F, to_float(size - 1))); };
      return Int3{within(p.x, voxels.size.x), within(p.y, voxels.size.y), within(p.z, voxels.size.z)};
    };
    const auto block = [&](const Int3& v) {
      return Int3{min(v.x / block_cells, source.size.x - 1), min(v.y / block_cells, source.size.y - 1),
                  min(v.z / block_cells, source.size.z - 1)};
    };
    const Int3 first = block(voxel(low, 0));
    const Int3 last = block(voxel(high, 0));
    Float2 range{3.4e38F, -3.4e38F};
    float emptiest = 3.4e38F;
    for (int z = first.z; z <= last.z; ++z) {
      for (int y = first.y; y <= last.y; ++y) {
        const std::int64_t row = cell_index(source.size, {0, y, z});
        for (int x = first.x; x <= last.x; x += 3) {  // Most boxes take one turn, which a CPU predicts.
          BURIN_UNROLL
          for (int k = 0; k < 3; ++k) {
            const std::int64_t i = row + min(x + k, last.x);
            range = {min(range.x, source.low[i]), max(range.y, source.high[i])};
            emptiest = min(emptiest, source.high[i]);
          }
        }
      }
    }
    const float air = mix(all_values.x, all_values.y, 0.12F);
    return voxels_are_exact && emptiest < air && range.y > air && length(high - low) < 4 * block_cells
               ? value_range(voxels, voxel(low, 0), voxel(high, 1))
               : range;
  }

  BURIN_FN void operator()(Int3 block) const {
    Float3 low = from(block);
    Float3 high = low;
    float cut = -no_cut;
    BURIN_UNROLL
    for (int i = 0; i < 8; ++i) {
      const Int3 corner = block + Int3{i % 2, i / 2 % 2, i / 4};
      const Float3 p = from(corner);
      low = min_each(low, p);
      high = max_each(high, p);
      cut = max(cut, sources.plane(3)(corner.x, corner.z * (deformed.size.y + 1) + corner.y));
    }
    const float seam = has_seams ? seam_margin(block) : 0;
    const float defect_mm = sources.plane(4)(block.x, block.z * (deformed.size.y + 1) + block.y);
    const Float3 margins = voxels_per_mm * defect_mm + Float3{1, 1, 1} * (seam + 0.2F);
    const float margin = max(margins.x, max(margins.y, margins.z));
    low = low - margins;
    high = high + margins;
    const Float3 beyond = low - vec_cast<float>(voxels.size - Int3{1, 1, 1});
    const bool empty =
        cut < -block_mm || min(high.x, min(high.y, high.z)) < 0 || max(beyond.x, max(beyond.y, beyond.z)) > 0;
    const bool torn = seam > 2 * block_cells || margin > 6 * block_cells || length(high - low) > 32 * block_cells;
    const Float2 range =
        empty ? Float2{3.4e38F, -3.4e38F} : (torn ? Float2{-unknown_bound, unknown_bound} : values_in(low, high));
    const std::int64_t index = cell_index(deformed.size, block);
    deformed.low[index] = range.x;
    deformed.high[index] = range.y;

    const Float3 origin = from(block);
    const Mat3<float> edges{from(block + Int3{1, 0, 0}) - origin, from(block + Int3{0, 1, 0}) - origin,
                            from(block + Int3{0, 0, 1}) - origin};
    const bool is_occupied = range.y > mix(all_values.x, all_values.y, 0.05F) && !torn;
    if (is_occupied && determinant(edges) * handedness < 0) {
      atomic_add(folds[0], 1);
      atomic_max(folds[1], static_cast<int>(index));
    }
  }
};

}  // namespace burin
