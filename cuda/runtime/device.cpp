#include "cuda/runtime/device.h"

#include <burin/error.h>
#include <fmt/core.h>

#include "cuda/runtime/cpu_device.h"
#include "cuda/runtime/cuda_device.h"

namespace burin {

#ifndef BURIN_WITH_CUDA
std::unique_ptr<Device> open_cuda_device(const Notify& /*notify*/) { throw Error("this build has no CUDA back end"); }
std::string cuda_versions() { return "no CUDA"; }
#endif

std::unique_ptr<Device> open_device(const BackendOptions& options, const Notify& notify) {
  if (options.backend != Backend::cpu) {
    try {
      return open_cuda_device(notify);
    } catch (const Error& error) {
      if (options.backend == Backend::cuda) throw Error(fmt::format("cannot use CUDA: {}", error.what()));
      auto cpu = std::make_unique<CpuDevice>(options.threads, options.simd);
      if (notify) notify(fmt::format("using the CPU ({}): {}", cpu->description(), error.what()));
      return cpu;
    }
  }
  return std::make_unique<CpuDevice>(options.threads, options.simd);
}

}  // namespace burin
