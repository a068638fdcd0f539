// Updates the min/max grid and the distance map around an edit, so that the cost depends on the edit and not on the
// volume. The edits are those of Bürger, Krüger and Westermann, "Direct Volume Editing".
#pragma once

#include "cuda/field/edited_field.h"
#include "cuda/field/minmax_grid.h"
#include "cuda/field/value_range.h"

namespace burin {

/// BuildMinMax for a box of an edited volume's blocks. One that is wholly erased holds no value.
struct UpdateMinMax {
  static constexpr const char* name = "update_minmax";
  const EditedField* edited;
  Int3 first_block;
  MinMaxGrid ranges;

  BURIN_FN void operator()(Int3 item) const {
    const Int3 block = first_block + item;
    const EditGrid& scan = edited->grids[0];
    Float2 range{3.4e38F, -3.4e38F};
    for (int i = 0; i < edited->grid_count; ++i) {
      const EditGrid& grid = edited->grids[i];
      const Int3 size = grid.field.voxels.size;
      const Int3 low = (block * block_cells - grid.first) * grid.scale;
      const Int3 first = max_each(low, Int3{});
      const Int3 last = min_each(low + Int3{1, 1, 1} * (block_cells * grid.scale), size - Int3{1, 1, 1});
      if (first.x > last.x || first.y > last.y || first.z > last.z) continue;
      const VoxelView erased{
          .data = reinterpret_cast<const std::byte*>(grid.erased), .size = size, .storage = Storage::float32};
      if (grid.erased != nullptr &&
          value_range<block_cells + 1>(erased, first, last).x > grid.band + 0.1F * scan.field.voxel_mm)
        continue;
      const Float2 own = value_range<block_cells + 1>(grid.field.voxels, first, last);
      range = {min(range.x, own.x), max(range.y, own.y)};
    }
    ranges.low[cell_index(ranges.size, block)] = range.x;
    ranges.high[cell_index(ranges.size, block)] = range.y;
  }
};

/// Mends a distance map around a box of changed blocks. Skips stop at the box, and within it they are one
/// block long. That is safe, and needs no new transform.
struct UpdateDistances {
  static constexpr const char* name = "update_distances";
  MarkBlocks marks;
  Int3 first;  ///< Of the launch.
  Int3 first_changed, last_changed;

  BURIN_FN void operator()(Int3 item) const {
    const Int3 block = first + item;
    const Int3 apart = max_each(first_changed - block, block - last_changed);
    const int away = max(apart.x, max(apart.y, apart.z));
    const std::int64_t index = cell_index(marks.ranges.size, block);
    marks.distance[index] = away > 0 ? min(marks.distance[index], away) : (marks.shows(index) ? 0 : 1);
  }
};

}  // namespace burin
