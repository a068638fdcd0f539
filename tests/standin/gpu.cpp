// Calls, streams and launches.
#include "tests/standin/gpu.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <memory>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace burin::standin {

uint3 blockIdx, threadIdx;
dim3 blockDim, gridDim;

namespace {

struct State {
  State() {
    if (const char* name = std::getenv("BURIN_STANDIN_FAIL")) settings.failing = name;
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (std::getenv("BURIN_STANDIN_REPORT") == nullptr) return;
    for (const auto& [name, count] : counts.calls) std::fprintf(stderr, "%s=%d\n", name.c_str(), count);
    std::fprintf(stderr, "bytes_to_host=%zu\nlive_objects=%d\nfault=%s\n", counts.bytes_to_host, counts.live_objects,
                 fault.c_str());
  }

  std::recursive_mutex mutex;
  Settings settings;
  Counts counts;
  std::string fault;
  std::map<cudaStream_t, std::deque<std::function<void()>>> queues{{nullptr, {}}};
  std::deque<char> stream_names;
};

State& state() {
  static State only;
  return only;
}

thread_local cudaError_t last_error = cudaSuccess;

std::vector<uint3> shuffled(const dim3& size, std::mt19937& random) {
  std::vector<uint3> places(std::size_t{size.x} * size.y * size.z);
  for (unsigned i = 0; i < places.size(); ++i) places[i] = {i % size.x, i / size.x % size.y, i / size.x / size.y};
  std::ranges::shuffle(places, random);
  return places;
}

bool within_limits(const dim3& grid, const dim3& block) {
  const std::size_t threads = std::size_t{block.x} * block.y * block.z;
  return threads >= 1 && threads <= 1024 && block.z <= 64 && std::min({grid.x, grid.y, grid.z}) >= 1 &&
         grid.x < 1U << 31U && std::max(grid.y, grid.z) <= 65535;
}

}  // namespace

Settings& settings() { return state().settings; }
Counts& counts() { return state().counts; }
const std::string& first_fault() { return state().fault; }
cudaError_t take_last_error() { return std::exchange(last_error, cudaSuccess); }

void fault(const std::string& what) {
  if (!state().fault.empty()) return;
  state().fault = what;
  std::fprintf(stderr, "stand-in GPU: %s\n", what.c_str());
}

void reset() {
  state().fault.clear();
  settings() = {};
}

cudaError_t call(const char* name, const std::function<cudaError_t()>& body) {
  const std::lock_guard lock(state().mutex);
  ++counts().calls[name];
  const bool fails = settings().fail_after-- == 0 || settings().failing == name;
  // What frees something does so even as it reports an error, as after an earlier launch's fault.
  const std::string_view text = name;
  const bool frees = text.find("Free") != std::string::npos || text.find("Destroy") != std::string::npos;
  cudaError_t status = fails && !frees ? cudaErrorUnknown : body();
  if (fails) status = cudaErrorUnknown;
  if (!first_fault().empty()) status = cudaErrorIllegalAddress;
  if (status != cudaSuccess) last_error = status;
  return status;
}

cudaStream_t make_stream() {
  auto* stream = reinterpret_cast<cudaStream_t>(&state().stream_names.emplace_back());
  state().queues[stream];
  return stream;
}

cudaError_t destroy_stream(cudaStream_t stream) {
  finish(stream);
  return stream != nullptr && state().queues.erase(stream) == 1 ? cudaSuccess : cudaErrorInvalidResourceHandle;
}

cudaError_t enqueue(cudaStream_t stream, std::function<void()> work) {
  if (!state().queues.contains(stream)) return cudaErrorInvalidResourceHandle;
  state().queues[stream].push_back(std::move(work));
  return cudaSuccess;
}

cudaError_t finish(cudaStream_t stream) {
  if (!state().queues.contains(stream)) return cudaErrorInvalidResourceHandle;
  const auto queue = std::exchange(state().queues[stream], {});
  if (queue.empty()) return cudaSuccess;
  ++counts().waits;
  expose(true);
  for (const auto& work : queue) {
    if (first_fault().empty()) work();
  }
  expose(false);
  return cudaSuccess;
}

cudaError_t finish_all() {
  for (const auto& entry : state().queues) finish(entry.first);
  return cudaSuccess;
}

bool any_queued() {
  return std::ranges::any_of(state().queues, [](const auto& entry) { return !entry.second.empty(); });
}

cudaError_t launch(const cudaLaunchConfig_t& config, const void* parameters, std::size_t bytes, void (*kernel)(),
                   Invoke invoke) {
  return call("cudaLaunchKernelEx", [&] {
    if (!within_limits(config.gridDim, config.blockDim)) return cudaErrorInvalidConfiguration;
    if (bytes > 4096) return cudaErrorInvalidValue;
    std::vector<std::max_align_t> copy(bytes / sizeof(std::max_align_t) + 1);
    std::memcpy(copy.data(), parameters, bytes);
    return enqueue(config.stream, [config, copy, bytes, kernel, invoke] {
      std::mt19937 random(settings().seed++);
      gridDim = config.gridDim;
      blockDim = config.blockDim;
      const std::vector<uint3> threads = shuffled(blockDim, random);
      const std::vector<uint3> blocks = shuffled(gridDim, random);
      begin_launch(copy.data(), bytes, __builtin_frame_address(0));
      for (const uint3& block : blocks) {
        for (const uint3& thread : threads) {
          if (!first_fault().empty()) break;
          blockIdx = block;
          threadIdx = thread;
          begin_thread();
          invoke(kernel, copy.data());
        }
      }
      end_launch();
    });
  });
}

}  // namespace burin::standin
