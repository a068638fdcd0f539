#include "cuda/runtime/cuda_device.h"

#include <burin/error.h>
#include <fmt/core.h>
#include <nvtx3/nvToolsExt.h>

#include <utility>

#include "cuda/runtime/cuda_check.h"
#include "cuda/runtime/cuda_voxels.h"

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
    check_cuda(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "making a stream");
  }

  ~CudaDevice() override {
    for (cudaEvent_t event : events_) cudaEventDestroy(event);
    cudaStreamDestroy(stream_);
  }

  [[nodiscard]] cudaStream_t stream() const { return stream_; }
  [[nodiscard]] Backend backend() const override { return Backend::cuda; }
  [[nodiscard]] std::string description() const override { return description_; }

  [[nodiscard]] void* allocate(std::size_t bytes) override {
    void* memory = nullptr;
    check_cuda(cudaMalloc(&memory, bytes), fmt::format("allocating {} MiB on the GPU", bytes >> 20U).c_str());
    return memory;
  }

  // cudaFree() waits for the kernels that may still use the memory.
  void release(void* memory) noexcept override { cudaFree(memory); }

  void fill(void* memory, int byte, std::size_t bytes) override {
    check_cuda(cudaMemsetAsync(memory, byte, bytes, stream_), "clearing a buffer");
  }

  // The runtime stages pageable memory before it returns, so the caller may reuse `from`.
  void upload(void* to, const void* from, std::size_t bytes) override {
    check_cuda(cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, stream_), "copying to the GPU");
  }

  void download(void* to, const void* from, std::size_t bytes) override {
    check_cuda(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToHost, stream_), "copying from the GPU");
    synchronize();
  }

  void download_rows(void* to, const void* from, std::size_t row_bytes, std::size_t pitch, int rows) override {
    check_cuda(cudaMemcpy2DAsync(to, row_bytes, from, pitch, row_bytes, rows, cudaMemcpyDeviceToHost, stream_),
               "copying a picture from the GPU");
    synchronize();
  }

  void synchronize() override { check_cuda(cudaStreamSynchronize(stream_), "waiting for the GPU"); }

  [[nodiscard]] PlacedVoxels place(const PlacedVoxels& on_host) override {
    return place_in_texture(on_host.view, gpu_, stream_);
  }

  // Events are kept between frames, and read only when the times are asked for.
  void begin_launch(const char* name, const Extent& extent) override {
    if (profiling()) {
      while (events_.size() < 2 * times_.size() + 2) {
        cudaEvent_t event = nullptr;
        check_cuda(cudaEventCreate(&event), "making a timer");
        events_.push_back(event);
      }
      check_cuda(cudaEventRecord(events_[2 * times_.size()], stream_), "starting a timer");
      times_.push_back({name, 0, 0, extent.count == nullptr ? std::int64_t{extent.x} * extent.y * extent.z : 0});
    }
    nvtxRangePushA(name);
  }

  void end_launch() noexcept override {
    nvtxRangePop();
    if (profiling() && timer_status_ == cudaSuccess)
      timer_status_ = cudaEventRecord(events_[2 * times_.size() - 1], stream_);
  }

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
  [[nodiscard]] double between(std::size_t from, std::size_t to) const {
    float ms = 0;
    check_cuda(cudaEventElapsedTime(&ms, events_[from], events_[to]), "reading a timer");
    return ms;
  }

  int gpu_ = 0;
  std::string description_;
  cudaStream_t stream_ = nullptr;
  cudaError_t timer_status_ = cudaSuccess;
  std::vector<cudaEvent_t> events_;
  std::vector<LaunchTime> times_;
};

}  // namespace

CUstream_st* stream_of(Device& cuda_device) { return static_cast<CudaDevice&>(cuda_device).stream(); }

std::unique_ptr<Device> open_cuda_device() {
  auto device = std::make_unique<CudaDevice>();
  run_on_gpu(device->stream(), {}, NoOp{});
  device->synchronize();
  return device;
}

}  // namespace burin
