#include "host/edit/bricking.h"

#include <algorithm>
#include <cmath>

namespace burin {

Bricking sort_into_bricks(const std::vector<Segment>& segments, double beyond, const Affine<double>& to_world,
                          const Int3& size) {
  constexpr double half = (brick_side - 1) / 2.0;
  const Affine<double> to_voxel = inverse(to_world);
  const Double3 voxels_per_mm{length(to_voxel.linear.x), length(to_voxel.linear.y), length(to_voxel.linear.z)};
  double brick_radius = 0;
  for (int corner = 0; corner < 4; ++corner) {
    brick_radius = max(brick_radius, half * length(to_world.linear *
                                                   Double3{1, corner % 2 == 0 ? 1.0 : -1.0, corner < 2 ? 1.0 : -1.0}));
  }

  const Int3 bricks{divide_up(size.x, brick_side), divide_up(size.y, brick_side), divide_up(size.z, brick_side)};
  std::vector<std::pair<std::int64_t, int>> meetings;
  for (int index = 0; index < std::ssize(segments); ++index) {
    const Double3 from = vec_cast<double>(segments[index].from);
    const Double3 along = vec_cast<double>(segments[index].to) - from;
    const double reach = segments[index].radius + beyond;
    const auto held = [&](const Double3& voxel) {
      return vec_cast<int>(min_each(max_each(voxel, Double3{}), vec_cast<double>(size - Int3{1, 1, 1})) *
                           (1.0 / brick_side));
    };
    const Int3 first = held(min_each(to_voxel(from), to_voxel(from + along)) - voxels_per_mm * reach);
    const Int3 last = held(max_each(to_voxel(from), to_voxel(from + along)) + voxels_per_mm * reach);
    for (int z = first.z; z <= last.z; ++z) {
      for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) {
          const Double3 apart =
              to_world(vec_cast<double>(Int3{x, y, z} * brick_side) + Double3{half, half, half}) - from;
          const double distance =
              length(apart - along * clamp(dot(apart, along) / (dot(along, along) + 1e-30), 0.0, 1.0));
          if (distance < reach + brick_radius) meetings.emplace_back(cell_index(bricks, {x, y, z}), index);
        }
      }
    }
  }

  std::ranges::sort(meetings);
  Bricking sorted;
  for (std::int64_t previous = -1; const auto& [brick, segment] : meetings) {
    if (brick != previous) {
      const Int3 corner = vec_cast<int>(Vec3<std::int64_t>{brick % bricks.x, brick / bricks.x % bricks.y,
                                                           brick / bricks.x / bricks.y}) *
                          brick_side;
      sorted.bricks.push_back({corner, static_cast<int>(sorted.nearby.size()), 0});
      sorted.box.add(VoxelBox{corner, corner + Int3{1, 1, 1} * (brick_side - 1)}.within(VoxelBox::of(size)));
    }
    previous = brick;
    ++sorted.bricks.back().count;
    sorted.nearby.push_back(segment);
  }
  return sorted;
}

}  // namespace burin
