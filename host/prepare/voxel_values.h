#pragma once

#include <vector>

#include "cuda/runtime/device.h"
#include "host/volume/volume_data.h"

namespace burin {

/// A scan's values as floats, in the order of its voxels.
using VoxelValues = std::vector<float>;

/// A filter holds several copies of them. In a larger scan, what is a voxel wide is too small to see.
constexpr std::size_t max_filtered_voxels = std::size_t{1} << 25U;

[[nodiscard]] VoxelValues voxel_values(const VolumeData& scan);
[[nodiscard]] Volume with_voxel_values(const VolumeData& scan, const VoxelValues& values);

/// A Gaussian. `sigma` is in voxels along each axis, and at most about 1.6.
[[nodiscard]] VoxelValues blurred_values(Device& device, const VoxelValues& values, const Int3& size,
                                         const glm::dvec3& sigma);

}  // namespace burin
