#pragma once

#include <memory>
#include <span>
#include <vector>

#include "cuda/runtime/device.h"

namespace burin {

/// Owns an array in a device's memory. Only kernels may dereference data().
template <class T>
class Buffer {
 public:
  explicit Buffer(Device& device, std::size_t size = 0) : memory_(nullptr, Release{&device}) { resize(size); }

  /// Allocates only to grow, and then loses the contents. So a steady frame allocates nothing.
  void resize(std::size_t size) {
    if (size > capacity_) {
      size_ = capacity_ = 0;
      memory_.reset();
      memory_.reset(static_cast<T*>(device().allocate(size * sizeof(T))));
      capacity_ = size;
    }
    size_ = size;
  }

  void fill_bytes(int byte) {
    if (size_ > 0) device().fill(data(), byte, size_ * sizeof(T));
  }

  void upload(std::span<const T> values) {
    resize(values.size());
    if (size_ > 0) device().upload(data(), values.data(), values.size_bytes());
  }

  [[nodiscard]] std::vector<T> download() const { return download(size_); }
  [[nodiscard]] std::vector<T> download(std::size_t count) const {
    std::vector<T> values(count);
    if (count > 0) device().download(values.data(), data(), count * sizeof(T));
    return values;
  }

  [[nodiscard]] T* data() const { return memory_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Device& device() const { return *memory_.get_deleter().device; }

 private:
  struct Release {
    Device* device;
    void operator()(T* memory) const { device->release(memory); }
  };

  std::unique_ptr<T, Release> memory_;
  std::size_t size_ = 0, capacity_ = 0;
};

}  // namespace burin
