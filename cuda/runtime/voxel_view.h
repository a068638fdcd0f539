#pragma once

#include <cstddef>
#include <cstdint>

#include "cuda/math/vec.h"

namespace burin {

/// How voxels lie in memory. Signed integers are stored with a bias, which `offset` takes off.
enum class Storage : std::uint8_t { uint8, uint16, float32 };

BURIN_FN int bytes_of(Storage storage) { return storage == Storage::uint8 ? 1 : storage == Storage::uint16 ? 2 : 4; }

/// Samplers fetch whole words around a voxel, so this many readable, finite bytes must lie before
/// and after `VoxelView::data`.
inline constexpr std::size_t voxel_slack = 64;

BURIN_FN std::size_t cell_count(const Int3& size) {
  return static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y) * static_cast<std::size_t>(size.z);
}

/// A grid of voxels, x fastest, in linear memory or in a CUDA array. Every side is at least 2.
struct VoxelView {
  const std::byte* data = nullptr;
  unsigned long long exact_texture = 0;     ///< Unfiltered; set in place of `data`. Integers read as 0 to 1.
  unsigned long long filtered_texture = 0;  ///< The same, trilinear in hardware.
  Int3 size;
  Storage storage = Storage::uint8;
  float scale = 1, offset = 0;  ///< The value is stored · scale + offset.

  /// The stored value that a texture reads as 1.
  [[nodiscard]] BURIN_FN float full() const {
    return storage == Storage::uint8 ? 255.0F : (storage == Storage::uint16 ? 65535.0F : 1.0F);
  }
  [[nodiscard]] BURIN_FN std::size_t count() const { return cell_count(size); }
  [[nodiscard]] BURIN_FN std::size_t bytes() const { return count() * static_cast<std::size_t>(bytes_of(storage)); }
};

/// The place of a cell in a grid stored x fastest.
template <class F = float>
BURIN_FN Offset<F> cell_index(const Int3& size, const Vec3<Int<F>>& cell) {
  return (Offset<F>(cell.z) * size.y + cell.y) * size.x + cell.x;
}

/// The cell at an index of a grid that is stored x fastest.
BURIN_FN Int3 cell_at(const Int3& size, int index) {
  const int row = index / size.x;
  return {index - row * size.x, row % size.y, row / size.y};
}

BURIN_FN bool is_within(const Int3& size, const Int3& cell) {
  return cell.x >= 0 && cell.y >= 0 && cell.z >= 0 && cell.x < size.x && cell.y < size.y && cell.z < size.z;
}

}  // namespace burin
