// A CPU's stand-in for a texture cache. The rays of a packet lie close together, so their samples mostly fall within
// 4×4×4 voxels. Those are gathered once, a row to each of 16 lanes, and each sample is then a few permutations of
// registers.
#pragma once

#include "cuda/field/voxel_reader.h"

namespace burin {

template <class F, class T>
class VoxelWindow {
 public:
  static constexpr int side = 4;

  /// The window lies within the grid.
  BURIN_FN VoxelWindow(const MemoryReader<T>& reader, const Int3& first) {
    const std::byte* corner = reader.data + cell_index(reader.size, first) * bytes;
    const std::int64_t row_bytes = std::int64_t{reader.size.x} * bytes;
    const std::int64_t slice_bytes = row_bytes * reader.size.y;
    BURIN_UNROLL
    for (int word = 0; word < bytes; ++word) {
      words_[word * (bytes == 2 ? 2 : 1)] = Int<F>::load_each(
          [&](int row) { return corner + row / side * slice_bytes + row % side * row_bytes + 4 * word; });
    }
    if constexpr (bytes == 2) words_[1] = ((words_[0] >> 16) & 0xFFFF) | (words_[2] << 16);
  }

  /// The run from `x` in a row, which is y + side · z.
  template <int Count>
  BURIN_FN void read(Int<F> x, Int<F> row, F (&stored)[Count]) const {
    const auto from = [&](int first) {
      const Int<F> near = select(x == 0, word(first, row), word(first + 1, row));
      return Count == 2 ? select(x == 2, word(first + 2, row), near) : near;
    };
    BURIN_UNROLL
    for (int i = 0; i < Count; ++i) {
      if constexpr (bytes == 1) stored[i] = to_float((word(0, row) >> (x << 3) >> (8 * i)) & 0xFF);
      if constexpr (bytes == 2) stored[i] = to_float((from(i / 2) >> (i == 0 ? 0 : 16)) & 0xFFFF);
      if constexpr (bytes == 4) stored[i] = as_float(from(i));
    }
  }

  /// Interpolates integers along the four edges in x of a cell, with 16-bit multiplications. The halves of `weights`
  /// are those of an edge's two voxels.
  BURIN_FN void between(Int<F> x, Int<F> y, Int<F> z, Int<F> weights, Int<F> (&edges)[4]) const {
    BURIN_UNROLL
    for (int k = 0; k < 4; ++k) {
      const Int<F> row = y + (z << 2) + (k % 2 + side * (k / 2));
      if constexpr (bytes == 1) {
        const Int<F> places = (count_from<F>(0) & 3) * 0x40004 + static_cast<int>(0x80018000);
        edges[k] = dot_halves(permute_bytes(word(0, row), places + (x | (x << 16))), weights, 0);
      } else {
        const Int<F> pair = select(x == 0, word(0, row), select(x == 1, word(1, row), word(2, row)));
        edges[k] = dot_halves(pair ^ static_cast<int>(0x80008000), weights, 0x8000 * 256);  // The halves have signs.
      }
    }
  }

 private:
  static constexpr int bytes = sizeof(T);
  static_assert(Lanes<F>::count == side * side);

  [[nodiscard]] BURIN_FN Int<F> word(int index, Int<F> row) const { return permute(words_[index], row); }

  /// Of each row: its four bytes, its three pairs of 16 bits, or its four floats.
  Int<F> words_[bytes == 2 ? 3 : bytes];
};

/// A reader for one filter whose taps all lie in a window.
template <class F, class T>
struct WindowReader {
  VoxelWindow<F, T> window;
  Vec3<Int<F>> first;

  template <class Same>
  [[nodiscard]] BURIN_FN Vec2<Int<F>> locate(const Vec3<Int<F>>& voxel) const {
    return {voxel.x - first.x, voxel.y - first.y + ((voxel.z - first.z) << 2)};
  }

  template <int Count>
  BURIN_FN void read(const Vec2<Int<F>>& place, F (&stored)[Count], int dy, int dz) const {
    window.read(place.x, place.y + (dy + VoxelWindow<F, T>::side * dz), stored);
  }
};

/// Calls a filter of 3×3×3 taps from `first` with a WindowReader, if they fit into one.
template <class F, class T, class Filter>
BURIN_FN auto through_window(const MemoryReader<T>& reader, const Vec3<Int<F>>& first, const Filter& filter) {
  const Int3 low = min_each(Int3{min_lane(first.x), min_lane(first.y), min_lane(first.z)}, reader.size - Int3{4, 4, 4});
  if (min(low.x, min(low.y, low.z)) < 0 || any_lane(max(max(first.x - low.x, first.y - low.y), first.z - low.z) > 1))
    return filter(reader);
  return filter(WindowReader<F, T>{{reader, low}, {low.x, low.y, low.z}});
}

}  // namespace burin
