// A stand-in for the CUDA runtime. It is slow, and as strict as the runtime's documentation allows:
//
// - Work is queued, and runs only when something waits for it.
// - Device memory starts as rubbish, and the host faults if it touches it.
// - Kernels are nvcc's own PTX, which ptx/ executes. Warps run in a shuffled order, and each load and store is checked.
// - Any call can be made to fail.
//
// BURIN_STANDIN_FAIL=NAME makes every call of that name fail, and BURIN_STANDIN_WATCHDOG=N stops the Nth kernel. With
// BURIN_STANDIN_REPORT set, a program prints its counts of calls as it ends, and the kernels that it has not run.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace burin::standin {

/// What tests may set and read.
struct Settings {
  std::size_t memory = std::size_t{2} << 30U;
  int texture_side = 2048;
  unsigned seed = 1;
  long fail_after = -1;  ///< This many more calls succeed, and then one fails.
  std::string failing;   ///< The name of a call that always fails.
  long watchdog = -1;    ///< This many more kernels run, and then one is stopped.
  int architecture = 75;
  int compile_ms = 0;            ///< The next launch takes so long.
  bool rounds_filtered = false;  ///< A filtered 16-bit read is rounded to a whole stored value.
};

/// What kernels have executed. Instructions are those of the PTX.
struct Work {
  std::int64_t warp_instructions = 0, thread_instructions = 0;
  std::int64_t serial_instructions = 0;  ///< Those of each launch's longest warp.
  std::int64_t loads = 0;                ///< Warp instructions that read global memory or a texture.
  std::int64_t bytes = 0;                ///< That threads asked to read or write there.

  Work& operator+=(const Work& other);
};

struct Counts {
  std::map<std::string, int> calls;
  int waits = 0;         ///< The times that the host waited for work in the queue.
  int live_objects = 0;  ///< Allocations, arrays, textures, streams, events and resources.
  std::size_t bytes_to_host = 0;
  std::int64_t submissions = 0;             ///< Launches, fills and copies, also those in a graph.
  std::vector<Work> between_events = {{}};  ///< Each event that is reached starts another.
};

Settings& settings();
Counts& counts();

// The device's side.

enum class Access : std::uint8_t { read, write, atomic };
/// Returns the number of a launch's first thread.
std::uint32_t begin_launch(std::size_t threads);
/// Throws unless that thread may access the address so.
std::byte* touch(std::uint64_t address, std::size_t bytes, Access access, std::uint32_t thread);
float fetch(cudaTextureObject_t texture, float x, float y, float z, bool as_float);

// What the stand-in's own files share.

/// The body of a runtime call: it is counted, may be made to fail, and leaves its error for cudaGetLastError().
cudaError_t call(const char* name, const std::function<cudaError_t()>& body);
cudaError_t take_last_error();
/// Ends the kernel's launch with an error, which stays until reset().
void fault(const std::string& what, cudaError_t code = cudaErrorIllegalAddress);
/// The first fault since reset().
const std::string& first_fault();
void reset();

cudaError_t enqueue(cudaStream_t stream, std::function<void()> work);
/// Runs a stream's queue.
cudaError_t finish(cudaStream_t stream);
cudaError_t finish_all();
[[nodiscard]] bool any_queued();
cudaStream_t make_stream();
cudaError_t destroy_stream(cudaStream_t stream);

[[nodiscard]] std::vector<std::string> kernels_not_run();
/// Whether the calling thread has chosen its GPU.
bool& has_device();

void* allocate(std::size_t bytes);
bool release(void* memory);
[[nodiscard]] std::size_t bytes_in_use();
void count_in_use(std::ptrdiff_t bytes);
[[nodiscard]] bool in_arena(const void* address);
/// Whether all of it lies within one allocation.
[[nodiscard]] bool is_device(const void* address, std::size_t bytes);
/// Makes device memory readable, or unreadable again.
void expose(bool readable);

void mark_allocated(const void* address, std::size_t bytes, bool allocated);
inline constexpr std::size_t arena_bytes = std::size_t{8} << 30U;
[[nodiscard]] std::byte* arena();

}  // namespace burin::standin
