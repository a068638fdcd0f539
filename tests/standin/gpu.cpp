// Calls and streams.
#include "tests/standin/gpu.h"

#include <algorithm>
#include <cstring>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

namespace burin::standin {

namespace {

struct State {
  State() {
    if (const char* name = std::getenv("BURIN_STANDIN_FAIL")) settings.failing = name;
    if (const char* count = std::getenv("BURIN_STANDIN_WATCHDOG")) settings.watchdog = std::stol(count);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (std::getenv("BURIN_STANDIN_REPORT") == nullptr) return;
    for (const auto& [name, count] : counts.calls) std::fprintf(stderr, "%s=%d\n", name.c_str(), count);
    for (const std::string& kernel : kernels_not_run()) std::fprintf(stderr, "not_run=%s\n", kernel.c_str());
    std::fprintf(stderr, "bytes_to_host=%zu\nlive_objects=%d\nfault=%s\n", counts.bytes_to_host, counts.live_objects,
                 fault.c_str());
  }

  std::recursive_mutex mutex;
  Settings settings;
  Counts counts;
  std::string fault;
  cudaError_t fault_code = cudaSuccess;
  std::map<cudaStream_t, std::deque<std::function<void()>>> queues{{nullptr, {}}};
  std::deque<char> stream_names;
};

State& state() {
  static State only;
  return only;
}

thread_local cudaError_t last_error = cudaSuccess;

}  // namespace

Work& Work::operator+=(const Work& other) {
  warp_instructions += other.warp_instructions;
  thread_instructions += other.thread_instructions;
  serial_instructions += other.serial_instructions;
  loads += other.loads;
  bytes += other.bytes;
  return *this;
}

bool& has_device() {
  thread_local bool chosen = false;
  return chosen;
}

Settings& settings() { return state().settings; }
Counts& counts() { return state().counts; }
const std::string& first_fault() { return state().fault; }
cudaError_t take_last_error() { return std::exchange(last_error, cudaSuccess); }

void fault(const std::string& what, cudaError_t code) {
  if (!state().fault.empty()) return;
  state().fault = what;
  state().fault_code = code;
  std::fprintf(stderr, "stand-in GPU: %s\n", what.c_str());
}

void reset() {
  state().fault.clear();
  settings() = {};
}

cudaError_t call(const char* name, const std::function<cudaError_t()>& body) {
  const std::scoped_lock lock(state().mutex);
  ++counts().calls[name];
  const bool fails = settings().fail_after-- == 0 || settings().failing == name;
  // What frees something does so even as it reports an error, as after an earlier launch's fault.
  const std::string_view text = name;
  const bool frees = text.find("Free") != std::string::npos || text.find("Destroy") != std::string::npos;
  cudaError_t status = fails && !frees ? cudaErrorUnknown : body();
  if (fails) status = cudaErrorUnknown;
  if (!first_fault().empty()) status = state().fault_code;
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

}  // namespace burin::standin
