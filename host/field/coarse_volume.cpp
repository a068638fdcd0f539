#include "host/field/coarse_volume.h"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "cuda/field/coarse_copy.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {
namespace {

/// A large copy of whole numbers is held in 16 bits, if that divides each of the scan's own steps into eight or more.
/// A GPU reads only floats from memory that kernels write.
VoxelView coarse_layout(const Device& device, const Field& fine, const Int3& size) {
  constexpr std::size_t many_cells = std::size_t{1} << 24U;
  const float step = (fine.high - fine.low) / 65535;
  const bool is_fine_enough = fine.voxels.storage != Storage::float32 && step > 0 && 8 * step <= abs(fine.voxels.scale);
  if (device.backend() == Backend::cpu && cell_count(size) > many_cells && is_fine_enough)
    return {.size = size, .storage = Storage::uint16, .scale = step, .offset = fine.low};
  return {.size = size, .storage = Storage::float32};
}

}  // namespace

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
  field_.voxels = coarse_layout(device, fine, size);
  values_.resize((field_.voxels.bytes() + 2 * voxel_slack) / sizeof(float) + 1);
  // The refresh writes all that lies between the two slacks.
  auto* const start = reinterpret_cast<std::byte*>(values_.data());
  const std::size_t end = (voxel_slack + field_.voxels.bytes()) / sizeof(float);
  device.fill(start, 0, voxel_slack);
  device.fill(values_.data() + end, 0, (values_.size() - end) * sizeof(float));
  field_.voxels.data = start + voxel_slack;
  field_.to_voxel = narrow(inverse(to_world_));
  refresh(fine, VoxelBox::of(fine.voxels.size));
}

void CoarseVolume::refresh(const Field& fine, const VoxelBox& changed) {
  if (changed.empty()) return;
  const VoxelBox written =
      changed.divided(factor_).grown(BlurVoxels::radius + 1).within(VoxelBox::of(field_.voxels.size));
  // In slabs, so that the scratch memory is small beside a large scan, and stays in the cache.
  constexpr std::size_t slab_cells = std::size_t{1} << 21U;
  const int slices = max(static_cast<int>(slab_cells / cell_count({written.size().x, written.size().y, 1})), 12);
  Buffer<float> scratch(values_.device());
  for (VoxelBox slab = written; slab.first.z <= written.last.z; slab.first.z += slices) {
    slab.last.z = min(slab.first.z + slices - 1, written.last.z);
    blur_into(fine, slab, scratch);
  }
}

void CoarseVolume::blur_into(const Field& fine, const VoxelBox& written, Buffer<float>& scratch) {
  constexpr double wanted_blur = 2;  // In voxels, with the resampling and the B-spline counted in.
  const VoxelBox all = VoxelBox::of(field_.voxels.size);
  VoxelBox read = written.grown(BlurVoxels::radius).within(all);
  Device& device = values_.device();
  // Room for a whole margin along z, so that the first slab, which lacks one, is the largest.
  const std::size_t room = cell_count({read.size().x, read.size().y, written.size().z + 2 * BlurVoxels::radius});
  scratch.resize(2 * room);
  float* from = scratch.data();
  float* to = from + room;
  launch(device, rows_of(read.size()), AverageVoxels{fine.voxels, factor_, read.first, read.size(), from});
  // Each pass drops the margin along its own axis. A slab's largest is along z.
  for (int axis = 2; axis >= 0; --axis, std::swap(from, to)) {
    VoxelBox kept = read;
    kept.first[axis] = written.first[axis];
    kept.last[axis] = written.last[axis];
    BlurVoxels blur{from, to, read.size(), {}, {}, kept.first - read.first, kept.size(), kept.size(), {}};
    blur.along[axis] = 1;
    fill_gaussian(blur.weight, std::sqrt(max(square(wanted_blur / spacing_[axis]) - 0.4, 0.0)));
    if (axis == 0) {
      constexpr std::size_t slack_floats = voxel_slack / sizeof(float);
      blur.to = values_.data() + slack_floats;
      blur.to_size = all.size();
      blur.to_first = written.first;
      if (field_.voxels.storage == Storage::uint16) blur.to_steps = reinterpret_cast<std::uint16_t*>(blur.to);
      blur.low = field_.voxels.offset;
      blur.per_step = 1 / field_.voxels.scale;
    }
    launch(device, rows_of(kept.size()), blur);
    read = kept;
  }
}

}  // namespace burin
