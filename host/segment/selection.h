// The masks that finding a part starts from.
#pragma once

#include <burin/part.h>

#include "host/segment/voxel_mask.h"

namespace burin {

[[nodiscard]] VoxelMask select_range(Device& device, const VoxelView& voxels, const Float2& range);
/// `tags` has an item for each voxel, or is null if none has a tag.
[[nodiscard]] VoxelMask select_tag(Device& device, const Int3& size, const int* tags, int tag);

// These add the voxels whose centres lie in a solid.
void add_box(const VoxelMask& mask, const AffineMap& to_world, const std::array<Vector, 2>& corners);
void add_lasso(const VoxelMask& mask, const AffineMap& to_world, const Lasso& lasso);
void add_stroke(const VoxelMask& mask, const AffineMap& to_world, const SeedStroke& stroke);

}  // namespace burin
