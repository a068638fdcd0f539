// The least and the greatest value in a box of voxels.
#pragma once

#include "cuda/field/stored_voxel.h"

namespace burin {

/// A CPU takes this many voxels of a row in one step.
inline constexpr int range_columns = 8;
static_assert(range_columns * sizeof(float) <= voxel_slack);

/// The range of the stored numbers in the first `Width` columns of a box. Each column along x keeps its own bounds,
/// and those past `last` are dropped at the end.
template <int Width, class Reader>
BURIN_FN Float2 stored_range(const Reader& reader, const Int3& first, const Int3& last) {
  static_assert(Width <= range_columns);
  using Stored = decltype(stored_voxel(reader, first, 0));
  Stored low[range_columns];
  Stored high[range_columns];
  BURIN_VECTORISE
  for (int i = 0; i < range_columns; ++i) low[i] = high[i] = stored_voxel(reader, first, i);
  for (int z = first.z; z <= last.z; ++z) {
    for (int y = first.y; y <= last.y; ++y) {
      BURIN_VECTORISE
      for (int i = 0; i < range_columns; ++i) {
        const Stored stored = stored_voxel(reader, {first.x, y, z}, i);
        low[i] = min(low[i], stored);
        high[i] = max(high[i], stored);
      }
    }
  }
  Stored least = low[0];
  Stored most = high[0];
  BURIN_UNROLL
  for (int i = 1; i < Width; ++i) {
    least = first.x + i <= last.x ? min(least, low[i]) : least;
    most = first.x + i <= last.x ? max(most, high[i]) : most;
  }
  return {static_cast<float>(least), static_cast<float>(most)};
}

/// Bounds on the values of a box of voxels, ends included. It is read in slabs `Width` voxels wide, so a caller that
/// knows the box's width spares a GPU the other reads.
template <int Width = range_columns>
BURIN_FN Float2 value_range(const VoxelView& voxels, const Int3& first, const Int3& last) {
  const Float2 stored = with_reader(voxels, [&](const auto& reader) {
    Float2 range{3.4e38F, -3.4e38F};
    for (int x = first.x; x <= last.x; x += Width) {
      const Float2 slab = stored_range<Width>(reader, {x, first.y, first.z}, last);
      range = {min(range.x, slab.x), max(range.y, slab.y)};
    }
    return range;
  });
  const float a = stored.x * voxels.scale + voxels.offset;
  const float b = stored.y * voxels.scale + voxels.offset;
  const float rounding = 1e-6F * (abs(a) + abs(b) + abs(voxels.offset));
  return {min(a, b) - rounding, max(a, b) + rounding};
}

}  // namespace burin
