// A stand-in for the CUDA runtime. It is slow, and as strict as the runtime's documentation allows:
//
// - Work is queued, and runs only when something waits for it.
// - Device memory starts as rubbish, and the host faults if it touches it.
// - Blocks and threads run in a shuffled order, and each load and store of a kernel is checked.
// - Any call can be made to fail.
//
// BURIN_STANDIN_FAIL=NAME makes every call of that name fail. With BURIN_STANDIN_REPORT set, a program
// prints its counts of calls as it ends.
#pragma once

#include <cuda_runtime_api.h>

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <string>

namespace burin::standin {

/// What tests may set and read.
struct Settings {
  std::size_t memory = std::size_t{2} << 30U;
  int texture_side = 2048;
  unsigned seed = 1;
  long fail_after = -1;  ///< This many more calls succeed, and then one fails.
  std::string failing;   ///< The name of a call that always fails.
};

struct Counts {
  std::map<std::string, int> calls;
  int waits = 0;         ///< The times that the host waited for work in the queue.
  int live_objects = 0;  ///< Allocations, arrays, textures, streams, events and resources.
  std::size_t bytes_to_host = 0;
};

Settings& settings();
Counts& counts();

// The device's side.

extern uint3 blockIdx, threadIdx;
extern dim3 blockDim, gridDim;

using Invoke = void (*)(void (*kernel)(), const void* parameters);
cudaError_t launch(const cudaLaunchConfig_t& config, const void* parameters, std::size_t bytes, void (*kernel)(),
                   Invoke invoke);
int atomic(int* target, int value, int (*combine)(int, int));
float fetch(cudaTextureObject_t texture, float x, float y, float z, std::size_t result_bytes);

// What the stand-in's own files share.

/// The body of a runtime call: it is counted, may be made to fail, and leaves its error for cudaGetLastError().
cudaError_t call(const char* name, const std::function<cudaError_t()>& body);
cudaError_t take_last_error();
/// Ends the kernel's launch with an error, which stays until reset().
void fault(const std::string& what);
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

void* allocate(std::size_t bytes);
bool release(void* memory);
[[nodiscard]] std::size_t bytes_in_use();
void count_in_use(std::ptrdiff_t bytes);
[[nodiscard]] bool in_arena(const void* address);
/// Whether all of it lies within one allocation.
[[nodiscard]] bool is_device(const void* address, std::size_t bytes);
/// Makes device memory readable, or unreadable again.
void expose(bool readable);

/// Tells the memory checks which thread runs. `parameters` is the host memory that it may read.
void begin_launch(const void* parameters, std::size_t bytes, const void* top_of_stack);
void begin_thread();
void end_launch();
void mark_allocated(const void* address, std::size_t bytes, bool allocated);
inline constexpr std::size_t arena_bytes = std::size_t{8} << 30U;
[[nodiscard]] std::byte* arena();

}  // namespace burin::standin
