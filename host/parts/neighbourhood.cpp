#include "host/parts/neighbourhood.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace burin {
namespace {

/// Part numbers from 1. Where several parts meet a cell, the one with the largest box has it, so thin shells stay
/// closed.
class CoarseLabels {
 public:
  CoarseLabels(const LabelMap& map, const std::vector<VoxelBox>& boxes) {
    constexpr int max_side = 160;
    for (int axis = 0; axis < 3; ++axis) {
      factor_[axis] = divide_up(map.size[axis], max_side);
      size_[axis] = divide_up(map.size[axis], factor_[axis]);
    }
    cells_.resize(cell_count(size_));
    std::vector<int> order(boxes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int part) { return boxes[part].count(); });
    for (const int part : order) {
      for (const auto& [x, y, z, length] : map.segments[part].runs) {
        const Int3 first = cell_of({x, y, z});
        std::fill_n(&cells_[cell_index(size_, first)], (x + length - 1) / factor_.x - first.x + 1, part + 1);
      }
    }
  }

  [[nodiscard]] Int3 cell_of(const Int3& voxel) const {
    return {voxel.x / factor_.x, voxel.y / factor_.y, voxel.z / factor_.z};
  }

  /// The parts that a ray along an axis passes through, up to a number of steps.
  [[nodiscard]] std::set<int> along(Int3 cell, int axis, int sign, int steps) const {
    std::set<int> met;
    for (int last = 0; steps-- >= 0 && cell[axis] >= 0 && cell[axis] < size_[axis]; cell[axis] += sign) {
      const int label = cells_[cell_index(size_, cell)];
      if (label != std::exchange(last, label) && label > 0) met.insert(label - 1);
    }
    return met;
  }

 private:
  Int3 factor_, size_;
  std::vector<std::uint16_t> cells_;
};

/// The ends of evenly spaced runs, which lie on the part's surface.
std::vector<Int3> sample_voxels(const LabelSegment& segment, std::size_t count) {
  std::vector<Int3> voxels;
  for (std::size_t i = 0; i < min(count, segment.runs.size()); ++i) {
    const auto& [x, y, z, length] =
        segment.runs[(2 * i + 1) * segment.runs.size() / (2 * min(count, segment.runs.size()))];
    voxels.push_back({i % 2 == 0 ? x : x + length - 1, y, z});
  }
  return voxels;
}

/// A point is within a part that five of the six rays along the axes meet. The sixth may leave where the scan ends.
std::vector<int> enclosing_parts(const CoarseLabels& labels, const LabelSegment& segment) {
  const std::vector<Int3> samples = sample_voxels(segment, 32);
  std::map<int, std::size_t> samples_within;
  for (const Int3& voxel : samples) {
    std::map<int, int> rays;
    for (int side = 0; side < 6; ++side) {
      for (const int other : labels.along(labels.cell_of(voxel), side / 2, side % 2 * 2 - 1, 1 << 20)) ++rays[other];
    }
    for (const auto& [other, count] : rays) samples_within[other] += count >= 5 ? 1 : 0;
  }
  std::vector<int> outer;
  for (const auto& [other, count] : samples_within) {
    if (10 * count >= 9 * samples.size()) outer.push_back(other);
  }
  return outer;
}

}  // namespace

Neighbourhood survey_parts(const LabelMap& map) {
  std::vector<VoxelBox> boxes;
  for (const LabelSegment& segment : map.segments) {
    VoxelBox& box = boxes.emplace_back();
    for (const auto& [x, y, z, length] : segment.runs) box.add({{x, y, z}, {x + length - 1, y, z}});
  }
  const CoarseLabels labels(map, boxes);
  const int count = static_cast<int>(boxes.size());
  std::vector<std::set<int>> near(count);
  std::vector<std::vector<int>> outer(count);
  tbb::parallel_for(0, count, [&](int part) {
    outer[part] = enclosing_parts(labels, map.segments[part]);
    for (const Int3& voxel : sample_voxels(map.segments[part], 512)) {
      for (int side = 0; side < 6; ++side)
        near[part].merge(labels.along(labels.cell_of(voxel), side / 2, side % 2 * 2 - 1, 3));
    }
  });
  Neighbourhood around{std::vector<std::vector<int>>(count), std::vector<std::vector<int>>(count)};
  for (int part = 0; part < count; ++part) {
    for (const int other : near[part]) {
      if (other == part) continue;
      around.touching[part].push_back(other);
      around.touching[other].push_back(part);
    }
    // A part that only borders on another gets its cells in the coarse copy, but does not reach around it.
    for (const int other : outer[part]) {
      const VoxelBox common = boxes[other].grown(1).within(boxes[part]);
      const double times_larger = static_cast<double>(boxes[other].count()) / static_cast<double>(boxes[part].count());
      // A stray voxel is no reason to see through anything.
      if (times_larger >= 1.4 && (boxes[part].count() > 27 || times_larger < 1000) &&
          10 * common.count() >= 9 * boxes[part].count())
        around.enclosed[other].push_back(part);
    }
  }
  return around;
}

}  // namespace burin
