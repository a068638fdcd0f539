// Finds the pixels whose rays may meet an edit, so that all others can be cast as if there were none.
//
// Each block keeps the box around its voxels that differ from the scan's. No sample or gradient gives weight to a voxel
// two or more away along an axis. So a ray that stays `margin` from all those boxes reads no edit.
#pragma once

#include "cuda/field/edit_layers.h"
#include "cuda/field/value_range.h"
#include "cuda/raycast/march.h"
#include "cuda/runtime/atomic.h"

namespace burin {

/// For each axis, a byte whose bits say at which places along it a block has edited voxels.
struct FlagEditedBlocks {
  static constexpr const char* name = "flag_edited_blocks";
  static constexpr int resident_blocks = 2;
  EditGrid grid;
  Field scan;
  Int3 first_block;
  int* flags;

  [[nodiscard]] BURIN_FN bool is_edited(const Int3& voxel) const {
    const std::int64_t index = cell_index(scan.voxels.size, voxel);
    if ((grid.erased != nullptr && grid.erased[index] > 0) || (grid.paint != nullptr && grid.paint[index] != 0) ||
        (grid.tags != nullptr && grid.tags[index] != 0))
      return true;
    if (grid.field.voxels.data == scan.voxels.data) return false;
    // A working copy holds the same values, but for rounding.
    const Float2 range = value_range<1>(scan.voxels, voxel, voxel);
    const Float2 own = value_range<1>(grid.field.voxels, voxel, voxel);
    return own.x > range.y || own.y < range.x;
  }

  BURIN_FN void operator()(Int3 item) const {
    constexpr int side = block_cells + 1;  // The last block of a row needs one more.
    const Int3 block = first_block + item;
    int bits = 0;
    for (int i = 0; i < side * side * side; ++i) {
      const Int3 own = min_each(Int3{i % side, i / side % side, i / (side * side)},
                                scan.voxels.size - Int3{1, 1, 1} - block * block_cells);
      if (is_edited(block * block_cells + own)) bits |= 1 << own.x | 1 << (8 + own.y) | 1 << (16 + own.z);
    }
    flags[cell_index(blocks_of(scan.voxels.size), block)] = bits;
  }
};

/// Marks the bins that each block's box covers in the picture.
struct ProjectEditedBlocks {
  static constexpr const char* name = "project_edited_blocks";
  static constexpr float margin = 2;
  const int* flags;
  Int3 blocks, first_block;
  Affine<float> to_world;  ///< From voxels.
  Projection camera;
  ImageView<int> bins;

  BURIN_FN void operator()(Int3 item) const {
    const Int3 block = first_block + item;
    const int bits = flags[cell_index(blocks, block)];
    if (bits == 0) return;
    const auto end_of = [&](int axis, int upper) {
      int place = upper * block_cells;
      while ((bits >> (8 * axis + place) & 1) == 0) place += upper == 1 ? -1 : 1;
      return to_float(place) + (upper == 1 ? margin : -margin);
    };
    Float2 low{1e9F, 1e9F};
    Float2 high = -low;
    int behind = 0;
    for (int i = 0; i < 8; ++i) {
      const Float3 corner{end_of(0, i % 2), end_of(1, i / 2 % 2), end_of(2, i / 4)};
      const Float3 seen = camera.to_view * (to_world(vec_cast<float>(block * block_cells) + corner) - camera.eye);
      behind += seen.z <= 1e-3F ? 1 : 0;
      const Float2 bin = camera.pixel_of(seen) * (1.0F / RayShare::side);
      low = {min(low.x, bin.x), min(low.y, bin.y)};
      high = {max(high.x, bin.x), max(high.y, bin.y)};
    }
    if (behind == 8) return;
    const auto within = [&](float bin, int count) { return to_int(clamp(bin + 1, 0.0F, to_float(count + 1))) - 1; };
    const Int2 first =
        behind > 0 ? Int2{} : Int2{max(within(low.x, bins.size.x), 0), max(within(low.y, bins.size.y), 0)};
    const Int2 last = behind > 0 ? bins.size : Int2{within(high.x, bins.size.x), within(high.y, bins.size.y)};
    for (int y = first.y; y <= min(last.y, bins.size.y - 1); ++y) {
      for (int x = first.x; x <= min(last.x, bins.size.x - 1); ++x) {
        if (atomic_load(bins(x, y)) == 0) atomic_exchange(bins(x, y), 1);
      }
    }
  }
};

}  // namespace burin
