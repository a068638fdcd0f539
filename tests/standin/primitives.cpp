// Only nvcc can compile Thrust's CUDA system, so here its sequential one runs on the stream.
#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_CPP

#include <thrust/execution_policy.h>

#include "cuda/runtime/cuda_check.h"
#include "cuda/runtime/cuda_device.h"
#include "cuda/runtime/thrust_primitives.h"
#include "tests/standin/gpu.h"

namespace burin {
namespace {

class InSequence {
 public:
  explicit InSequence(Device& device) : stream_(stream_of(device)) {}

  template <class Algorithm>
  void operator()(const Algorithm& algorithm) const {
    const auto run = [&] {
      standin::enqueue(stream_, [&] { algorithm(thrust::seq); });
      return standin::finish(stream_);
    };
    check_cuda(standin::call("thrust", run), "Thrust");
  }

 private:
  CUstream_st* stream_;
};

}  // namespace

std::unique_ptr<Primitives> make_cuda_primitives(Device& device) {
  return std::make_unique<ThrustPrimitives<InSequence>>(device);
}

}  // namespace burin
