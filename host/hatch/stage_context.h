#pragma once

#include <burin/kernel.h>

#include <deque>

#include "host/field/device_volume.h"

namespace burin {

/// What the functions of <burin/kernel.h> work on.
class StageContext {
 public:
  explicit StageContext(Device& device) : grid_(device) {}

  /// Calls a program's stage, on the device's threads. `images` gets the context and the stream.
  void call(DeviceVolume& volume, FlowImages images, const std::function<void(const FlowImages&)>& stage);

  [[nodiscard]] Device& device() const { return grid_.device(); }
  /// Passes on the launches that Burin holds back, so that the program's own come after them.
  void* flush() const;  // NOLINT(modernize-use-nodiscard)
  [[nodiscard]] VolumeSampler sample_volume();
  /// The memory of one call is used again in the next, so that a steady frame allocates nothing.
  [[nodiscard]] void* allocate(std::size_t bytes);

  bool in_kernel = false;  ///< A KernelScope is open.

 private:
  DeviceVolume* volume_ = nullptr;
  Memo<std::uint64_t> grid_input_;
  Buffer<float> grid_;
  VolumeSampler sampler_;
  std::deque<Buffer<std::byte>> memory_;
  std::size_t used_ = 0;
};

}  // namespace burin
