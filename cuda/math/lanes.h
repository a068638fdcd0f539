// The lane vocabulary, for one lane.
//
// A packet kernel is a template over a lane type F. With F = float it is a CUDA thread, or a scalar
// loop. With the Floats of packet.h it handles several neighbouring pixels at once. So it uses masks
// and select() in place of branches, and any_lane() to leave a loop.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "cuda/math/portable.h"

namespace burin {

template <class F>
struct Lanes {
  using Int = typename F::Int;
  using Mask = typename F::Mask;
  using Offset = typename F::Int;  ///< Gathers read it as unsigned, so packets reach 2³² items.
  static constexpr int count = F::count;
};

template <>
struct Lanes<float> {
  using Int = int;
  using Mask = bool;
  using Offset = std::int64_t;
  static constexpr int count = 1;
};

template <class F>
using Int = typename Lanes<F>::Int;
template <class F>
using Mask = typename Lanes<F>::Mask;
template <class F>
using Offset = typename Lanes<F>::Offset;

template <class T>
concept Scalar = std::is_arithmetic_v<T>;

inline constexpr float pi = 3.14159265F;

template <Scalar T>
BURIN_FN T select(bool mask, T yes, T no) {
  return mask ? yes : no;
}
template <Scalar T>
BURIN_FN T min(T a, T b) {
  return a < b ? a : b;
}
template <Scalar T>
BURIN_FN T max(T a, T b) {
  return a > b ? a : b;
}
BURIN_FN float abs(float x) { return ::fabsf(x); }
BURIN_FN double abs(double x) { return ::fabs(x); }
BURIN_FN float sqrt(float x) { return ::sqrtf(x); }
BURIN_FN double sqrt(double x) { return ::sqrt(x); }

BURIN_FN bool any_lane(bool mask) { return mask; }
BURIN_FN int min_lane(int x) { return x; }

/// Rounds toward zero.
BURIN_FN int to_int(float x) { return static_cast<int>(x); }
BURIN_FN float to_float(int x) { return static_cast<float>(x); }

BURIN_FN float gather(const float* base, std::int64_t index) { return base[index]; }
BURIN_FN int gather(const int* base, std::int64_t index) { return base[index]; }

/// For indices that rise from lane to lane, by one at most. A packet may read as many items as it has lanes.
BURIN_FN float gather_run(const float* base, int index) { return base[index]; }

/// Both members of a struct of a float and an int.
template <class Pair>
BURIN_FN void gather_pair(const Pair* base, std::int64_t index, float& first, int& second) {
  const auto [own_first, own_second] = base[index];
  first = own_first;
  second = own_second;
}

/// The four bytes from an item on, the first one lowest.
template <class T>
BURIN_FN int gather_word(const T* base, std::int64_t index) {
  int word = 0;
  memcpy(&word, base + index, sizeof word);
  return word;
}

/// Lane i holds first + i.
template <class F>
BURIN_FN Int<F> count_from(int first) {
  if constexpr (Lanes<F>::count == 1) {
    return first;
  } else {
    return F::Int::iota() + first;
  }
}

/// Consecutive values, one to a lane.
template <class F, class T>
BURIN_FN auto load_lanes(const T* from) {
  if constexpr (Lanes<F>::count == 1) {
    return *from;
  } else {
    return std::conditional_t<std::is_same_v<T, int>, Int<F>, F>::load(from);
  }
}
BURIN_FN void store_lanes(float value, float* to) { *to = value; }
BURIN_FN void store_lanes(int value, int* to) { *to = value; }

/// Each lane's two values lie side by side.
template <Scalar T>
BURIN_FN void store_interleaved(T even, T odd, T* to) {
  to[0] = even;
  to[1] = odd;
}

/// A NaN becomes `low`.
template <class T>
BURIN_FN T clamp(T x, std::type_identity_t<T> low, std::type_identity_t<T> high) {
  return min(max(x, low), high);
}

template <class F>
BURIN_FN F saturate(F x) {
  return clamp(x, 0.0F, 1.0F);
}

template <class F>
BURIN_FN F square(F x) {
  return x * x;
}

template <class A, class B, class T>
BURIN_FN auto mix(const A& from, const B& to, const T& t) {
  return from + (to - from) * t;
}

/// Rises from 0 at `low` to 1 at `high`, flat at both ends.
template <class F>
BURIN_FN F smoothstep(std::type_identity_t<F> low, std::type_identity_t<F> high, F x) {
  const F t = saturate((x - low) / (high - low));
  return t * t * (3.0F - 2.0F * t);
}

BURIN_FN int divide_up(int count, int size) { return (count + size - 1) / size; }

}  // namespace burin
