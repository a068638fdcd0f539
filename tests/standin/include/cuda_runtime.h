// What nvcc and its cuda_runtime.h give to device code, for a host compiler. The types and the runtime's
// declarations are NVIDIA's own.
#pragma once

#include <bit>
#include <cstdint>
#include <tuple>

#include "tests/standin/gpu.h"

// NOLINTBEGIN(bugprone-reserved-identifier)
#undef __global__
#undef __launch_bounds__
#undef __grid_constant__
#define __global__ [[gnu::flatten]]
#define __launch_bounds__(...)
#define __grid_constant__
// NOLINTEND(bugprone-reserved-identifier)

using burin::standin::blockDim;
using burin::standin::blockIdx;
using burin::standin::gridDim;
using burin::standin::threadIdx;

inline int atomicAdd(int* target, int value) {
  return burin::standin::atomic(target, value,
                                [](int a, int b) { return static_cast<int>(static_cast<unsigned>(a) + b); });
}
inline int atomicExch(int* target, int value) {
  return burin::standin::atomic(target, value, [](int /*old*/, int b) { return b; });
}
inline int atomicMin(int* target, int value) {
  return burin::standin::atomic(target, value, [](int a, int b) { return a < b ? a : b; });
}
inline int atomicMax(int* target, int value) {
  return burin::standin::atomic(target, value, [](int a, int b) { return a > b ? a : b; });
}

template <class T>
T tex3D(cudaTextureObject_t texture, float x, float y, float z) {
  return static_cast<T>(burin::standin::fetch(texture, x, y, z, sizeof(T)));
}

template <class... Parameters, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                               Arguments&&... arguments) {
  const std::tuple<Parameters...> copied(arguments...);
  return burin::standin::launch(*config, &copied, sizeof copied, std::bit_cast<void (*)()>(kernel),
                                [](void (*function)(), const void* bytes) {
                                  std::apply(std::bit_cast<void (*)(Parameters...)>(function),
                                             *static_cast<const std::tuple<Parameters...>*>(bytes));
                                });
}
