#include "host/prepare/masked_scan.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "host/prepare/piece_shapes.h"
#include "host/prepare/voxel_values.h"
#include "host/segment/pieces.h"
#include "host/segment/selection.h"
#include "host/volume/statistics.h"

namespace burin {
namespace {

/// Whether the first voxels within the mask are erratic, and far brighter than those beneath them.
bool has_crust(const VolumeData& scan, double iso) {
  constexpr int rows = 48, depth = 2;
  const Int3 size = scan.voxels.size;
  std::vector<double> edge;
  std::vector<double> beneath;
  for (int row = 0; row < rows * rows; ++row) {
    Int3 voxel{0, row % rows * size.y / rows, row / rows * size.z / rows};
    while (voxel.x + depth < size.x && scan.value_at(voxel) <= scan.low) ++voxel.x;
    if (voxel.x == 0 || voxel.x + depth >= size.x) continue;
    edge.push_back(scan.value_at(voxel) - scan.low);
    beneath.push_back(scan.value_at(voxel + Int3{depth, 0, 0}) - scan.low);
  }
  if (edge.size() < 100) return false;
  std::ranges::sort(edge);
  std::ranges::sort(beneath);
  const std::size_t quarter = edge.size() / 4;
  const double level = iso - scan.low;
  const bool is_hollow = beneath[quarter] <= 0;
  return !is_hollow && beneath[2 * quarter] < level &&
         edge[3 * quarter] > 2 * std::max({edge[quarter], beneath[3 * quarter], level / 2});
}

}  // namespace

Volume with_empty_outside(Device& device, const Volume& scan) {
  const VolumeData& data = VolumeData::of(scan);
  const std::optional<double> outside = data.statistics().outside;
  if (!outside) return scan;
  const PlacedVoxels placed = device.place({data.voxels, data.memory});
  const double slack = 1e-6 * (data.high - data.low);
  const Pieces pieces(
      select_range(device, placed.view, {static_cast<float>(*outside - slack), static_cast<float>(*outside + slack)}));
  VoxelValues values = voxel_values(data);
  for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
    if (pieces.sizes[pieces.piece_of_run[i]] < values.size() / 1000) continue;
    std::fill_n(values.begin() + cell_index(data.voxels.size, first_of(pieces.runs[i])), pieces.runs[i].length,
                static_cast<float>(data.low));
  }
  return with_voxel_values(data, values);
}

Volume without_crust(const Volume& scan, double iso) {
  const VolumeData& data = VolumeData::of(scan);
  if (data.voxels.count() > max_filtered_voxels || !has_crust(data, iso)) return scan;
  const Int3 size = data.voxels.size;
  VoxelValues values = voxel_values(data);
  const float empty = std::ranges::min(values);
  for (int axis = 0; axis < 3; ++axis) {
    const VoxelValues before = values;
    const int stride = axis == 0 ? 1 : size.x * (axis == 1 ? 1 : size.y);
    for (int i = 0; i < std::ssize(values); ++i) {
      const int place = cell_at(size, i)[axis];
      if ((place > 0 && before[i - stride] <= empty) || (place + 1 < size[axis] && before[i + stride] <= empty))
        values[i] = empty;
    }
  }
  return with_voxel_values(data, values);
}

}  // namespace burin
