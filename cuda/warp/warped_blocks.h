// Skipping under a warp. A safe leap in the source is not safe in the deformed space, so the blocks are
// made anew there, each from a box around all that it can come from.
#pragma once

#include "cuda/field/blocks.h"
#include "cuda/runtime/atomic.h"
#include "cuda/runtime/image_view.h"
#include "cuda/warp/warped_field.h"

namespace burin {

/// Where each block's corners come from, in source voxels: three planes, with the grid's slices one below the other.
struct TraceCorners {
  static constexpr const char* name = "trace_corners";
  WarpedField field;
  Affine<float> corner_to_world;
  int rows;  ///< In a slice.
  Planes sources;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec3<F> corner{to_float(row.column()), F(to_float(row.y % rows)), F(to_float(row.y / rows))};
    sources.store3(row, field.source.to_voxel(field.chain.trace(corner_to_world(corner)).at));
  }
};

struct WarpBlocks {
  static constexpr const char* name = "warp_blocks";
  Planes sources;
  Int3 source_voxels;
  BlockRanges source, deformed;
  Float2 all_values;
  float handedness;  ///< The sign of an unfolded block's volume in source voxels; 0 where cuts forbid the test.
  int* folds;        ///< Their number, and the index of the last.

  [[nodiscard]] BURIN_FN Float3 from(const Int3& corner) const {
    const int y = corner.z * (deformed.size.y + 1) + corner.y;
    return {sources(corner.x, y), sources.plane(1)(corner.x, y), sources.plane(2)(corner.x, y)};
  }

  /// Between the corners, a smooth warp strays by an eighth of its second differences. A kink or a cut
  /// strays by less than the whole of them, and a cut's side stays beside its own corners.
  [[nodiscard]] BURIN_FN float straying(const Int3& block) const {
    float sum = 0;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Int3 way{axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0};
      const auto bow = [&](const Int3& corner) {
        const int place = dot(corner, way);
        const Int3 middle = corner + way * (clamp(place, 1, dot(deformed.size, way) - 1) - place);
        return length(from(middle - way) + from(middle + way) - from(middle) * 2.0F);
      };
      sum += max(bow(block), bow(block + Int3{1, 1, 1}));
    }
    return 0.75F * sum + 0.3F;
  }

  BURIN_FN void operator()(Int3 block) const {
    Float3 low = from(block);
    Float3 high = low;
    BURIN_UNROLL
    for (int i = 1; i < 8; ++i) {
      const Float3 p = from(block + Int3{i % 2, i / 2 % 2, i / 4});
      low = {min(low.x, p.x), min(low.y, p.y), min(low.z, p.z)};
      high = {max(high.x, p.x), max(high.y, p.y), max(high.z, p.z)};
    }
    const float margin = straying(block);
    const auto blocks = [&](float from_voxel, float to_voxel, int voxels, int count) {
      const auto of = [&](float voxel) {
        return to_int(clamp(voxel * (1.0F / block_cells), 0.0F, to_float(count - 1)));
      };
      const bool misses = to_voxel + margin < 0 || from_voxel - margin > to_float(voxels - 1);
      return misses ? Int2{0, -1} : Int2{of(from_voxel - margin), of(to_voxel + margin)};
    };
    const Int2 x = blocks(low.x, high.x, source_voxels.x, source.size.x);
    const Int2 y = blocks(low.y, high.y, source_voxels.y, source.size.y);
    const Int2 z = blocks(low.z, high.z, source_voxels.z, source.size.z);
    const float count = to_float(x.y - x.x + 1) * to_float(y.y - y.x + 1) * to_float(z.y - z.x + 1);

    constexpr float most_blocks = 2000;
    Float2 range = count > most_blocks ? all_values : Float2{3.4e38F, -3.4e38F};
    for (int k = z.x; k <= z.y && count <= most_blocks; ++k) {
      for (int j = y.x; j <= y.y; ++j) {
        for (std::int64_t i = cell_index(source.size, {x.x, j, k}), last = i + x.y - x.x; i <= last; ++i) {
          range = {min(range.x, source.low[i]), max(range.y, source.high[i])};
        }
      }
    }
    const std::int64_t index = cell_index(deformed.size, block);
    deformed.low[index] = range.x;
    deformed.high[index] = range.y;

    const Float3 origin = from(block);
    const Mat3<float> edges{from(block + Int3{1, 0, 0}) - origin, from(block + Int3{0, 1, 0}) - origin,
                            from(block + Int3{0, 0, 1}) - origin};
    const bool holds_matter = range.y > mix(all_values.x, all_values.y, 0.05F) && margin < block_cells;
    if (holds_matter && determinant(edges) * handedness < 0) {
      atomic_add(folds[0], 1);
      atomic_max(folds[1], static_cast<int>(index));
    }
  }
};

}  // namespace burin
