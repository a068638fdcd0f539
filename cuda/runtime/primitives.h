#pragma once

#include <cstdint>

#include "cuda/runtime/buffer.h"

namespace burin {

/// Scratch memory that is handed out again and again, so that repeated calls allocate nothing.
class Scratch {
 public:
  explicit Scratch(Device& device) : device_(&device) {}

  [[nodiscard]] char* take(std::size_t bytes) {
    if (taken_ == blocks_.size()) blocks_.emplace_back(*device_);
    Buffer<char>& block = blocks_[taken_++];
    block.resize(bytes + 1);
    return block.data();
  }

  void give_all_back() { taken_ = 0; }

 private:
  Device* device_;
  std::vector<Buffer<char>> blocks_;
  std::size_t taken_ = 0;
};

/// Thrust's scan, compaction and sort, on arrays in a device's memory.
class Primitives {
 public:
  Primitives() = default;
  Primitives(const Primitives&) = delete;
  Primitives& operator=(const Primitives&) = delete;
  virtual ~Primitives() = default;

  /// Replaces each value by the sum of those before it.
  virtual void exclusive_scan(int* values, int count) = 0;
  /// Writes the indices of the non-zero flags, in order, and returns how many. It waits for the device.
  [[nodiscard]] virtual int compact(const int* flags, int count, int* indices) = 0;
  /// Sorts the keys, and the values with them. It is stable.
  virtual void sort_by_key(std::uint64_t* keys, int* values, int count) = 0;
};

[[nodiscard]] std::unique_ptr<Primitives> make_primitives(Device& device);

/// The CUDA half of make_primitives(), which nvcc compiles.
[[nodiscard]] std::unique_ptr<Primitives> make_cuda_primitives(Device& device);

}  // namespace burin
