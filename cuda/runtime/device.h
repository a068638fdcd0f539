#pragma once

#include <burin/backend.h>
#include <burin/error.h>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cuda/runtime/device_failure.h"
#include "cuda/runtime/voxel_view.h"
#include "cuda/runtime/work.h"

namespace burin {

/// One timed launch.
struct LaunchTime {
  const char* name = "";
  double start_ms = 0;  ///< Since the first launch of those taken with it.
  double ms = 0;
  std::int64_t items = 0;  ///< 0 where only the GPU knows.
};

/// Voxels that a device's kernels can sample, for as long as `owner` lives.
struct PlacedVoxels {
  VoxelView view;
  std::shared_ptr<const void> owner;
};

/// A back end: memory, and an ordered queue of launches. One thread uses it at a time, and it must
/// outlive its buffers.
class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  [[nodiscard]] virtual Backend backend() const = 0;
  /// Such as "2 threads, AVX-512", or the GPU's name.
  [[nodiscard]] virtual std::string description() const = 0;

  [[nodiscard]] virtual void* allocate(std::size_t bytes) = 0;
  virtual void release(void* memory) noexcept = 0;
  virtual void fill(void* memory, int byte, std::size_t bytes) = 0;
  /// `from` may be reused as soon as this returns.
  virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
  /// Waits for the launches before it.
  virtual void download(void* to, const void* from, std::size_t bytes) = 0;
  /// The same for rows that start `pitch` bytes apart. They arrive with no gaps.
  virtual void download_rows(void* to, const void* from, std::size_t row_bytes, std::size_t pitch, int rows) = 0;
  virtual void synchronize() = 0;
  /// Calls `job` on the host, such that any TBB work within it keeps to this device's threads, if it has its own.
  virtual void execute(const std::function<void()>& job) { job(); }

  /// Makes voxels in host memory readable: the CPU shares them, a GPU copies them to a texture.
  [[nodiscard]] virtual PlacedVoxels place(const PlacedVoxels& on_host) = 0;

  /// See LaunchScope.
  virtual void begin_launch(const char* name, const Extent& extent) = 0;
  virtual void end_launch() noexcept = 0;
  // An NVTX range, around a launch that does not go through the device.
  virtual void push_range(const char* /*name*/) noexcept {}
  virtual void pop_range() noexcept {}

  /// While this is on, launches are timed.
  void set_profiling(bool on) { profiling_ = on; }
  [[nodiscard]] bool profiling() const { return profiling_; }
  /// The launches timed since the last call.
  [[nodiscard]] virtual std::vector<LaunchTime> take_launch_times() = 0;

  /// If set, it is called before each launch, and on the CPU by each thread before each block. It may throw Cancelled.
  std::function<void()> checkpoint;
  std::int64_t ray_launches = 0;  ///< So far. It tells a frame that cast rays from one that reused them.

 private:
  bool profiling_ = false;
};

/// Brackets a launch for the profiler, even one that fails.
class LaunchScope {
 public:
  LaunchScope(Device& device, const char* name, const Extent& extent) : device_(&device) {
    if (device.checkpoint) device.checkpoint();
    device.begin_launch(name, extent);
  }
  LaunchScope(const LaunchScope&) = delete;
  LaunchScope& operator=(const LaunchScope&) = delete;
  ~LaunchScope() { device_->end_launch(); }

 private:
  Device* device_;
};

/// Opens the back end asked for, or throws with the reason. `automatic` notifies when it takes the CPU.
[[nodiscard]] std::unique_ptr<Device> open_device(const BackendOptions& options, const Notify& notify = {});

}  // namespace burin
