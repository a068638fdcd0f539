#include "cuda/runtime/cpu_device.h"

#include <burin/error.h>
#include <fmt/core.h>
#include <hwy/targets.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <new>
#include <optional>
#include <utility>

#include "cuda/runtime/huge_pages.h"

namespace burin {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr int max_threads = 1024;

/// Blocks are whole packets, and small enough to balance the load.
Int3 block_size(Work work, const Int3& size, int threads) {
  switch (work) {
    case Work::list: return {std::clamp(size.x / (16 * threads), 1, 1024), 1, 1};
    case Work::tiles: return {32, 32, 1};
    case Work::patches: return {cpu_patch.x, cpu_patch.y, 1};
    case Work::grid:
    case Work::rows: break;
  }
  return {size.x, 16, 1};
}

}  // namespace

std::vector<Simd> available_simd() {
  std::vector<Simd> found{Simd::scalar};
#ifdef __x86_64__
  const auto targets = hwy::SupportedTargets();
  if ((targets & HWY_SSSE3) != 0) found.push_back(Simd::portable);
  if ((targets & HWY_AVX2) != 0) found.push_back(Simd::avx2);
  if ((targets & HWY_AVX3) != 0) found.push_back(Simd::avx512);
#else
  found.push_back(Simd::portable);
#endif
  return found;
}

const char* simd_name(Simd simd) {
  switch (simd) {
    case Simd::portable: return "128-bit SIMD";
    case Simd::avx2: return "AVX2";
    case Simd::avx512: return "AVX-512";
    case Simd::scalar: return "one lane";
    case Simd::automatic: break;
  }
  return "the widest SIMD";
}

struct CpuDevice::Threads {
  std::optional<tbb::global_control> beyond_the_cores;
  tbb::task_arena arena;
};

CpuDevice::CpuDevice(int threads, Simd simd) : threads_(std::make_unique<Threads>()), simd_(simd) {
  const std::vector<Simd> available = available_simd();
  if (simd == Simd::automatic) simd_ = available.back();
  if (std::ranges::find(available, simd_) == available.end()) {
    throw Error(fmt::format("this processor has no {}", simd_name(simd_)));
  }
  if (threads < 0 || threads > max_threads) {
    throw Error(fmt::format("cannot run {} threads; the range is 1 to {}, or 0 for every core", threads, max_threads));
  }
  const int cores = tbb::info::default_concurrency();
  if (threads > cores) threads_->beyond_the_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  threads_->arena.initialize(threads == 0 ? cores : threads);
}

CpuDevice::~CpuDevice() = default;

std::string CpuDevice::description() const {
  const int threads = threads_->arena.max_concurrency();
  return fmt::format("{} thread{}, {}", threads, threads == 1 ? "" : "s", simd_name(simd()));
}

void* CpuDevice::allocate(std::size_t bytes) {
  void* memory = operator new(bytes, cache_line, std::nothrow);
  if (memory == nullptr) throw Error(fmt::format("out of memory: cannot allocate {} MiB", bytes >> 20U));
  prefer_huge_pages(memory, bytes);
  return memory;
}

void CpuDevice::release(void* memory) noexcept { operator delete(memory, cache_line); }
void CpuDevice::fill(void* memory, int byte, std::size_t bytes) { std::memset(memory, byte, bytes); }
void CpuDevice::upload(void* to, const void* from, std::size_t bytes) { std::memcpy(to, from, bytes); }
void CpuDevice::download(void* to, const void* from, std::size_t bytes) { std::memcpy(to, from, bytes); }

void CpuDevice::download_rows(void* to, const void* from, std::size_t row_bytes, std::size_t pitch, int rows) {
  for (int row = 0; row < rows; ++row) {
    std::memcpy(static_cast<std::byte*>(to) + row * row_bytes, static_cast<const std::byte*>(from) + row * pitch,
                row_bytes);
  }
}

PlacedVoxels CpuDevice::place(const PlacedVoxels& on_host) {
  beyond_gather_range_ |= on_host.view.count() + voxel_slack > std::size_t{std::numeric_limits<unsigned>::max()};
  return on_host;
}

void CpuDevice::execute(const std::function<void()>& job) { threads_->arena.execute(job); }

void CpuDevice::run(Work work, const Extent& extent, BlockFunction function, const void* kernel) {
  const Int3 size{extent.width(), extent.y, extent.z};
  if (size.x <= 0 || size.y <= 0 || size.z <= 0) return;
  const Int3 block = block_size(work, size, threads_->arena.max_concurrency());
  const Int3 blocks{divide_up(size.x, block.x), divide_up(size.y, block.y), size.z};
  threads_->arena.execute([&] {
    tbb::parallel_for(0, blocks.x * blocks.y * blocks.z, [&](int i) {
      if (checkpoint) checkpoint();
      const Int3 begin{i % blocks.x * block.x, i / blocks.x % blocks.y * block.y, i / blocks.x / blocks.y};
      function(
          kernel,
          {begin, {min(begin.x + block.x, size.x), min(begin.y + block.y, size.y), begin.z + 1}, {size.x, size.y}});
    });
  });
}

double CpuDevice::elapsed_ms() const {
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - first_launch_).count();
}

void CpuDevice::begin_launch(const char* name, const Extent& extent) {
  if (!profiling()) return;
  if (times_.empty()) first_launch_ = std::chrono::steady_clock::now();
  times_.push_back({name, elapsed_ms(), 0, std::int64_t{extent.width()} * extent.y * extent.z});
}

void CpuDevice::end_launch() noexcept {
  if (profiling()) times_.back().ms = elapsed_ms() - times_.back().start_ms;
}

std::vector<LaunchTime> CpuDevice::take_launch_times() { return std::exchange(times_, {}); }

}  // namespace burin
