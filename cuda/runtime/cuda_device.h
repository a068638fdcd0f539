// The CUDA back end, as code that has no CUDA headers sees it.
#pragma once

#include "cuda/runtime/device.h"

struct CUstream_st;

namespace burin {

/// Opens the calling thread's current GPU, or throws an Error that says why it cannot be used.
[[nodiscard]] std::unique_ptr<Device> open_cuda_device();

/// The one stream on which a CUDA device does all its work.
[[nodiscard]] CUstream_st* stream_of(Device& cuda_device);

/// Queues a kernel. cuda_launch.h defines it.
template <class Kernel>
void run_on_gpu(CUstream_st* stream, const Extent& extent, const Kernel& kernel);

/// An empty kernel. Launching it shows whether this build has code for the GPU at hand.
struct NoOp {
  static constexpr const char* name = "no_op";
  BURIN_FN void operator()(int /*index*/) const {}
};

}  // namespace burin
