#include "host/prepare/mask.h"

#include <tbb/parallel_for.h>
#include <cstdlib>

#include "host/volume/volume_data.h"

namespace burin {
namespace {

using Coverage = std::vector<std::uint16_t>;
constexpr int full_cover = 1 << 15;

/// A binomial of nine taps along each axis: a Gaussian of 1.4 voxels.
Coverage blurred_cover(Coverage from, const Int3& size) {
  constexpr std::array taps{1, 8, 28, 56, 70, 56, 28, 8, 1};
  Coverage to(from.size());
  for (int axis = 0; axis < 3; ++axis, std::swap(from, to)) {
    tbb::parallel_for(0, size.y * size.z, [&](int line) {
      std::vector<int> sums(size.x, 128);
      for (int tap = 0; tap < 9; ++tap) {
        Int3 row{0, line % size.y, line / size.y};
        if (axis > 0) row[axis] = clamp(row[axis] + tap - 4, 0, size[axis] - 1);
        const std::uint16_t* values = &from[cell_index(size, row)];
        const int weight = taps.at(tap);
        for (int x = 0; x < size.x; ++x) sums[x] += weight * values[axis > 0 ? x : clamp(x + tap - 4, 0, size.x - 1)];
      }
      for (int x = 0; x < size.x; ++x)
        to[static_cast<std::size_t>(line) * size.x + x] = static_cast<std::uint16_t>(sums[x] / 256);
    });
  }
  return from;
}

}  // namespace

Volume smooth_mask(const Volume& mask, double iso, bool graded) {
  const VolumeData& data = VolumeData::of(mask);
  const VoxelView& view = data.voxels;
  if (iso <= data.low || iso > data.high || view.count() > std::size_t{1} << 29U) return mask;
  Coverage sharp(view.count());
  data.visit([&](auto voxels) {
    for (std::size_t i = 0; i < sharp.size(); ++i) {
      const double value = static_cast<float>(voxels[i]) * view.scale + view.offset;
      const double cover = graded ? (value - data.low) / (data.high - data.low) : (value >= iso ? 1 : 0);
      sharp[i] = static_cast<std::uint16_t>(saturate(cover) * full_cover);
    }
  });
  Coverage smooth = blurred_cover(sharp, view.size);
  const Coverage twice = blurred_cover(smooth, view.size);
  for (std::size_t i = 0; i < sharp.size(); ++i) {
    // Adding back what a second blur takes keeps a ball from shrinking. Parts too thin for that keep their voxels.
    const int cover = 2 * smooth[i] - twice[i];
    const bool lost = std::abs(cover - sharp[i]) > 0.62 * full_cover;
    smooth[i] = static_cast<std::uint16_t>(full_cover / 2 + (lost ? (sharp[i] + full_cover / 2) / 2 : cover));
  }
  const double margin = max(min(iso - data.low, data.high - iso), 0.01 * (data.high - data.low));
  return VolumeData::make({.size = vec_cast<std::int64_t>(view.size),
                           .type = VoxelType::uint16,
                           .to_world = data.to_world,
                           .scale = 2 * margin / full_cover,
                           .offset = iso - 2 * margin,
                           .slice_places = data.slice_places},
                          smooth.data());
}

}  // namespace burin
