// Runs a kernel as CUDA threads, one lane each.
#pragma once

#include <cuda_runtime.h>

#include "cuda/runtime/cuda_device.h"
#include "cuda/runtime/patch.h"

namespace burin {

inline constexpr int threads_per_block = 128;

/// ptxas may spill a few registers to reach the next step of occupancy. A kernel prevents that by saying
/// how many of its blocks need be resident. 0 leaves the choice to ptxas.
template <class Kernel>
inline constexpr int min_blocks = 0;
template <class Kernel>
  requires(Kernel::resident_blocks > 0)
inline constexpr int min_blocks<Kernel> = Kernel::resident_blocks;

template <class Kernel>
struct KernelCall {
  Kernel kernel;
  Extent extent;
  int first_row;
};

/// A grid-stride loop, so that a list whose length only the GPU knows needs no grid of its capacity.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, min_blocks<Kernel>)
    over_list(const __grid_constant__ KernelCall<Kernel> call) {
  const auto count = static_cast<unsigned>(call.extent.width());
#pragma unroll 1
  for (unsigned i = blockIdx.x * blockDim.x + threadIdx.x; i < count; i += gridDim.x * blockDim.x) {
    call.kernel(static_cast<int>(i));
  }
}

/// Covers the rows from `first_row` up to `extent.y`.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, min_blocks<Kernel>)
    over_grid(const __grid_constant__ KernelCall<Kernel> call) {
  const auto x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
  const auto y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y) + call.first_row;
  if (x >= call.extent.x || y >= call.extent.y) return;
  if constexpr (work_of<Kernel> == Work::grid) {
    call.kernel(Int3{x, y, static_cast<int>(blockIdx.z)});
  } else if constexpr (work_of<Kernel> == Work::tiles) {
    call.kernel(Tile<float>{{x, y}});
  } else {
    run_row<float>(call.kernel, x, y, {call.extent.x, call.extent.y});
  }
}

/// The more rows a patch has, the less its halo costs. With these, seven planes fit in 48 KiB of shared memory.
inline constexpr int patch_columns = 32, patch_rows = 24;

template <class Kernel>
__global__ void __launch_bounds__(patch_columns* patch_rows, 1)
    over_patches(const __grid_constant__ KernelCall<Kernel> call) {
  __shared__ float memory[scratch_floats<Kernel, patch_columns, patch_rows>];
  const Int3 first{static_cast<int>(blockIdx.x) * patch_columns, static_cast<int>(blockIdx.y) * patch_rows,
                   static_cast<int>(blockIdx.z)};
  call.kernel(Patch<float>{first,
                           {min(call.extent.x - first.x, patch_columns), min(call.extent.y - first.y, patch_rows)},
                           scratch_in<Kernel>(memory, patch_columns, patch_rows),
                           {static_cast<int>(threadIdx.x), static_cast<int>(threadIdx.y)},
                           patch_rows});
}

template <class Kernel>
void run_on_gpu(Device& device, const Extent& extent, const Kernel& kernel) {
  if (extent.x <= 0 || extent.y <= 0 || extent.z <= 0) return;
  const auto queue = [&](void (*function)(KernelCall<Kernel>), const Int3& grid, const Int3& block, int first_row) {
    const KernelCall<Kernel> call{kernel, extent, first_row};
    const auto* bytes = reinterpret_cast<const std::byte*>(&call);
    submit(device, {Kernel::name, reinterpret_cast<const void*>(function), grid, block, {bytes, bytes + sizeof call}});
  };
  if constexpr (work_of<Kernel> == Work::list) {
    constexpr int max_blocks = 1024;
    queue(over_list<Kernel>, {min(divide_up(extent.x, threads_per_block), max_blocks), 1, 1}, {threads_per_block, 1, 1},
          0);
  } else if constexpr (work_of<Kernel> == Work::patches) {
    queue(over_patches<Kernel>, {divide_up(extent.x, patch_columns), divide_up(extent.y, patch_rows), extent.z},
          {patch_columns, patch_rows, 1}, 0);
  } else {
    // A warp of rays covers 8×4 pixels, and a warp of a filter one row of 32. Rays go in bands of
    // about two megapixels, so that no single launch meets a display's watchdog.
    constexpr bool rays = work_of<Kernel> == Work::tiles;
    constexpr int columns = rays ? 8 : 32;
    constexpr int rows = threads_per_block / columns;
    constexpr int max_blocks_down = 65535;  // CUDA's limit, which the rows of a volume may pass.
    const int band = (rays ? divide_up(divide_up(1 << 21, extent.x), rows) : max_blocks_down) * rows;
    for (int row = 0; row < extent.y; row += band) {
      queue(over_grid<Kernel>, {divide_up(extent.x, columns), divide_up(min(band, extent.y - row), rows), extent.z},
            {columns, rows, 1}, row);
    }
  }
}

}  // namespace burin
