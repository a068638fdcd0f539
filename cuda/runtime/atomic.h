// Relaxed atomics on plain ints. The end of a launch is the only ordering that kernels may rely on.
#pragma once

#include <atomic>

#include "cuda/math/portable.h"

namespace burin {

/// Returns the old value.
BURIN_FN int atomic_add(int& target, int value) {
#ifdef BURIN_ON_GPU
  return atomicAdd(&target, value);
#else
  return std::atomic_ref(target).fetch_add(value, std::memory_order_relaxed);
#endif
}

/// Returns the old value.
BURIN_FN int atomic_exchange(int& target, int value) {
#ifdef BURIN_ON_GPU
  return atomicExch(&target, value);
#else
  return std::atomic_ref(target).exchange(value, std::memory_order_relaxed);
#endif
}

BURIN_FN void atomic_max(int& target, int value) {
#ifdef BURIN_ON_GPU
  atomicMax(&target, value);
#else
  const std::atomic_ref shared(target);
  int seen = shared.load(std::memory_order_relaxed);
  while (seen < value && !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
#endif
}

}  // namespace burin
