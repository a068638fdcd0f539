#include "host/parts/range_shape.h"

#include <algorithm>

#include "cuda/parts/range_shape.h"
#include "cuda/runtime/launch.h"
#include "host/parts/shape_builder.h"

namespace burin {

Volume range_shape(Device& device, const Field& scan, const PartVoxels& part) {
  const VoxelBox box = part.box.grown(4).within(VoxelBox::of(part.grid.size));
  const Int3 size = box.size();
  const VoxelMask mask(device, HostMask(box, part.runs));
  // An end that no value passes is no border.
  const auto low = static_cast<float>(part.range.value()[0]);
  const auto high = static_cast<float>(part.range.value()[1]);
  const RangePart own{
      scan.voxels, {low > scan.low ? low : -3e38F, high < scan.high ? high : 3e38F}, box.first, mask.view()};

  Buffer<int> counts(device, box.count());
  launch(device, over(size), ClassifyVoxels{own, counts.data()});
  {
    const glm::dvec3 spacing = part.grid.spacing();
    Buffer<int> other(device, box.count());
    for (int axis = 0; axis < 3; ++axis, std::swap(counts, other)) {
      const bool thick = spacing[axis] >= 2 * std::ranges::min(to_vector(spacing));
      launch(device, over(size), BlurCounts{size, face_step(axis), thick, counts.data(), other.data()});
    }
  }
  const Buffer<float> field(device, box.count());
  launch(device, over(size), WeighRange{own, counts.data(), 1 / max(scan.high - scan.low, 1e-20F), field.data()});
  return field_volume(field.download(), size, {part.grid.to_world.linear, part.grid.to_world(to_glm(box.first))}, -1);
}

std::optional<double> mean_value(Device& device, const Field& scan, const VoxelGrid& grid, const PartVoxels& part) {
  static_assert(sizeof(SumRuns::Run) == sizeof(LabelRun));
  const Buffer<SumRuns::Run> runs(device, part.runs.size());
  device.upload(runs.data(), part.runs.data(), runs.size() * sizeof(LabelRun));
  const Buffer<Float2> sums(device, runs.size());
  launch(device, {static_cast<int>(runs.size())},
         SumRuns{scan, narrow(part.grid.to_world), part.grid.coincides(grid), runs.data(), sums.data()});
  glm::dvec2 total{};
  for (const Float2& sum : sums.download()) total += glm::dvec2(sum.x, sum.y);
  return total.y > 0 ? std::optional(total.x / total.y) : std::nullopt;
}

}  // namespace burin
