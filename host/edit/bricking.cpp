#include "host/edit/bricking.h"

#include <algorithm>
#include <cmath>

namespace burin {

VoxelBox VoxelBox::around(const AffineMap& to_world, const glm::dvec3& center, double radius) {
  const AffineMap to_voxel = inverse(to_world);
  const glm::dvec3 reach = column_lengths(glm::transpose(to_voxel.linear)) * radius;
  const auto held = [](const glm::dvec3& voxel) { return vec_cast<int>(glm::clamp(voxel, -1e6, 1e6)); };
  return {held(glm::floor(to_voxel(center) - reach)), held(glm::ceil(to_voxel(center) + reach))};
}

double brick_radius(const AffineMap& to_world) {
  double longest = 0;
  for (int corner = 0; corner < 4; ++corner)
    longest =
        max(longest, length(to_world.linear * glm::dvec3{1, corner % 2 == 0 ? 1.0 : -1.0, corner < 2 ? 1.0 : -1.0}));
  return longest * (brick_side - 1) / 2;
}

Bricking sort_into_bricks(const std::vector<Segment>& segments, double beyond, const AffineMap& to_world,
                          const Int3& size) {
  constexpr double half = (brick_side - 1) / 2.0;
  const AffineMap to_voxel = inverse(to_world);
  const glm::dvec3 voxels_per_mm = column_lengths(glm::transpose(to_voxel.linear));
  const double to_corner = brick_radius(to_world);

  const Int3 bricks{divide_up(size.x, brick_side), divide_up(size.y, brick_side), divide_up(size.z, brick_side)};
  std::vector<std::pair<std::int64_t, int>> meetings;
  for (int index = 0; index < std::ssize(segments); ++index) {
    const glm::dvec3 from = to_glm(segments[index].from);
    const glm::dvec3 along = to_glm(segments[index].to) - from;
    const double radius = segments[index].radius + beyond;
    const auto held = [&](const glm::dvec3& voxel) {
      return vec_cast<int>(glm::clamp(voxel, glm::dvec3(0), to_glm(size - Int3{1, 1, 1})) * (1.0 / brick_side));
    };
    const Int3 first = held(glm::min(to_voxel(from), to_voxel(from + along)) - voxels_per_mm * radius);
    const Int3 last = held(glm::max(to_voxel(from), to_voxel(from + along)) + voxels_per_mm * radius);
    for (int z = first.z; z <= last.z; ++z) {
      for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) {
          const glm::dvec3 apart = to_world(to_glm(Int3{x, y, z} * brick_side) + glm::dvec3{half, half, half}) - from;
          const double distance =
              length(apart - along * clamp(dot(apart, along) / (dot(along, along) + 1e-30), 0.0, 1.0));
          if (distance < radius + to_corner) meetings.emplace_back(cell_index(bricks, {x, y, z}), index);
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
