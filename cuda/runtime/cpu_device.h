#pragma once

#include <chrono>

#include "cuda/runtime/device.h"

namespace burin {

/// The part of a launch that one thread takes at a time: [begin, end) on each axis.
struct Block {
  Int3 begin, end;
  Int2 whole;  ///< The launch's size.
};

/// The block of a kernel of patches.
inline constexpr Int2 cpu_patch{128, 48};

using BlockFunction = void (*)(const void* kernel, const Block& block);

/// Runs a kernel over one block. instantiate.h defines it, once for each instruction set.
template <Simd simd, class Kernel>
void run_block(const void* kernel, const Block& block);

/// The instruction sets that this processor runs, narrowest first.
[[nodiscard]] std::vector<Simd> available_simd();
[[nodiscard]] const char* simd_name(Simd simd);

/// The CPU back end: oneTBB threads over blocks, and SIMD packets within them.
class CpuDevice final : public Device {
 public:
  CpuDevice(int threads, Simd simd);
  ~CpuDevice() override;

  [[nodiscard]] Backend backend() const override { return Backend::cpu; }
  [[nodiscard]] std::string description() const override;
  [[nodiscard]] void* allocate(std::size_t bytes) override;
  void release(void* memory) noexcept override;
  void fill(void* memory, int byte, std::size_t bytes) override;
  void upload(void* to, const void* from, std::size_t bytes) override;
  void download(void* to, const void* from, std::size_t bytes) override;
  void download_rows(void* to, const void* from, std::size_t row_bytes, std::size_t pitch, int rows) override;
  void synchronize() override {}
  void execute(const std::function<void()>& job) override;
  [[nodiscard]] PlacedVoxels place(const PlacedVoxels& on_host) override;
  void begin_launch(const char* name, const Extent& extent) override;
  void end_launch() noexcept override;
  [[nodiscard]] std::vector<LaunchTime> take_launch_times() override;

  [[nodiscard]] Simd simd() const { return beyond_gather_range_ ? Simd::scalar : simd_; }
  void run(Work work, const Extent& extent, BlockFunction function, const void* kernel);

 private:
  struct Threads;
  [[nodiscard]] double elapsed_ms() const;

  std::unique_ptr<Threads> threads_;
  Simd simd_;
  bool beyond_gather_range_ = false;
  std::chrono::steady_clock::time_point first_launch_;
  std::vector<LaunchTime> times_;
};

}  // namespace burin
