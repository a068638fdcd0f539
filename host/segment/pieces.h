#pragma once

#include "host/segment/voxel_mask.h"

namespace burin {

/// The connected components of a mask. Voxels are connected through their faces.
struct Pieces {
  explicit Pieces(const VoxelMask& mask);

  /// The piece that has a voxel, or -1.
  [[nodiscard]] int at(const Int3& voxel) const;
  /// The pieces for which `chosen` is set.
  [[nodiscard]] Runs united(const std::vector<bool>& chosen) const;
  /// Each by itself, the largest first.
  [[nodiscard]] std::vector<Runs> split() const;

  Runs runs;
  std::vector<int> piece_of_run;   ///< Pieces are numbered by their first voxels.
  std::vector<std::size_t> sizes;  ///< In voxels.
};

/// Adds the hollows that do not reach the end of the grid.
[[nodiscard]] VoxelMask with_holes_filled(const VoxelMask& mask);

}  // namespace burin
