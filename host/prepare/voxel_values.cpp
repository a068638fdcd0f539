#include "host/prepare/voxel_values.h"

#include <algorithm>
#include <utility>

#include "cuda/field/coarse_copy.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {

VoxelValues voxel_values(const VolumeData& scan) {
  VoxelValues values(scan.voxels.count());
  scan.visit([&](auto voxels) {
    std::ranges::transform(voxels, values.begin(), [&](auto stored) {
      return static_cast<float>(stored) * scan.voxels.scale + scan.voxels.offset;
    });
  });
  return values;
}

Volume with_voxel_values(const VolumeData& scan, const VoxelValues& values) {
  return VolumeData::make({.size = vec_cast<std::int64_t>(scan.voxels.size),
                           .type = VoxelType::float32,
                           .to_world = scan.to_world,
                           .slice_places = scan.slice_places},
                          values.data());
}

VoxelValues blurred_values(Device& device, const VoxelValues& values, const Int3& size, const glm::dvec3& sigma) {
  Buffer<float> one(device);
  Buffer<float> other(device);
  one.upload(values);
  other.resize(values.size());
  float* from = one.data();
  float* to = other.data();
  for (int axis = 0; axis < 3; ++axis, std::swap(from, to)) {
    BlurVoxels kernel{from, to, size, {}, {}, {}, size, size, {}};
    kernel.along[axis] = 1;
    fill_gaussian(kernel.weight, sigma[axis]);
    launch(device, rows_of(size), kernel);
  }
  return other.download();
}

}  // namespace burin
