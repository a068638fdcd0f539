#include "cuda/runtime/cuda_check.h"

#include <fmt/core.h>

#include "cuda/runtime/device_failure.h"

namespace burin {
namespace {

/// CUDA gives the same code for a missing driver as for an old one.
std::string driver_problem() {
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) return "no NVIDIA driver was found";
  return fmt::format("the NVIDIA driver supports CUDA {}.{}, and this build needs {}.x; update the driver",
                     driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000);
}

}  // namespace

void check_cuda(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Or the next check would report this error again.
  switch (status) {
    case cudaErrorInsufficientDriver: throw DeviceFailure(driver_problem());
    case cudaErrorMemoryAllocation: throw DeviceFailure(fmt::format("{}: out of memory", doing));
    case cudaErrorNoDevice: throw DeviceFailure("no NVIDIA GPU was found");
    case cudaErrorNoKernelImageForDevice:
      throw DeviceFailure("this build has no code for this GPU; configure with -DCMAKE_CUDA_ARCHITECTURES=native");
    case cudaErrorUnsupportedPtxVersion:
      throw DeviceFailure(
          "the driver is older than the CUDA toolkit; update it, or configure with "
          "-DCMAKE_CUDA_ARCHITECTURES=native");
    case cudaErrorLaunchTimeout:
      throw DeviceFailure("the display's watchdog stopped a kernel; a larger step makes them shorter");
    default: throw DeviceFailure(fmt::format("{}: {}", doing, cudaGetErrorString(status)));
  }
}

}  // namespace burin
