// A CPU's stand-in for a texture cache. The rays of a packet lie close together, so their samples mostly fall within
// 4×4×4 voxels. Those are gathered once, a row to a lane, and each sample is then a few permutations of registers.
#pragma once

#include "cuda/field/voxel_reader.h"

namespace burin {

template <class F, class T>
class VoxelWindow {
 public:
  static constexpr int side = 4;

  /// `first` is the same in all lanes, and the window lies within the grid.
  BURIN_FN VoxelWindow(const MemoryReader<T>& reader, const Vec3<Int<F>>& first) {
    BURIN_UNROLL
    for (int part = 0; part < parts; ++part) {
      const Int<F> row = count_from<F>(part * Lanes<F>::count);
      const Int<F> index = reader.template locate<F>({first.x, first.y + (row & (side - 1)), first.z + (row >> 2)});
      BURIN_UNROLL
      for (int word = 0; word < bytes; ++word)
        words_[word * (bytes == 2 ? 2 : 1)][part] =
            gather_word(reader.data + std::ptrdiff_t{4} * word, index << (bytes / 2));
      if constexpr (bytes == 2) words_[1][part] = ((words_[0][part] >> 16) & 0xFFFF) | (words_[2][part] << 16);
    }
  }

  /// The voxels at `x` and after it in a row, which is y + side · z.
  BURIN_FN void read(Int<F> x, Int<F> row, F (&stored)[2]) const {
    const auto from = [&](int first) {
      return select(x == 0, word(first, row), select(x == 1, word(first + 1, row), word(first + 2, row)));
    };
    if constexpr (bytes == 4) {
      stored[0] = as_float(from(0));
      stored[1] = as_float(from(1));
    } else {
      constexpr int mask = (1 << (8 * bytes)) - 1;
      Int<F> pair;
      if constexpr (bytes == 1) pair = word(0, row) >> (x << 3);
      if constexpr (bytes == 2) pair = from(0);
      stored[0] = to_float(pair & mask);
      stored[1] = to_float((pair >> (8 * bytes)) & mask);
    }
  }

 private:
  static constexpr int bytes = sizeof(T);
  static constexpr int parts = side * side / Lanes<F>::count;
  static_assert(parts <= 2);

  [[nodiscard]] BURIN_FN Int<F> word(int index, Int<F> row) const {
    if constexpr (parts == 1) return permute(words_[index][0], row);
    const Int<F> lane = row & (Lanes<F>::count - 1);
    return select(row < Lanes<F>::count, permute(words_[index][0], lane), permute(words_[index][parts - 1], lane));
  }

  /// Of each row: its four bytes, its three pairs of 16 bits, or its four floats.
  Int<F> words_[bytes == 2 ? 3 : bytes][parts];
};

}  // namespace burin
