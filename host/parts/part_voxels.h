#pragma once

#include <memory>

#include "host/segment/voxel_mask.h"

namespace burin {

struct VoxelGrid {
  Int3 size;
  AffineMap to_world;

  [[nodiscard]] glm::dvec3 spacing() const { return column_lengths(to_world.linear); }
  [[nodiscard]] double voxel_volume() const { return abs(determinant(to_world.linear)); }
  /// To a thousandth of a voxel.
  [[nodiscard]] bool coincides(const VoxelGrid& other) const;
};

using ValueRange = std::array<double, 2>;

/// One part's voxels, and what follows from them alone. It has at least one, and never changes, so its address
/// identifies it.
struct PartVoxels {
  PartVoxels(const VoxelGrid& own_grid, Runs own_runs, const std::optional<ValueRange>& own_range = {});

  /// The distance from a world point to the nearest voxel, or `limit` if that is less.
  [[nodiscard]] double distance(const glm::dvec3& world, double limit) const;
  /// World points whose convex hull holds it.
  [[nodiscard]] std::vector<glm::dvec3> hull_points() const;
  /// The voxels of another grid whose centres lie in it.
  [[nodiscard]] Runs runs_on(const VoxelGrid& other) const;
  /// Its voxels whose centres do not lie in a mask on another grid.
  [[nodiscard]] Runs runs_outside(const HostMask& mask, const VoxelGrid& mask_grid) const;

  VoxelGrid grid;
  Runs runs;
  std::optional<ValueRange> range;  ///< The scan's values that bound it, if it was found by those.
  VoxelBox box;
  std::size_t count = 0;
  double thickness = 0;  ///< Its volume over its area, in millimetres.
  glm::dvec3 center{};
};

using SharedVoxels = std::shared_ptr<const PartVoxels>;

}  // namespace burin
