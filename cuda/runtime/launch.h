// The one launcher. work.h says what a kernel is.
#pragma once

#include "cuda/runtime/cpu_device.h"
#include "cuda/runtime/cuda_device.h"

namespace burin {

template <class Kernel>
BlockFunction block_function(Simd simd) {
  if constexpr (work_of<Kernel> != Work::list && work_of<Kernel> != Work::grid) {
    if (simd == Simd::portable) return run_block<Simd::portable, Kernel>;
#ifdef __x86_64__
    if (simd == Simd::avx2) return run_block<Simd::avx2, Kernel>;
    if (simd == Simd::avx512) return run_block<Simd::avx512, Kernel>;
#endif
  }
  return run_block<Simd::scalar, Kernel>;
}

/// Runs `kernel` over `extent`, after all earlier launches. Its name goes to the profiler and to NVTX.
template <class Kernel>
void launch(Device& device, const Extent& extent, const Kernel& kernel) {
  static_assert(std::is_trivially_copyable_v<Kernel>, "a kernel holds plain views, never owners");
  const LaunchScope scope(device, Kernel::name, extent);
  if constexpr (work_of<Kernel> == Work::tiles) ++device.ray_launches;
  if (device.backend() == Backend::cpu) {
    auto& cpu = static_cast<CpuDevice&>(device);
    cpu.run(work_of<Kernel>, extent, block_function<Kernel>(cpu.simd()), &kernel);
  } else {
#ifdef BURIN_WITH_CUDA
    run_on_gpu(device, extent, kernel);
#endif
  }
}

inline Extent over(const Int2& size) { return {size.x, size.y}; }
inline Extent over(const Int3& size) { return {size.x, size.y, size.z}; }

}  // namespace burin
