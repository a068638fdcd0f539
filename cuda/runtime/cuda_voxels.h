#pragma once

#include <cuda_runtime_api.h>

#include "cuda/runtime/device.h"

namespace burin {

/// Copies voxels from host memory to a 3D array, and makes its two texture objects. Throws an Error
/// with both sizes if they are past the GPU's memory or its texture limits.
[[nodiscard]] PlacedVoxels place_in_texture(const VoxelView& on_host, int gpu, cudaStream_t stream);

}  // namespace burin
