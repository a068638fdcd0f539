// Makes the min/max grid and the distance map of minmax_grid.h.
#pragma once

#include "cuda/field/grid_rows.h"
#include "cuda/field/minmax_grid.h"
#include "cuda/field/stored_voxel.h"

namespace burin {

struct BuildMinMax {
  static constexpr const char* name = "build_minmax";
  VoxelView voxels;
  MinMaxGrid ranges;

  BURIN_FN void operator()(Int3 block) const {
    const Int3 first = block * block_cells;
    const Int3 last = min_each(first + Int3{1, 1, 1} * block_cells, voxels.size - Int3{1, 1, 1});
    const Float2 range = range_of_stored(
        voxels, with_reader(voxels, [&](const auto& reader) { return stored_range(reader, first, last); }));
    ranges.low[cell_index(ranges.size, block)] = range.x;
    ranges.high[cell_index(ranges.size, block)] = range.y;
  }

 private:
  /// Each column along x keeps its own bounds, so a CPU takes a row in one step. Columns past `last` are dropped.
  template <class Reader>
  [[nodiscard]] BURIN_FN static Float2 stored_range(const Reader& reader, const Int3& first, const Int3& last) {
    constexpr int columns = 2 * block_cells;
    static_assert(columns * sizeof(float) <= voxel_slack);
    using Stored = decltype(stored_voxel(reader, first, 0));
    Stored low[columns];
    Stored high[columns];
    BURIN_VECTORISE
    for (int i = 0; i < columns; ++i) low[i] = high[i] = stored_voxel(reader, first, i);
    for (int z = first.z; z <= last.z; ++z) {
      for (int y = first.y; y <= last.y; ++y) {
        BURIN_VECTORISE
        for (int i = 0; i < columns; ++i) {
          const Stored stored = stored_voxel(reader, {first.x, y, z}, i);
          low[i] = min(low[i], stored);
          high[i] = max(high[i], stored);
        }
      }
    }
    Stored least = low[0];
    Stored most = high[0];
    BURIN_UNROLL
    for (int i = 1; i <= block_cells; ++i) {
      least = first.x + i <= last.x ? min(least, low[i]) : least;
      most = first.x + i <= last.x ? max(most, high[i]) : most;
    }
    return {static_cast<float>(least), static_cast<float>(most)};
  }
};

/// One axis of the Chebyshev distance transform, which is separable. It runs over rows_of(size).
struct ChebyshevDistance {
  static constexpr const char* name = "chebyshev_distance";
  const int* from;
  int* to;
  Int3 size;
  Int3 along;  ///< A unit step on the axis.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int3 block = first_cell(row, size);
    const auto at = [&](int steps) { return load_cells<F>(from, size, block + along * steps); };
    Int<F> best = at(0);
    for (int i = 1; any_lane(best > i); ++i) best = min(best, max(Int<F>(i), min(at(-i), at(i))));
    store_cells<F>(best, to + cell_index(size, block), size.x - block.x);
  }
};

}  // namespace burin
