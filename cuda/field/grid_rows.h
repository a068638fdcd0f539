// Lets a kernel of rows run over a 3D grid, so that a CPU takes a packet of cells at once. The launch has the grid's
// slices one below the other. Unlike an image, a grid is not padded, so the packets at a row's end take more care.
#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

#include "cuda/runtime/voxel_view.h"
#include "cuda/runtime/work.h"

namespace burin {

inline Extent rows_of(const Int3& size) { return {size.x, size.y * size.z}; }

/// The cell of a packet's first lane, in a launch over rows_of(size).
template <class F>
BURIN_FN Int3 first_cell(Row<F> row, const Int3& size) {
  return {row.x, row.y % size.y, row.y / size.y};
}

/// Consecutive floats or ints, one to a lane.
template <class F, class T>
BURIN_FN auto load_packet(const T* from) {
  if constexpr (Lanes<F>::count == 1) {
    return *from;
  } else {
    std::conditional_t<std::is_same_v<T, float>, F, Int<F>> lanes{};
    memcpy(static_cast<void*>(&lanes), from, sizeof lanes);
    return lanes;
  }
}

/// The cells from `first` on along x, clamped to the grid.
template <class F, class T>
BURIN_FN auto load_cells(const T* grid, const Int3& size, const Int3& first) {
  const T* line = grid + cell_index(size, {0, clamp(first.y, 0, size.y - 1), clamp(first.z, 0, size.z - 1)});
  if (Lanes<F>::count > 1 && first.x >= 0 && first.x + Lanes<F>::count <= size.x) return load_packet<F>(line + first.x);
  return gather(line, clamp(count_from<F>(first.x), 0, size.x - 1));
}

/// Stores a packet, or only its first `room` lanes.
template <class F, class Packet, class T>
BURIN_FN void store_cells(const Packet& packet, T* to, int room) {
  constexpr int count = Lanes<F>::count;
  std::conditional_t<std::is_same_v<T, float>, float, int> lanes[count];
  store_lanes(packet, lanes);
  if (count == 1 || room >= count) {
    BURIN_VECTORISE
    for (int i = 0; i < count; ++i) to[i] = static_cast<T>(lanes[i]);
  } else {
    for (int i = 0; i < room; ++i) to[i] = static_cast<T>(lanes[i]);
  }
}

}  // namespace burin
