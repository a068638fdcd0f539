#pragma once

#include "cuda/raycast/edited_region.h"
#include "cuda/runtime/image.h"
#include "host/edit/edited_grid.h"

namespace burin {

/// Where a scan's own grid has been edited. See cuda/raycast/edited_region.h.
class EditedRegion {
 public:
  explicit EditedRegion(Device& device) : flags_(device), bins_(device) {}

  void update(const EditedGrid& grid, const Field& scan, const VoxelBox& changed_voxels);
  /// The bins of a RayShare. They last until the next call.
  [[nodiscard]] ImageView<int> project(const Projection& camera, const Int2& size);

 private:
  Buffer<int> flags_;
  Image<int> bins_;
  Int3 blocks_;
  VoxelBox ever_changed_;  ///< In blocks.
  AffineMap to_world_;
};

}  // namespace burin
