// Randomness from integers, so that every back end and thread count draws the same picture.
#pragma once

#include <cstdint>

#include "cuda/math/portable.h"

namespace burin {

/// Multiplies and xor-shifts. It is one-to-one, so distinct inputs keep distinct hashes.
BURIN_FN std::uint32_t hash(std::uint32_t x) {
  x = (x ^ (x >> 16U)) * 0x85EBCA6BU;
  x = (x ^ (x >> 13U)) * 0xC2B2AE35U;
  return x ^ (x >> 16U);
}

BURIN_FN std::uint32_t hash(std::uint32_t a, std::uint32_t b) { return hash(hash(a + 0x9E3779B9U) + b); }

/// A hash as a number in [0, 1).
BURIN_FN float to_unit(std::uint32_t hashed) { return static_cast<float>(hashed >> 8U) * 0x1p-24F; }

}  // namespace burin
