#include "cuda/runtime/cuda_device.h"

#include <burin/error.h>
#include <fmt/core.h>
#include <nvtx3/nvToolsExt.h>

#include <algorithm>
#include <cstring>
#include <future>
#include <utility>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/cuda_check.h"
#include "cuda/runtime/cuda_voxels.h"
#include "cuda/runtime/launch_queue.h"

namespace burin {
namespace {

class CudaDevice final : public Device {
 public:
  CudaDevice() {
    int count = 0;
    check_cuda(cudaGetDeviceCount(&count), "looking for a GPU");
    check_cuda(cudaGetDevice(&gpu_), "choosing a GPU");
    cudaDeviceProp properties{};
    check_cuda(cudaGetDeviceProperties(&properties, gpu_), "asking about the GPU");
    description_ = fmt::format("{}, sm_{}{}, {} MiB", properties.name, properties.major, properties.minor,
                               properties.totalGlobalMem >> 20U);
    architecture_ = 100 * properties.major + 10 * properties.minor;
    check_cuda(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "making a stream");
  }

  ~CudaDevice() override {
    cudaSetDevice(gpu_);
    cudaStreamSynchronize(stream_);
    for (cudaEvent_t event : events_) cudaEventDestroy(event);
    cudaFreeHost(pinned_);
    cudaStreamDestroy(stream_);
  }

  /// Every use of the GPU starts here. If it fails, the launches that are held back are dropped, since their memory may
  /// be freed next.
  cudaStream_t stream() try {
    if (lost_) std::rethrow_exception(std::exchange(lost_, nullptr));
    check_cuda(cudaSetDevice(gpu_), "choosing the GPU");  // It is a setting of each thread.
    queue_.flush(stream_);
    return stream_;
  } catch (...) {
    queue_.drop();
    throw;
  }

  void submit(GpuLaunch launch) {
    constexpr int max_held = 512;  // A long job should not leave the GPU idle.
    queue_.add(std::move(launch));
    if (profiling() || queue_.size() == max_held) stream();
  }

  [[nodiscard]] int architecture() const { return architecture_; }
  [[nodiscard]] Backend backend() const override { return Backend::cuda; }
  [[nodiscard]] std::string description() const override { return description_; }

  [[nodiscard]] void* allocate(std::size_t bytes) override {
    stream();
    void* memory = nullptr;
    check_cuda(cudaMalloc(&memory, bytes), fmt::format("allocating {} MiB on the GPU", bytes >> 20U).c_str());
    return memory;
  }

  // cudaFree() waits for the kernels that may still use the memory.
  void release(void* memory) noexcept override {
    flush_or_remember();
    cudaFree(memory);
  }

  void fill(void* memory, int byte, std::size_t bytes) override {
    if (!are_words(memory, bytes, 1 << 24))
      return check_cuda(cudaMemsetAsync(memory, byte, bytes, stream()), "clearing a buffer");
    FillWords kernel{static_cast<int*>(memory), 0};
    std::memset(&kernel.value, byte, sizeof kernel.value);
    run_on_gpu(*this, {static_cast<int>(bytes / 4)}, kernel);
  }

  // The runtime stages pageable memory before it returns, so the caller may reuse `from`.
  void upload(void* to, const void* from, std::size_t bytes) override {
    if (!are_words(to, bytes, WriteWords::max_count))
      return check_cuda(cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, stream()), "copying to the GPU");
    WriteWords kernel{static_cast<int*>(to), {}};
    std::memcpy(kernel.values, from, bytes);
    run_on_gpu(*this, {static_cast<int>(bytes / 4)}, kernel);
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    for (std::size_t done = 0; done < bytes; done += max_pinned) {
      const std::size_t part = min(bytes - done, max_pinned);
      download_rows(static_cast<std::byte*>(to) + done, static_cast<const std::byte*>(from) + done, part, part, 1);
    }
  }

  // Into pinned memory the copy is queued behind the kernels, and runs at the bus's speed.
  void download_rows(void* to, const void* from, std::size_t row_bytes, std::size_t pitch, int rows) override {
    const auto at_once = max<std::size_t>(max_pinned / row_bytes, 1);
    for (std::size_t row = 0; std::cmp_less(row, rows); row += at_once) {
      const std::size_t count = min(rows - row, at_once);
      cudaStream_t own = stream();
      void* staging = pinned(count * row_bytes);
      check_cuda(cudaMemcpy2DAsync(staging, row_bytes, static_cast<const std::byte*>(from) + row * pitch, pitch,
                                   row_bytes, count, cudaMemcpyDeviceToHost, own),
                 "copying from the GPU");
      synchronize();
      std::memcpy(static_cast<std::byte*>(to) + row * row_bytes, staging, count * row_bytes);
    }
  }

  void synchronize() override { check_cuda(cudaStreamSynchronize(stream()), "waiting for the GPU"); }

