#pragma once

#include <vector>

#include "cuda/edit/bricks.h"
#include "host/base/vectors.h"

namespace burin {

/// Voxels, ends included.
struct VoxelBox {
  Int3 first{1 << 30, 1 << 30, 1 << 30}, last{-1, -1, -1};

  [[nodiscard]] static VoxelBox of(const Int3& size) { return {{}, size - Int3{1, 1, 1}}; }
  /// The voxels around a ball in world space. They may lie beyond the grid.
  [[nodiscard]] static VoxelBox around(const AffineMap& to_world, const glm::dvec3& center, double radius);
  [[nodiscard]] bool empty() const { return first.x > last.x || first.y > last.y || first.z > last.z; }
  [[nodiscard]] Int3 size() const { return last - first + Int3{1, 1, 1}; }
  [[nodiscard]] std::size_t count() const { return empty() ? 0 : cell_count(size()); }
  [[nodiscard]] VoxelBox grown(int by) const {
    return empty() ? *this : VoxelBox{first - Int3{by, by, by}, last + Int3{by, by, by}};
  }
  [[nodiscard]] VoxelBox within(const VoxelBox& other) const {
    return {max_each(first, other.first), min_each(last, other.last)};
  }
  /// The cells that hold it, of a grid that is coarser by these factors.
  [[nodiscard]] VoxelBox divided(const Int3& by) const {
    if (empty()) return *this;
    return {{first.x / by.x, first.y / by.y, first.z / by.z}, {last.x / by.x, last.y / by.y, last.z / by.z}};
  }
  void add(const VoxelBox& other) {
    if (!other.empty()) *this = {min_each(first, other.first), max_each(last, other.last)};
  }
};

/// The bricks that a stroke comes near, each with the segments that do.
struct Bricking {
  std::vector<Brick> bricks;
  std::vector<int> nearby;
  VoxelBox box;
};

/// From a brick's middle to its farthest voxel, in millimetres.
[[nodiscard]] double brick_radius(const AffineMap& to_world);

/// `beyond` is how far past its radius a segment acts, in millimetres.
[[nodiscard]] Bricking sort_into_bricks(const std::vector<Segment>& segments, double beyond, const AffineMap& to_world,
                                        const Int3& size);

}  // namespace burin
