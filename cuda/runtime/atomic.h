// Relaxed atomics on plain ints. The end of a launch, and arrives_last(), are the only orderings that kernels may rely
// on.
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

/// Returns the old value.
BURIN_FN int atomic_min(int& target, int value) {
#ifdef BURIN_ON_GPU
  return atomicMin(&target, value);
#else
  const std::atomic_ref shared(target);
  int seen = shared.load(std::memory_order_relaxed);
  while (seen > value && !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
  return seen;
#endif
}

/// Counts one of `expected` threads. The last of them sees all that the others wrote atomically.
BURIN_FN bool arrives_last(int& arrived, int expected) {
#ifdef BURIN_ON_GPU
  __threadfence();
  const int before = atomicAdd(&arrived, 1);
  __threadfence();
#else
  const int before = std::atomic_ref(arrived).fetch_add(1, std::memory_order_acq_rel);
#endif
  return before + 1 == expected;
}

/// Reads an int that other threads may be changing atomically.
BURIN_FN int atomic_load(int& source) {
#ifdef BURIN_ON_GPU
  return *static_cast<volatile int*>(&source);
#else
  return std::atomic_ref(source).load(std::memory_order_relaxed);
#endif
}

}  // namespace burin