  [[nodiscard]] PlacedVoxels place(const PlacedVoxels& on_host) override {
    const PlacedVoxels placed = place_in_texture(on_host.view, gpu_, stream());
    // Launches that are held back may read the texture.
    const auto release = [this, texture = placed.owner](const void* /*none*/) { flush_or_remember(); };
    return {placed.view, std::shared_ptr<const void>(nullptr, release)};
  }

  // Events are kept between frames, and read only when the times are asked for.
  void begin_launch(const char* name, const Extent& extent) override {
    if (!profiling()) return;
    cudaStream_t own = stream();
    while (events_.size() < 2 * times_.size() + 2) {
      cudaEvent_t event = nullptr;
      check_cuda(cudaEventCreate(&event), "making a timer");
      events_.push_back(event);
    }
    check_cuda(cudaEventRecord(events_[2 * times_.size()], own), "starting a timer");
    times_.push_back({name, 0, 0, extent.count == nullptr ? std::int64_t{extent.x} * extent.y * extent.z : 0});
  }

  void end_launch() noexcept override {
    if (profiling() && timer_status_ == cudaSuccess)
      timer_status_ = cudaEventRecord(events_[2 * times_.size() - 1], stream_);
  }

  void push_range(const char* name) noexcept override { nvtxRangePushA(name); }
  void pop_range() noexcept override { nvtxRangePop(); }

  [[nodiscard]] std::vector<LaunchTime> take_launch_times() override {
    std::vector<LaunchTime> times = std::exchange(times_, {});
    check_cuda(std::exchange(timer_status_, cudaSuccess), "stopping a timer");
    if (times.empty()) return times;
    check_cuda(cudaEventSynchronize(events_[2 * times.size() - 1]), "waiting for a timer");
    for (std::size_t i = 0; i < times.size(); ++i) {
      times[i].start_ms = between(0, 2 * i);
      times[i].ms = between(2 * i, 2 * i + 1);
    }
    return times;
  }

 private:
  static constexpr std::size_t max_pinned = std::size_t{16} << 20U;

  static bool are_words(const void* memory, std::size_t bytes, std::size_t max_count) {
    return reinterpret_cast<std::uintptr_t>(memory) % 4 == 0 && bytes % 4 == 0 && bytes / 4 <= max_count;
  }

  /// For destructors. The next use of the GPU throws the error.
  void flush_or_remember() noexcept {
    try {
      stream();
    } catch (...) {
      lost_ = std::current_exception();
    }
  }

  void* pinned(std::size_t bytes) {
    if (bytes <= pinned_bytes_) return pinned_;
    cudaFreeHost(std::exchange(pinned_, nullptr));
    pinned_bytes_ = 0;
    check_cuda(cudaMallocHost(&pinned_, bytes), "allocating pinned memory");
    pinned_bytes_ = bytes;
    return pinned_;
  }

  [[nodiscard]] double between(std::size_t from, std::size_t to) const {
    float ms = 0;
    check_cuda(cudaEventElapsedTime(&ms, events_[from], events_[to]), "reading a timer");
    return ms;
  }

  int gpu_ = 0, architecture_ = 0;
  std::string description_;
  cudaStream_t stream_ = nullptr;
  LaunchQueue queue_;
  std::exception_ptr lost_;
  void* pinned_ = nullptr;
  std::size_t pinned_bytes_ = 0;
  cudaError_t timer_status_ = cudaSuccess;
  std::vector<cudaEvent_t> events_;
  std::vector<LaunchTime> times_;
};

}  // namespace

CUstream_st* stream_of(Device& cuda_device) { return static_cast<CudaDevice&>(cuda_device).stream(); }

void submit(Device& cuda_device, GpuLaunch launch) { static_cast<CudaDevice&>(cuda_device).submit(std::move(launch)); }

std::string cuda_versions() {
  int driver = 0;
  check_cuda(cudaDriverGetVersion(&driver), "asking for the driver's version");
  return fmt::format("CUDA {}.{}, on a driver for {}.{}", CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10,
                     driver / 1000, driver % 1000 / 10);
}

std::unique_ptr<Device> open_cuda_device(const Notify& notify) {
  auto device = std::make_unique<CudaDevice>();
  // A first launch shows whether this build has code for the GPU. If that is only PTX, the driver compiles it now.
  const auto first_launch = [&] {
    const Buffer<int> word(*device, 1);
    device->fill(word.data(), 0, sizeof(int));
    device->synchronize();
  };
  const int own = device->architecture();
  const bool has_machine_code = std::ranges::any_of(
      compiled_architectures(), [&](int built) { return built / 100 == own / 100 && built <= own; });
  std::future<void> launched = std::async(has_machine_code ? std::launch::deferred : std::launch::async, first_launch);
  if (launched.wait_for(std::chrono::seconds(1)) == std::future_status::timeout && notify)
    notify(
        fmt::format("the driver is compiling the kernels for sm_{0}, which may take a minute, once; a build with "
                    "-DCMAKE_CUDA_ARCHITECTURES={0} starts at once",
                    own / 10));
  launched.get();
  return device;
}

}  // namespace burin
