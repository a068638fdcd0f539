// Sets of voxels, with one bit for each. A kernel has a thread for each word of 32 voxels along x.
#pragma once

#include "cuda/math/bits.h"
#include "cuda/runtime/voxel_view.h"

namespace burin {

/// A step to one of the six neighbours: along +x, +y, +z, -x, -y or -z.
BURIN_FN Int3 face_step(int side) {
  const int sign = side < 3 ? 1 : -1;
  return {side % 3 == 0 ? sign : 0, side % 3 == 1 ? sign : 0, side % 3 == 2 ? sign : 0};
}

/// One or more planes of bits. The bits past the end of a row are zero.
struct MaskView {
  Bits* words = nullptr;
  Int3 size;  ///< In voxels.

  [[nodiscard]] BURIN_FN Int3 word_grid() const { return {(size.x + 31) >> 5, size.y, size.z}; }
  [[nodiscard]] BURIN_FN int word_count() const { return static_cast<int>(cell_count(word_grid())); }
  [[nodiscard]] BURIN_FN MaskView plane(int index) const { return {words + std::int64_t{index} * word_count(), size}; }

  [[nodiscard]] BURIN_FN Int3 first_voxel(int index) const {
    const Int3 word = cell_at(word_grid(), index);
    return {word.x << 5, word.y, word.z};
  }
  /// Of the word that holds a voxel.
  [[nodiscard]] BURIN_FN int index_of(const Int3& voxel) const {
    return (voxel.z * size.y + voxel.y) * word_grid().x + (voxel.x >> 5);
  }
  /// Which bits of the word that starts at `x` are voxels.
  [[nodiscard]] BURIN_FN Bits valid(int x) const { return low_bits(size.x - x); }

  // These two read zeros beyond the grid.
  [[nodiscard]] BURIN_FN bool at(const Int3& voxel) const {
    return is_within(size, voxel) && ((words[index_of(voxel)] >> (voxel.x & 31)) & 1U) != 0;
  }
  /// The 32 voxels from any one on.
  [[nodiscard]] BURIN_FN Bits from(const Int3& voxel) const {
    if (!is_within(size, {0, voxel.y, voxel.z}) || voxel.x <= -32 || voxel.x >= size.x) return 0;
    const int index = index_of(voxel);
    const int shift = voxel.x & 31;
    const Bits low = voxel.x < 0 ? 0 : words[index] >> shift;
    return shift == 0 || voxel.x - shift + 32 >= size.x ? low : low | words[index + 1] << (32 - shift);
  }

  // These three take a cell of a grid that is 2^level times coarser. The level is at most 5.
  [[nodiscard]] BURIN_FN Bits row_in(const Int3& cell, int level, int row) const {
    const Int3 first = cell * (1 << level) + Int3{0, row & ((1 << level) - 1), row >> level};
    return is_within(size, first) ? (words[index_of(first)] >> (first.x & 31)) & low_bits(1 << level) : 0;
  }
  [[nodiscard]] BURIN_FN bool any_in(const Int3& cell, int level) const {
    for (int row = 0; row < 1 << (2 * level); ++row) {
      if (row_in(cell, level, row) != 0) return true;
    }
    return false;
  }
  [[nodiscard]] BURIN_FN int count_in(const Int3& cell, int level) const {
    int count = 0;
    for (int row = 0; row < 1 << (2 * level); ++row) count += count_bits(row_in(cell, level, row));
    return count;
  }
};

enum class SetOp : std::uint8_t { unite, intersect, subtract, complement };

/// Changes `to` by another mask, whose voxel `offset` lies on its first. `complement` makes it that of the other.
struct CombineMasks {
  static constexpr const char* name = "combine_masks";
  MaskView to, other;
  Int3 offset;
  SetOp op;

  BURIN_FN void operator()(int index) const {
    const Int3 voxel = to.first_voxel(index);
    const Bits bits = other.from(voxel + offset);
    Bits& own = to.words[index];
    switch (op) {
      case SetOp::unite: own |= bits & to.valid(voxel.x); break;
      case SetOp::intersect: own &= bits; break;
      case SetOp::subtract: own &= ~bits; break;
      case SetOp::complement: own = ~bits & to.valid(voxel.x); break;
    }
  }
};

}  // namespace burin
