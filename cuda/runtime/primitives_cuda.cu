#include <thrust/system/cuda/execution_policy.h>

#include "cuda/runtime/cuda_device.h"
#include "cuda/runtime/thrust_primitives.h"

namespace burin {
namespace {

/// Gives Thrust its temporary storage. The stream orders reuse, so nothing need be freed.
struct ScratchAllocator {
  using value_type = char;
  Scratch* scratch;

  [[nodiscard]] char* allocate(std::ptrdiff_t bytes) const { return scratch->take(static_cast<std::size_t>(bytes)); }
  void deallocate(char* /*memory*/, std::size_t /*bytes*/) const {}
};

class OnStream {
 public:
  explicit OnStream(Device& device) : device_(&device), scratch_(device) {}

  template <class Algorithm>
  void operator()(const Algorithm& algorithm) {
    scratch_.give_all_back();
    ScratchAllocator allocator{&scratch_};
    algorithm(thrust::cuda::par_nosync(allocator).on(stream_of(*device_)));
  }

 private:
  Device* device_;
  Scratch scratch_;
};

}  // namespace

std::unique_ptr<Primitives> make_cuda_primitives(Device& device) {
  return std::make_unique<ThrustPrimitives<OnStream>>(device);
}

}  // namespace burin
