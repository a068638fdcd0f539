// The CUDA back end, as code that has no CUDA headers sees it.
#pragma once

#include "cuda/runtime/device.h"

struct CUstream_st;

namespace burin {

/// Opens the calling thread's current GPU, or throws an Error that says why it cannot be used. Any one thread at a time
/// may then use it.
[[nodiscard]] std::unique_ptr<Device> open_cuda_device(const Notify& notify = {});

/// Such as "CUDA 13.0, on a driver for 13.1".
[[nodiscard]] std::string cuda_versions();

/// The one stream on which a CUDA device does all its work. All its launches so far are in it, so ask before each use.
[[nodiscard]] CUstream_st* stream_of(Device& cuda_device);

/// One launch of a `__global__` function that has one parameter.
struct GpuLaunch {
  const char* name;
  const void* function;
  Int3 grid, block;
  std::vector<std::byte> parameter;
};

void submit(Device& cuda_device, GpuLaunch launch);

/// Queues a kernel. cuda_launch.h defines it.
template <class Kernel>
void run_on_gpu(Device& cuda_device, const Extent& extent, const Kernel& kernel);

/// Those that the kernels were compiled for, such as 750 for sm_75.
[[nodiscard]] std::vector<int> compiled_architectures();

// Fills and small uploads are kernels, so that a graph can hold them.

struct FillWords {
  static constexpr const char* name = "fill_words";
  int* words;
  int value;
  BURIN_FN void operator()(int index) const { words[index] = value; }
};

struct WriteWords {
  static constexpr const char* name = "write_words";
  static constexpr int max_count = 960;  ///< A kernel's parameters end at 4 KiB.
  int* words;
  int values[max_count];
  BURIN_FN void operator()(int index) const { words[index] = values[index]; }
};

}  // namespace burin
