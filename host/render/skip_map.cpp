#include "host/render/skip_map.h"

#include "cuda/edit/edited_blocks.h"
#include "cuda/raycast/scout.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"
#include "host/render/ray_lattice.h"

namespace burin {

const int* SkipMap::update(const ResidentVolume& volume, const std::vector<Float2>& visible) {
  if (revision_ == volume.revision() && visible == visible_) return distance_.data();
  const std::optional<VoxelBox> changed = volume.changed_blocks(std::exchange(revision_, 0));
  Device& device = distance_.device();
  const Int3 size = volume.ranges().size;
  const std::size_t blocks = cell_count(size);
  if (changed && visible == visible_ && changed->count() < blocks / 4) {
    const VoxelBox around = changed->grown(longest_leap).within(VoxelBox::of(size));
    const MarkBlocks marks{volume.ranges(), intervals_.data(), static_cast<int>(visible.size()), distance_.data()};
    if (!around.empty())
      launch(device, over(around.size()), RemarkBlocks{marks, around.first, changed->first, changed->last});
    revision_ = volume.revision();
    return distance_.data();
  }
  distance_.resize(blocks);
  scratch_.resize(blocks);
  intervals_.upload(visible);
  int* from = scratch_.data();
  int* to = distance_.data();
  launch(device, over(size), MarkBlocks{volume.ranges(), intervals_.data(), static_cast<int>(visible.size()), from});
  for (const Int3& along : {Int3{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}) {
    launch(device, over(size), SpreadDistance{from, to, size, along});
    std::swap(from, to);
  }
  revision_ = volume.revision();
  visible_ = visible;
  return distance_.data();
}

template <class AnyField>
void SkipMap::scout(RaySetup<AnyField>& rays, const Int2& size) {
  if (rays.block_distance == nullptr) return;
  const Field& grid = rays.field.grid();
  const float farthest = reach_of(grid, rays.camera).leave;
  // A corner pixel's centre is 0.71 (side - 1) pixels from the bundle's. The rest is against rounding.
  const float radius_mm = 0.71F * (HeadStart::side - 1) * rays.camera.pixel_mm(farthest) + 1e-5F * farthest;
  const Mat3<float>& rows = grid.to_voxel.linear;
  const float radius = radius_mm / block_cells * max(length(rows.x), max(length(rows.y), length(rows.z))) + 0.01F;
  const Int2 bundles{divide_up(size.x, HeadStart::side), divide_up(size.y, HeadStart::side)};

  rays.head_start = {clear_.resize(bundles)};
  launch(distance_.device(), over(bundles), ScoutBundles<AnyField>{rays, radius, farthest, least_of(visible_)});
}

template void SkipMap::scout(RaySetup<Field>&, const Int2&);
template void SkipMap::scout(RaySetup<WarpedField>&, const Int2&);

}  // namespace burin
