// For a program's own kernels. Compiled by nvcc, they run on either back end; by another compiler, on the CPU.
#pragma once

#include <burin/error.h>
#include <burin/stages.h>

/// Goes before each function that a kernel calls.
#ifdef __CUDACC__
#define BURIN_KERNEL_FN __host__ __device__
#else
#define BURIN_KERNEL_FN
#endif

namespace burin {

#ifdef __CUDACC__
template <class Kernel>
__global__ void pixels_on_gpu(FlowImages images, Kernel kernel) {
  const int x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
  const int y = static_cast<int>(blockIdx.y * blockDim.y + threadIdx.y);
  if (x < images.width && y < images.height) kernel(images, x, y);
}
#endif

/// Calls `kernel(images, x, y)` for each pixel, in any order.
template <class Kernel>
void for_each_pixel(const FlowImages& images, const Kernel& kernel) {
  if (images.backend == Backend::cpu) {
    return for_each_row(images.height, [&](int y) {
      for (int x = 0; x < images.width; ++x) kernel(images, x, y);
    });
  }
#ifdef __CUDACC__
  const dim3 blocks((images.width + 31) / 32, (images.height + 3) / 4);
  pixels_on_gpu<<<blocks, dim3(32, 4), 0, static_cast<cudaStream_t>(images.stream)>>>(images, kernel);
  if (const cudaError_t status = cudaGetLastError(); status != cudaSuccess) throw Error(cudaGetErrorString(status));
#else
  throw Error("this kernel was not compiled by nvcc, so it needs Backend::cpu");
#endif
}

}  // namespace burin
