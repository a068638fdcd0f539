// Only nvcc can compile Thrust's CUDA system, so here its sequential one runs on the stream.
#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_CPP

#include <thrust/execution_policy.h>

#include "cuda/runtime/cuda_device.h"
#include "cuda/runtime/thrust_primitives.h"
#include "tests/standin/gpu.h"

namespace burin {
namespace {

class InSequence {
 public:
  explicit InSequence(Device& device) : device_(&device) {}

  template <class Algorithm>
  void operator()(const Algorithm& algorithm) const {
    CUstream_st* stream = stream_of(*device_);
    const auto run = [&] {
      standin::enqueue(stream, [&] { algorithm(thrust::seq); });
      return standin::finish(stream);
    };
    if (const cudaError_t status = standin::call("thrust", run); status != cudaSuccess)
      throw thrust::system_error(standin::take_last_error(), thrust::generic_category());
  }

 private:
  Device* device_;
};

}  // namespace

std::unique_ptr<Primitives> make_cuda_primitives(Device& device) {
  return std::make_unique<ThrustPrimitives<InSequence>>(device);
}

}  // namespace burin
