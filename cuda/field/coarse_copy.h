// A downsampled, Gaussian-filtered copy of a volume. Hatching takes its curvature from it, since second derivatives of
// the scan itself are noisy. See Gerl, "Volume Hatching for Illustrative Visualization", section 3.3.
#pragma once

#include <cstdint>

#include "cuda/field/grid_rows.h"
#include "cuda/field/stored_voxel.h"

namespace burin {

/// The mean of the voxels in each cell of a coarser grid. It runs over rows_of(size).
struct AverageVoxels {
  static constexpr const char* name = "average_voxels";
  VoxelView voxels;
  Int3 factor;       ///< A cell's voxels along each axis: 1 or 2. Past the volume's end, its last voxel repeats.
  Int3 first, size;  ///< The part of that grid.
  float* values;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int3 item = first_cell(row, size);
    const Int3 cell = first + item;
    const Int3 voxel{cell.x * factor.x, cell.y * factor.y, cell.z * factor.z};
    const F sum = with_reader(voxels, [&](const auto& reader) {
      F rows = 0.0F;
      for (int z = voxel.z; z < voxel.z + factor.z; ++z) {
        for (int y = voxel.y; y < voxel.y + factor.y; ++y)
          rows += sum_along<F>(reader, {voxel.x, min(y, voxels.size.y - 1), min(z, voxels.size.z - 1)});
      }
      return rows;
    });
    const F mean = sum * (1.0F / to_float(2 * factor.y * factor.z));
    store_cells<F>(mean * voxels.scale + voxels.offset, values + cell_index(size, item), size.x - item.x);
  }

 private:
  /// The sum of each cell's first and last voxel in one row.
  template <class F, class Reader>
  [[nodiscard]] BURIN_FN F sum_along(const Reader& reader, const Int3& voxel) const {
    constexpr int count = Lanes<F>::count;
    const int last = voxels.size.x - 1 - voxel.x;
    const auto at = [&](int dx) { return static_cast<float>(stored_voxel(reader, voxel, dx)); };
    float sums[count];
    if (count * factor.x > last + 1) {
      for (int i = 0; i < count; ++i) sums[i] = at(min(i * factor.x, last)) + at(min((i + 1) * factor.x - 1, last));
    } else if (factor.x == 1) {
      BURIN_VECTORISE
      for (int i = 0; i < count; ++i) sums[i] = 2 * at(i);
    } else {
      BURIN_VECTORISE
      for (int i = 0; i < count; ++i) sums[i] = at(2 * i) + at(2 * i + 1);
    }
    return load_lanes<F>(sums);
  }
};

/// A Gaussian along one axis of a grid. It runs over rows_of(part).
struct BlurVoxels {
  static constexpr const char* name = "blur_voxels";
  static constexpr int radius = 3;
  const float* from;
  float* to;
  Int3 size;
  Int3 along;                ///< A unit step on the axis.
  float weight[radius + 1];  ///< By distance; they sum to 1 over both sides.
  Int3 first, part;          ///< The first of the cells to blur, and their number along each axis.
  Int3 to_size, to_first;    ///< The grid that is written, and that cell's place in it.

  std::uint16_t* to_steps = nullptr;  ///< If set, it takes the place of `to`, and gets (value - low) · per_step.
  float low = 0, per_step = 1;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int3 item = first_cell(row, part);
    const Int3 cell = first + item;
    const int here = dot(cell, along);
    const bool is_inner = Lanes<F>::count > 1 && cell.x + Lanes<F>::count + radius * along.x <= size.x &&
                          here >= radius && here + radius < dot(size, along);
    const float* own = from + cell_index(size, cell);
    const std::int64_t stride = cell_index(size, along);
    const F sum = is_inner ? weighted<F>([&](int steps) { return load_lanes<F>(own + steps * stride); })
                           : weighted<F>([&](int steps) { return load_cells<F>(from, size, cell + along * steps); });
    const std::int64_t index = cell_index(to_size, to_first + item);
    if (to_steps == nullptr) return store_cells<F>(sum, to + index, part.x - item.x);
    store_cells<F>(to_int(clamp((sum - low) * per_step + 0.5F, 0.0F, 65535.0F)), to_steps + index, part.x - item.x);
  }

 private:
  template <class F, class At>
  [[nodiscard]] BURIN_FN F weighted(const At& at) const {
    F sum = weight[0] * at(0);
    BURIN_UNROLL
    for (int i = 1; i <= radius; ++i) sum += weight[i] * (at(-i) + at(i));
    return sum;
  }
};

}  // namespace burin
