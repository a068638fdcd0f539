// Runs a kernel as CUDA threads, one lane each.
#pragma once

#include <cuda_runtime.h>

#include "cuda/runtime/cuda_check.h"
#include "cuda/runtime/cuda_device.h"

namespace burin {

inline constexpr int threads_per_block = 128;

/// ptxas may spill a few registers to reach the next step of occupancy. A kernel prevents that by saying
/// how many of its blocks need be resident. 0 leaves the choice to ptxas.
template <class Kernel>
inline constexpr int min_blocks = 0;
template <class Kernel>
  requires(Kernel::resident_blocks > 0)
inline constexpr int min_blocks<Kernel> = Kernel::resident_blocks;

/// A grid-stride loop, so that a list whose length only the GPU knows needs no grid of its capacity.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, min_blocks<Kernel>)
    over_list(const __grid_constant__ Kernel kernel, Extent extent) {
  const auto count = static_cast<unsigned>(extent.width());
  for (unsigned i = blockIdx.x * blockDim.x + threadIdx.x; i < count; i += gridDim.x * blockDim.x) {
    kernel(static_cast<int>(i));
  }
}

/// Covers the rows from `first_row` up to `extent.y`.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, min_blocks<Kernel>)
    over_grid(const __grid_constant__ Kernel kernel, Extent extent, int first_row) {
  const auto x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
  const auto y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y) + first_row;
  if (x >= extent.x || y >= extent.y) return;
  if constexpr (work_of<Kernel> == Work::grid) {
    kernel(Int3{x, y, static_cast<int>(blockIdx.z)});
  } else if constexpr (work_of<Kernel> == Work::tiles) {
    kernel(Tile<float>{{x, y}});
  } else {
    kernel(Row<float>{{x, y}});
  }
}

template <class Kernel>
void run_on_gpu(CUstream_st* stream, const Extent& extent, const Kernel& kernel) {
  if (extent.x <= 0 || extent.y <= 0 || extent.z <= 0) return;
  cudaLaunchConfig_t config{};
  config.stream = stream;
  if constexpr (work_of<Kernel> == Work::list) {
    constexpr int max_blocks = 1024;
    config.blockDim = dim3(threads_per_block);
    config.gridDim = dim3(min(divide_up(extent.x, threads_per_block), max_blocks));
    check_cuda(cudaLaunchKernelEx(&config, over_list<Kernel>, kernel, extent), Kernel::name);
  } else {
    // A warp of rays covers 8×4 pixels, and a warp of a filter one row of 32. Rays go in bands of
    // about two megapixels, so that no single launch meets a display's watchdog.
    constexpr bool rays = work_of<Kernel> == Work::tiles;
    constexpr int columns = rays ? 8 : 32;
    constexpr int rows = threads_per_block / columns;
    const int band = rays ? divide_up(divide_up(1 << 21, extent.x), rows) * rows : extent.y;
    config.blockDim = dim3(columns, rows);
    for (int row = 0; row < extent.y; row += band) {
      config.gridDim = dim3(divide_up(extent.x, columns), divide_up(min(band, extent.y - row), rows), extent.z);
      check_cuda(cudaLaunchKernelEx(&config, over_grid<Kernel>, kernel, extent, row), Kernel::name);
    }
  }
}

}  // namespace burin
