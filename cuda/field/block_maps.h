// Makes the min/max grid and the distance map of minmax_grid.h.
#pragma once

#include "cuda/field/grid_rows.h"
#include "cuda/field/minmax_grid.h"
#include "cuda/field/value_range.h"

namespace burin {

struct BuildMinMax {
  static constexpr const char* name = "build_minmax";
  VoxelView voxels;
  MinMaxGrid ranges;

  BURIN_FN void operator()(Int3 block) const {
    const Int3 first = block * block_cells;
    const Int3 last = min_each(first + Int3{1, 1, 1} * block_cells, voxels.size - Int3{1, 1, 1});
    const Float2 range = value_range<block_cells + 1>(voxels, first, last);
    ranges.low[cell_index(ranges.size, block)] = range.x;
    ranges.high[cell_index(ranges.size, block)] = range.y;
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
