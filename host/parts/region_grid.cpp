#include "host/parts/region_grid.h"

#include <algorithm>

#include "cuda/runtime/launch.h"

namespace burin {

RegionGrid::RegionGrid(Device& device, const PartCatalog& catalog, bool spreads) : labels_(device) {
  const LabelMap map = catalog.label_map();
  const glm::dvec3 spacing = column_lengths(map.to_world.linear);
  // Five millimetres, but from 1.5 to 12 voxels.
  const double radius_mm =
      max(min(5.0, 12 * std::ranges::min(to_vector(spacing))), 1.5 * std::ranges::max(to_vector(spacing)));
  const Int3 radius = !spreads ? Int3{} : vec_cast<int>(glm::min(radius_mm / spacing, glm::dvec3(24)));
  VoxelBox box;
  for (const LabelSegment& segment : map.segments) {
    for (const auto& [x, y, z, length] : segment.runs) box.add({{x, y, z}, {x + length - 1, y, z}});
  }
  if (box.empty()) box = {{}, {}};
  box = VoxelBox{box.first - radius, box.last + radius}.grown(3);
  const Int3 size = box.size();
  if (box.count() > std::size_t{1} << 28U) throw Error("the labels span too many voxels to be drawn as regions");

  std::vector<int> words(box.count(), no_label_near);
  for (std::size_t part = 0; part < map.segments.size(); ++part) {
    for (const auto& [x, y, z, length] : map.segments[part].runs)
      std::fill_n(&words[cell_index(size, Int3{x, y, z} - box.first)], length, part + 1);
  }
  Buffer<int> other(device, words.size());
  labels_.upload(words);
  constexpr int max_squared = 4096;  // That of the radius.
  for (int axis = 0; axis < 3; ++axis, std::swap(labels_, other)) {
    Int3 along;
    along[axis] = 1;
    const int step_squared = max(static_cast<int>(max_squared * square(spacing[axis] / radius_mm)), 1);
    launch(device, over(size),
           SpreadLabels{labels_.data(), other.data(), size, along, radius[axis], step_squared, max_squared, axis == 2});
  }
  for (int pass = 0; pass < (spreads ? 3 : 0); ++pass, std::swap(labels_, other))
    launch(device, over(size), SmoothLabels{labels_.data(), other.data(), size});
  view_ = {labels_.data(), size, narrow(inverse(AffineMap{map.to_world.linear, map.to_world(to_glm(box.first))}))};
}

}  // namespace burin
