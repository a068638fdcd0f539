#include "host/edit/edited_region.h"

#include "cuda/runtime/launch.h"

namespace burin {

void EditedRegion::update(const EditedGrid& grid, const Field& scan, const VoxelBox& changed_voxels) {
  if (changed_voxels.empty()) return;
  blocks_ = blocks_of(scan.voxels.size);
  to_world_ = grid.to_world();
  if (flags_.size() == 0) {
    flags_.resize(cell_count(blocks_));
    flags_.fill_bytes(0);
  }
  const VoxelBox changed = changed_voxels.grown(1).divided(Int3{1, 1, 1} * block_cells).within(VoxelBox::of(blocks_));
  ever_changed_.add(changed);
  launch(flags_.device(), over(changed.size()), FlagEditedBlocks{grid.view(), scan, changed.first, flags_.data()});
}

ImageView<int> EditedRegion::project(const Projection& camera, const Int2& size) {
  const ImageView<int> bins = bins_.resize({divide_up(size.x, RayShare::side), divide_up(size.y, RayShare::side)});
  bins_.fill_bytes(0);
  if (!ever_changed_.empty()) {
    launch(flags_.device(), over(ever_changed_.size()),
           ProjectEditedBlocks{flags_.data(), blocks_, ever_changed_.first, narrow(to_world_), camera, bins});
  }
  return bins;
}

}  // namespace burin
