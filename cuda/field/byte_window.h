// The window of voxel_window.h for packets too narrow to hold a row in each lane. A slice of 4×4 bytes fills the table
// of one byte shuffle, which then fetches a cell's face for every lane.
#pragma once

#include "cuda/field/voxel_reader.h"

namespace burin {

template <class F>
class ByteWindow {
 public:
  static constexpr int side = 4;

  /// The window lies within the grid.
  BURIN_FN ByteWindow(const MemoryReader<std::uint8_t>& reader, const Int3& first) {
    BURIN_UNROLL
    for (int z = 0; z < side; ++z)
      slices_[z] = Int<F>::load_four(reader.data + cell_index(reader.size, first + Int3{0, 0, z}), reader.size.x);
  }

  /// Interpolates along the four edges in x of a cell. See VoxelWindow.
  BURIN_FN void between(Int<F> x, Int<F> y, Int<F> z, Int<F> weights, Int<F> (&edges)[4]) const {
    // The even bytes of a face are its first edge, and the odd ones its second.
    const Int<F> places = permute_bytes(x + (y << 2), (count_from<F>(0) & 3) * 0x04040404) + 0x05010400;
    const auto in_slice = [&](int index) { return permute_bytes(slices_[index], places); };
    BURIN_UNROLL
    for (int dz = 0; dz < 2; ++dz) {
      const Int<F> face = select(z == 0, in_slice(dz), select(z == 1, in_slice(dz + 1), in_slice(dz + 2)));
      edges[2 * dz] = dot_halves(face & 0x00FF00FF, weights, 0);
      edges[2 * dz + 1] = dot_halves((face >> 8) & 0x00FF00FF, weights, 0);
    }
  }

 private:
  Int<F> slices_[side];  ///< Every four lanes hold the same rows.
};

}  // namespace burin
