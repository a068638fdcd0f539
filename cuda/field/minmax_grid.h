// Empty-space skipping, after Cohen and Sheffer, "Proximity Clouds: An Acceleration Technique for 3D Grid Traversal".
//
// A min/max grid bounds the values in each block of cells. From it comes each block's Chebyshev distance to the nearest
// block that may be visible. A ray skips that many blocks at once. block_maps.h has the kernels that make both.
#pragma once

#include "cuda/field/field.h"

namespace burin {

inline constexpr int block_cells = 4;

BURIN_FN Int3 blocks_of(const Int3& voxels) {
  return {divide_up(voxels.x - 1, block_cells), divide_up(voxels.y - 1, block_cells),
          divide_up(voxels.z - 1, block_cells)};
}

/// Bounds on the trilinear value within each block. Neighbours share a layer of voxels.
struct MinMaxGrid {
  float* low = nullptr;
  float* high = nullptr;
  Int3 size;
};

/// The bound of a block of which nothing is known. Rays never skip it, and the framing ignores it.
inline constexpr float unknown_bound = 3.3e38F;

/// No skip is longer than this many blocks.
inline constexpr int max_skip_blocks = 16;

/// Starts the distance map: 0 where a block's range meets one of the visible intervals.
struct MarkBlocks {
  static constexpr const char* name = "mark_blocks";
  MinMaxGrid ranges;
  const Float2* visible;  ///< Closed intervals of values, as (low, high).
  int intervals;
  int* distance;

  [[nodiscard]] BURIN_FN bool shows(std::int64_t index) const {
    for (int i = 0; i < intervals; ++i) {
      if (ranges.high[index] >= visible[i].x && ranges.low[index] <= visible[i].y) return true;
    }
    return false;
  }

  BURIN_FN void operator()(Int3 block) const {
    const std::int64_t index = cell_index(ranges.size, block);
    distance[index] = shows(index) ? 0 : max_skip_blocks;
  }
};

/// A ray's way through the blocks.
template <class F>
class BlockWalk {
 public:
  BURIN_FN BlockWalk(const Field& field, const Ray<F>& ray)
      : origin_(field.to_voxel(ray.origin) * (1.0F / block_cells)),
        direction_(field.to_voxel.linear * ray.direction * (1.0F / block_cells)),
        per_block_{reciprocal(direction_.x), reciprocal(direction_.y), reciprocal(direction_.z)},
        size_(blocks_of(field.voxels.size)) {}

  [[nodiscard]] BURIN_FN Vec3<Int<F>> block_at(F t) const {
    const Vec3<F> p = origin_ + direction_ * t;
    return {to_int(clamp(p.x, 0.0F, to_float(size_.x - 1))), to_int(clamp(p.y, 0.0F, to_float(size_.y - 1))),
            to_int(clamp(p.z, 0.0F, to_float(size_.z - 1)))};
  }

  [[nodiscard]] BURIN_FN Offset<F> index(const Vec3<Int<F>>& block) const { return cell_index<F>(size_, block); }

  /// The t at which the ray leaves the cube of blocks that are less than `distance` from `block`.
  [[nodiscard]] BURIN_FN F leave(const Vec3<Int<F>>& block, Int<F> distance) const {
    F t = 1e30F;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Int<F> face = select(per_block_[axis] > 0.0F, block[axis] + distance, block[axis] + 1 - distance);
      t = min(t, (to_float(face) - origin_[axis]) * per_block_[axis]);
    }
    return t;
  }

  /// A t before which nothing shows, by a distance map.
  [[nodiscard]] BURIN_FN F clear_until(const int* distances, F t) const {
    const Vec3<Int<F>> block = block_at(t);
    const Int<F> distance = gather(distances, index(block));
    return select(distance > 0, leave(block, distance), t);
  }

  /// How many blocks the point at t may move, along every axis, and meet nothing that shows.
  [[nodiscard]] BURIN_FN F room_at(const int* distances, F t) const {
    const Vec3<F> p = origin_ + direction_ * t;
    F room = to_float(gather(distances, index(block_at(t))) - 1);
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) room = max(room, max(-p[axis], p[axis] - to_float(size_[axis])));
    return room;
  }

  /// Along the axis on which the ray is fastest.
  [[nodiscard]] BURIN_FN F t_per_block() const {
    return min(abs(per_block_.x), min(abs(per_block_.y), abs(per_block_.z)));
  }

 private:
  Vec3<F> origin_, direction_, per_block_;
  Int3 size_;
};

}  // namespace burin
