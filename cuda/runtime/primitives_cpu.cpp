#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_TBB

#include <thrust/system/tbb/execution_policy.h>

#include "cuda/runtime/cpu_device.h"
#include "cuda/runtime/thrust_primitives.h"

namespace burin {
namespace {

class OnThreads {
 public:
  explicit OnThreads(Device& device) : device_(&static_cast<CpuDevice&>(device)) {}

  template <class Algorithm>
  void operator()(const Algorithm& algorithm) const {
    device_->execute([&] { algorithm(thrust::tbb::par); });
  }

 private:
  CpuDevice* device_;
};

}  // namespace

std::unique_ptr<Primitives> make_primitives(Device& device) {
#ifdef BURIN_WITH_CUDA
  if (device.backend() == Backend::cuda) return make_cuda_primitives(device);
#endif
  return std::make_unique<ThrustPrimitives<OnThreads>>(device);
}

}  // namespace burin
