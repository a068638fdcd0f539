#include "host/field/coarse_volume.h"

#include <utility>

#include "cuda/field/coarse_copy.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {

CoarseVolume::CoarseVolume(Device& device, const Field& fine, const VolumeData& data)
    : field_(fine), spacing_(data.spacing() * (1 / data.voxel_mm())), values_(device) {
  Int3 size;
  for (int axis = 0; axis < 3; ++axis) {
    factor_[axis] = spacing_[axis] < 1.5 && data.voxels.size[axis] >= 8 ? 2 : 1;
    spacing_[axis] *= factor_[axis];
    size[axis] = divide_up(data.voxels.size[axis], factor_[axis]);
  }
  const glm::dvec3 factor = to_glm(factor_);
  to_world_ = {data.to_world.linear * diagonal_matrix(factor), data.to_world((factor - glm::dvec3{1, 1, 1}) * 0.5)};
  values_.resize(cell_count(size) + 2 * voxel_slack / sizeof(float));
  values_.fill_bytes(0);
  field_.voxels = {.data = reinterpret_cast<const std::byte*>(values_.data()) + voxel_slack,
                   .size = size,
                   .storage = Storage::float32};
  field_.to_voxel = narrow(inverse(to_world_));
  refresh(fine, VoxelBox::of(fine.voxels.size));
}

void CoarseVolume::refresh(const Field& fine, const VoxelBox& changed) {
  if (changed.empty()) return;
  const VoxelBox written =
      changed.divided(factor_).grown(BlurVoxels::radius + 1).within(VoxelBox::of(field_.voxels.size));
  // In slabs, so that the scratch memory is small beside a large scan.
  constexpr int slices = 64;
  Buffer<float> scratch(values_.device());
  for (VoxelBox slab = written; slab.first.z <= written.last.z; slab.first.z += slices) {
    slab.last.z = min(slab.first.z + slices - 1, written.last.z);
    blur_into(fine, slab, scratch);
  }
}

void CoarseVolume::blur_into(const Field& fine, const VoxelBox& written, Buffer<float>& scratch) {
  constexpr double wanted_blur = 2;  // In voxels, with the resampling and the B-spline counted in.
  const VoxelBox all = VoxelBox::of(field_.voxels.size);
  const VoxelBox read = written.grown(BlurVoxels::radius).within(all);
  Device& device = values_.device();
  scratch.resize(2 * read.count());
  float* from = scratch.data();
  float* to = from + read.count();
  launch(device, over(read.size()), Resample{fine, narrow(to_world_), read.first, read.size(), from});
  for (int axis = 0; axis < 3; ++axis, std::swap(from, to)) {
    BlurVoxels blur{from, to, read.size(), {}, {}, {}, read.size(), {}};
    blur.along[axis] = 1;
    fill_gaussian(blur.weight, std::sqrt(max(square(wanted_blur / spacing_[axis]) - 0.4, 0.0)));
    if (axis == 2) {
      blur.to = values_.data() + voxel_slack / sizeof(float);
      blur.first = written.first - read.first;
      blur.to_size = all.size();
      blur.to_first = written.first;
    }
    launch(device, over(axis == 2 ? written.size() : read.size()), blur);
  }
}

}  // namespace burin
