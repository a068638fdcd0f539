#include "host/raycast/skip_map.h"

#include "cuda/edit/update_minmax.h"
#include "cuda/field/block_maps.h"
#include "cuda/raycast/beam_prepass.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"
#include "host/raycast/warp_cache_pass.h"

namespace burin {

const int* SkipMap::update(const DeviceVolume& volume, const std::vector<Float2>& visible) {
  if (revision_ == volume.revision() && visible == visible_) return distance_.data();
  const std::optional<VoxelBox> changed = volume.changed_blocks(std::exchange(revision_, 0));
  Device& device = distance_.device();
  const Int3 size = volume.ranges().size;
  const std::size_t blocks = cell_count(size);
  if (changed && visible == visible_ && changed->count() < blocks / 4) {
    const VoxelBox around = changed->grown(max_skip_blocks).within(VoxelBox::of(size));
    const MarkBlocks marks{volume.ranges(), intervals_.data(), static_cast<int>(visible.size()), distance_.data()};
    if (!around.empty())
      launch(device, over(around.size()), UpdateDistances{marks, around.first, changed->first, changed->last});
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
    launch(device, rows_of(size), ChebyshevDistance{from, to, size, along});
    std::swap(from, to);
  }
  // A CPU gets its memory back cheaply, beside the transform of so many blocks. A GPU would have to wait.
  constexpr std::size_t many_blocks = std::size_t{1} << 21U;
  if (blocks > many_blocks && device.backend() == Backend::cpu) scratch_ = Buffer<int>(device);
  revision_ = volume.revision();
  visible_ = visible;
  return distance_.data();
}

template <class AnyField>
void SkipMap::prepass(RaySetup<AnyField>& rays, const Int2& size) {
  if (rays.block_distance == nullptr || rays.share.edited == 1) return;
  const Field& grid = rays.field.grid();
  const float farthest = depth_range(grid, rays.camera).leave;
  const int side = rays.ray_start.side();
  // A corner pixel's centre is 0.71 (side - 1) pixels from the beam's. The rest is against rounding.
  const float radius_mm = 0.71F * to_float(side - 1) * rays.camera.pixel_mm(farthest) + 1e-5F * farthest;
  const Mat3<float>& rows = grid.to_voxel.linear;
  const float radius = radius_mm / block_cells * max(length(rows.x), max(length(rows.y), length(rows.z))) + 0.01F;
  const Int2 beams{divide_up(size.x, side), divide_up(size.y, side)};

  rays.ray_start.clear = clear_.resize(beams);
  launch(distance_.device(), over(beams), BeamPrepass<AnyField>{rays, radius, farthest, min_value_of(visible_)});
}

template void SkipMap::prepass(RaySetup<Field>&, const Int2&);
template void SkipMap::prepass(RaySetup<WarpedField>&, const Int2&);

}  // namespace burin
