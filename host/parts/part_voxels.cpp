#include "host/parts/part_voxels.h"

#include <utility>

namespace burin {
namespace {

/// How many voxels have another of the same runs at an offset in y and z.
std::size_t count_neighbours(const Runs& runs, int dy, int dz) {
  const auto start = [](const LabelRun& run, int y, int z) {
    return (std::int64_t{run.z + z} << 34U) + (std::int64_t{run.y + y} << 17U) + run.x;
  };
  std::int64_t count = 0;
  for (auto own = runs.begin(), other = own; own != runs.end() && other != runs.end();) {
    const std::int64_t a = start(*own, dy, dz);
    const std::int64_t b = start(*other, 0, 0);
    count += max<std::int64_t>(min(a + own->length, b + other->length) - max(a, b), 0);
    ++(a + own->length < b + other->length ? own : other);
  }
  return count;
}

double thickness_of(const Runs& runs, std::size_t voxels, const glm::dvec3& spacing) {
  const glm::dvec3 faces =
      2.0 * glm::dvec3(runs.size(), voxels - count_neighbours(runs, 1, 0), voxels - count_neighbours(runs, 0, 1));
  // On average, the faces of voxels have 1.5 times the area of the smooth surface.
  return 1.5 * static_cast<double>(voxels) / dot(faces, 1.0 / spacing);
}

/// From the voxels of one grid to those of another.
AffineMap between_grids(const VoxelGrid& from, const VoxelGrid& to) {
  const AffineMap to_voxel = inverse(to.to_world);
  return {to_voxel.linear * from.to_world.linear, to_voxel(from.to_world.offset)};
}

/// Whether a voxel's centre, when mapped, lies in a voxel of the mask.
auto lands_in(const HostMask& mask, const AffineMap& map) {
  // Truncation rounds down only above zero, so the place is shifted by one more.
  return [&mask, shifted = narrow({map.linear, map.offset + 1.5})](const Int3& voxel) {
    const Float3 place = min_each(max_each(shifted(vec_cast<float>(voxel)), Float3{}), Float3{1e6F, 1e6F, 1e6F});
    return mask.at(vec_cast<int>(place) - Int3{1, 1, 1});
  };
}

}  // namespace

bool VoxelGrid::coincides(const VoxelGrid& other) const {
  const AffineMap map = between_grids(*this, other);
  bool same = to_glm(size) == to_glm(other.size) && length(map.offset) < 1e-3;
  for (int axis = 0; axis < 3; ++axis) same &= length(map.linear[axis] - glm::dmat3(1)[axis]) * size[axis] < 1e-3;
  return same;
}

PartVoxels::PartVoxels(const VoxelGrid& own_grid, Runs own_runs, const std::optional<ValueRange>& own_range)
    : grid(own_grid), runs(std::move(own_runs)), range(own_range), count(count_voxels(runs)) {
  for (const auto& [x, y, z, length] : runs) {
    box.add({{x, y, z}, {x + length - 1, y, z}});
    center += glm::dvec3(x + (length - 1) / 2.0, y, z) * static_cast<double>(length);
  }
  center = grid.to_world(center / static_cast<double>(count));
  thickness = thickness_of(runs, count, grid.spacing());
}

double PartVoxels::distance(const glm::dvec3& world, double limit) const {
  const glm::dvec3 voxel = inverse(grid.to_world)(world);
  const auto apart = [&](const glm::dvec3& low, const glm::dvec3& high) {
    return length(grid.to_world.linear * (voxel - glm::clamp(voxel, low, high)));
  };
  if (apart(to_glm(box.first), to_glm(box.last)) >= limit) return limit;
  for (const auto& [x, y, z, length] : runs) limit = min(limit, apart({x, y, z}, {x + length - 1, y, z}));
  return limit;
}

std::vector<glm::dvec3> PartVoxels::hull_points() const {
  std::vector<glm::dvec3> points;
  for (const auto& [x, y, z, length] : runs) {
    // Each end of a run stands for the half of its voxel that faces away from the part's centre.
    const glm::dvec3 outward = glm::sign(glm::dvec3(x, y, z) - to_glm(box.first + box.last) * 0.5) * 0.5;
    for (const double end : {x - 0.5, x + length - 0.5})
      points.push_back(grid.to_world({end, y + outward.y, z + outward.z}));
  }
  return points;
}

Runs PartVoxels::runs_on(const VoxelGrid& other) const {
  if (grid.coincides(other)) return runs;
  VoxelBox reach;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 voxel =
        to_glm(box.first) - 0.5 + to_glm(box.size()) * glm::dvec3(corner % 2, corner / 2 % 2, corner >> 2);
    reach.add(VoxelBox::around(other.to_world, grid.to_world(voxel), 0));
  }
  const HostMask own(box, runs);
  Runs found;
  append_runs(found, reach.within(VoxelBox::of(other.size)), lands_in(own, between_grids(other, grid)));
  return found;
}

Runs PartVoxels::runs_outside(const HostMask& mask, const VoxelGrid& mask_grid) const {
  Runs left;
  const auto keep_unless = [&](const auto& is_taken) {
    for (const auto& [x, y, z, length] : runs)
      append_runs(left, {{x, y, z}, {x + length - 1, y, z}}, [&](const Int3& voxel) { return !is_taken(voxel); });
  };
  if (grid.coincides(mask_grid)) {
    keep_unless([&](const Int3& voxel) { return mask.at(voxel); });
  } else {
    keep_unless(lands_in(mask, between_grids(grid, mask_grid)));
  }
  return left;
}

}  // namespace burin
