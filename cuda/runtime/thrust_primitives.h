// The primitives, written once over an execution policy. Thrust is slow to compile, so only
// primitives_cpu.cpp and primitives_cuda.cu include this.
#pragma once

#include <thrust/copy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/system_error.h>

#include "cuda/runtime/primitives.h"

namespace burin {

struct IsSet {
  BURIN_FN bool operator()(int flag) const { return flag != 0; }
};

/// `Executor` is made from a device, and calls a function with that device's Thrust policy.
template <class Executor>
class ThrustPrimitives final : public Primitives {
 public:
  explicit ThrustPrimitives(Device& device) : device_(&device), executor_(device) {}

  void exclusive_scan(int* values, int count) override {
    run("scan", count, [&](auto policy) { thrust::exclusive_scan(policy, values, values + count, values); });
  }

  [[nodiscard]] int compact(const int* flags, int count, int* indices) override {
    const thrust::counting_iterator<int> zero(0);
    int* end = indices;
    run("compact", count,
        [&](auto policy) { end = thrust::copy_if(policy, zero, zero + count, flags, indices, IsSet{}); });
    return static_cast<int>(end - indices);
  }

  void sort_by_key(std::uint64_t* keys, int* values, int count) override {
    run("sort", count, [&](auto policy) { thrust::stable_sort_by_key(policy, keys, keys + count, values); });
  }

 private:
  template <class Algorithm>
  void run(const char* name, int count, const Algorithm& algorithm) {
    if (count == 0) return;
    const LaunchScope scope(*device_, name, {count});
    try {
      executor_(algorithm);
    } catch (const thrust::system_error& error) {
      throw DeviceFailure(std::string(name) + ": " + error.what());
    }
  }

  Device* device_;
  Executor executor_;
};

}  // namespace burin
