// The runtime's calls for devices, linear memory, streams and events.
#include <chrono>
#include <cstring>
#include <optional>
#include <set>
#include <vector>

#include "tests/standin/gpu.h"

using namespace burin::standin;

struct CUevent_st {
  cudaStream_t stream = nullptr;
  bool recorded = false;
  std::optional<std::chrono::steady_clock::time_point> time;
};

namespace {

std::set<const void*> pinned_blocks;

template <class T>
cudaError_t answer(const char* name, T* to, T value) {
  return call(name, [&] {
    *to = value;
    return cudaSuccess;
  });
}

cudaError_t copy_rows(void* to, std::size_t to_pitch, const void* from, std::size_t from_pitch, std::size_t width,
                      std::size_t rows, cudaMemcpyKind kind, cudaStream_t stream) {
  if (width > to_pitch || width > from_pitch) return cudaErrorInvalidPitchValue;
  if (width == 0 || rows == 0) return cudaSuccess;
  const std::size_t from_bytes = (rows - 1) * from_pitch + width;
  const bool from_device = kind == cudaMemcpyDeviceToHost || kind == cudaMemcpyDeviceToDevice;
  const bool to_device = kind == cudaMemcpyHostToDevice || kind == cudaMemcpyDeviceToDevice;
  if (in_arena(from) != from_device || in_arena(to) != to_device) return cudaErrorInvalidMemcpyDirection;
  if ((from_device && !is_device(from, from_bytes)) || (to_device && !is_device(to, (rows - 1) * to_pitch + width)))
    return cudaErrorInvalidValue;

  ++counts().submissions;
  // Pageable memory is staged on its way in, and waited for on its way out.
  const auto* source = static_cast<const std::byte*>(from);
  const std::vector<std::byte> staged(source, source + (from_device ? 0 : from_bytes));
  const cudaError_t status = enqueue(stream, [=] {
    for (std::size_t row = 0; row < rows; ++row) {
      std::memcpy(static_cast<std::byte*>(to) + row * to_pitch,
                  (from_device ? source : staged.data()) + row * from_pitch, width);
    }
  });
  if (to_device || status != cudaSuccess) return status;
  counts().bytes_to_host += width * rows;
  return pinned_blocks.contains(to) ? cudaSuccess : finish(stream);
}

}  // namespace

cudaError_t cudaGetLastError() { return take_last_error(); }
const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorMemoryAllocation ? "out of memory" : "the stand-in refuses";
}
cudaError_t cudaDriverGetVersion(int* version) { return answer(__func__, version, CUDART_VERSION); }
cudaError_t cudaGetDeviceCount(int* count) { return answer(__func__, count, 1); }
cudaError_t cudaGetDevice(int* device) { return answer(__func__, device, 0); }

cudaError_t cudaSetDevice(int device) {
  return call(__func__, [&] { return (has_device() = device == 0) ? cudaSuccess : cudaErrorInvalidDevice; });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  cudaDeviceProp own{.name = "stand-in, not a GPU", .totalGlobalMem = settings().memory};
  own.major = settings().architecture / 10;
  own.minor = settings().architecture % 10;
  return answer("cudaGetDeviceProperties", properties, own);
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*device*/) {
  const bool known = attribute >= cudaDevAttrMaxTexture3DWidth && attribute <= cudaDevAttrMaxTexture3DDepth;
  return known ? answer(__func__, value, settings().texture_side) : cudaErrorInvalidValue;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = settings().memory;
  return answer(__func__, free, *total - std::min(bytes_in_use(), *total));
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  return call(__func__, [&] {
    *memory = allocate(bytes);
    if (*memory == nullptr) return cudaErrorMemoryAllocation;
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaFree(void* memory) {
  return call(__func__, [&] {
    finish_all();
    if (memory == nullptr) return cudaSuccess;
    if (!release(memory)) return cudaErrorInvalidValue;
    --counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  return call(__func__, [&] {
    pinned_blocks.insert(*memory = operator new(bytes));
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaFreeHost(void* memory) {
  return call(__func__, [&] {
    finish_all();
    counts().live_objects -= static_cast<int>(pinned_blocks.erase(memory));
    operator delete(memory);
    return cudaSuccess;
  });
}

cudaError_t cudaMemsetAsync(void* memory, int byte, std::size_t bytes, cudaStream_t stream) {
  return call(__func__, [&] {
    ++counts().submissions;
    return is_device(memory, bytes) ? enqueue(stream, [=] { std::memset(memory, byte, bytes); })
                                    : cudaErrorInvalidValue;
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind, cudaStream_t stream) {
  return call(__func__, [&] { return copy_rows(to, bytes, from, bytes, bytes, 1, kind, stream); });
}

cudaError_t cudaMemcpy2DAsync(void* to, std::size_t to_pitch, const void* from, std::size_t from_pitch,
                              std::size_t width, std::size_t rows, cudaMemcpyKind kind, cudaStream_t stream) {
  return call(__func__, [&] { return copy_rows(to, to_pitch, from, from_pitch, width, rows, kind, stream); });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  return call(__func__, [&] {
    *stream = make_stream();
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return call(__func__, [&] {
    const cudaError_t status = destroy_stream(stream);
    if (status == cudaSuccess) --counts().live_objects;
    return status;
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return call(__func__, [&] { return finish(stream); });
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  return call(__func__, [&] {
    *event = new CUevent_st;
    ++counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return call(__func__, [&] {
    finish_all();
    delete event;
    --counts().live_objects;
    return cudaSuccess;
  });
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return call(__func__, [&] {
    *event = {stream, true, {}};
    return enqueue(stream, [event] {
      event->time = std::chrono::steady_clock::now();
      counts().between_events.emplace_back();
    });
  });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return call(__func__, [&] { return finish(event->stream); });
}

cudaError_t cudaEventElapsedTime(float* ms, cudaEvent_t start, cudaEvent_t end) {
  return call("cudaEventElapsedTime", [&] {
    if (!start->recorded || !end->recorded) return cudaErrorInvalidResourceHandle;
    if (!start->time || !end->time) return cudaErrorNotReady;
    *ms = std::chrono::duration<float, std::milli>(*end->time - *start->time).count();
    return cudaSuccess;
  });
}
