#pragma once

#include <bit>
#include <cstdint>

#include "cuda/math/portable.h"

namespace burin {

using Bits = std::uint32_t;

BURIN_FN int count_bits(Bits bits) {
#ifdef __CUDA_ARCH__
  return __popc(bits);
#else
  return std::popcount(bits);
#endif
}

/// The position of the lowest bit that is set. There must be one.
BURIN_FN int lowest_bit(Bits bits) {
#ifdef __CUDA_ARCH__
  return __ffs(static_cast<int>(bits)) - 1;
#else
  return std::countr_zero(bits);
#endif
}

/// The lowest `count` bits, for any count.
BURIN_FN Bits low_bits(int count) { return count <= 0 ? 0 : (count >= 32 ? ~Bits{0} : (Bits{1} << count) - 1); }

}  // namespace burin
