#include "host/prepare/filters.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "cuda/math/hash.h"
#include "cuda/runtime/voxel_view.h"
#include "host/prepare/voxel_values.h"
#include "host/volume/statistics.h"

namespace burin {
namespace {

/// What the 27 voxels around one say.
struct Stencil {
  double residue = 0;  ///< The second difference along all three axes: smooth shapes cancel, and noise keeps its size.
  glm::dvec3 slope{};  ///< Sobel's, per voxel.
  double least = 1e300;

  Stencil(const VolumeData& scan, const Int3& middle) {
    for (int i = 0; i < 27; ++i) {
      const Int3 step = cell_at({3, 3, 3}, i) - Int3{1, 1, 1};
      const double value = scan.value_at(middle + step);
      const int centred = 3 - dot(step, step);
      const double weight = 1 << centred;
      residue += (centred % 2 == 0 ? weight : -weight) * value / std::sqrt(216.0);
      slope += to_glm(step) * (weight * value / 32);
      least = min(least, value);
    }
  }
};

double median_value(std::vector<double>& values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

struct Roughness {
  double voxels = 0;      ///< How far noise moves the surface: its standard deviation over the slope.
  double noise = 0;       ///< That standard deviation.
  double background = 0;  ///< The typical value outside the surface.
};

/// The noise is from the median residue (Donoho and Johnstone's estimate). Sharp edges leave a residue too, so it
/// counts only as far as the inside of the surface has it as well.
Roughness measure_roughness(const VolumeData& scan, double iso) {
  constexpr std::uint32_t samples = 60000;
  constexpr std::size_t enough = 2000, too_few = 50;
  const glm::dvec3 inner = to_glm(scan.voxels.size) - 2.0;
  std::vector<double> at_surface;
  std::vector<double> inside;
  std::vector<double> slopes;
  std::vector<double> below;
  for (std::uint32_t i = 0; i < samples && (slopes.size() < enough || inside.size() < too_few); ++i) {
    const glm::dvec3 place{to_unit(hash(i, 1)), to_unit(hash(i, 2)), to_unit(hash(i, 3))};
    const Int3 voxel = vec_cast<int>(glm::min(place * inner + 1.0, inner));
    const double value = scan.value_at(voxel);
    const auto crosses = [&](const Int3& step) { return (scan.value_at(voxel + step) >= iso) != (value >= iso); };
    if (value < iso) below.push_back(value);
    if (crosses({1, 0, 0}) || crosses({0, 1, 0}) || crosses({0, 0, 1})) {
      const Stencil stencil(scan, voxel);
      at_surface.push_back(abs(stencil.residue));
      slopes.push_back(length(stencil.slope));
    } else if (value >= iso && inside.size() < enough) {
      if (const Stencil stencil(scan, voxel); stencil.least >= iso) inside.push_back(abs(stencil.residue));
    }
  }
  if (std::min({slopes.size(), inside.size(), below.size()}) < too_few) return {};
  const double noise = min(median_value(at_surface), 1.5 * median_value(inside)) / 0.6745;
  return {noise / (median_value(slopes) + 1e-300), noise, median_value(below)};
}

/// The same length along each axis, in voxels, that `sigma` is along the finest.
glm::dvec3 round_sigma(const VolumeData& scan, double sigma) { return sigma * scan.voxel_mm() / scan.spacing(); }

}  // namespace

Volume denoised(Device& device, const Volume& scan, double iso) {
  const VolumeData& data = VolumeData::of(scan);
  const Int3 size = data.voxels.size;
  // A blur would take too much of the shape from a scan with few voxels.
  if (data.voxels.count() > max_filtered_voxels || std::min({size.x, size.y, size.z}) < 8 ||
      std::max({size.x, size.y, size.z}) < 80)
    return scan;
  const Roughness roughness = measure_roughness(data, iso);
  if (roughness.voxels < 0.2) return scan;
  VoxelValues values = voxel_values(data);

  // With values held to twice the level, a broad thing has a wide mean near the level at its surface, and a thin one
  // has a mean near the background, however bright it is.
  VoxelValues breadth(values.size());
  std::ranges::transform(values, breadth.begin(), [&](float value) {
    return static_cast<float>(min((value - roughness.background) / (iso - roughness.background), 2.0));
  });
  for (int pass = 0; pass < 2; ++pass) breadth = blurred_values(device, breadth, size, round_sigma(data, 1.6));
  const VoxelValues smooth = blurred_values(device, values, size, round_sigma(data, min(0.8 + roughness.voxels, 1.5)));
  // What stands out by more than noise could is real, such as a stent's wire or a bone's cortex.
  const auto reach = static_cast<float>(3 * roughness.noise);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += clamp(smooth[i] - values[i], -reach, reach) * smoothstep(0.35F, 0.65F, breadth[i]);
  return with_voxel_values(data, values);
}

Volume with_thin_bone(Device& device, const Volume& scan, double iso) {
  constexpr double coarse_mm = 2, usual_hounsfield = 300;
  constexpr float gain = 2;
  const VolumeData& data = VolumeData::of(scan);
  const std::optional<CtScale> ct = data.statistics().ct;
  if (!ct || data.voxel_mm() < coarse_mm || iso >= ct->from_hounsfield(usual_hounsfield) ||
      data.voxels.count() > max_filtered_voxels)
    return scan;
  VoxelValues values = voxel_values(data);
  VoxelValues near(values.size());
  std::ranges::transform(values, near.begin(), [&](float value) { return value >= iso ? 1.0F : 0.0F; });
  near = blurred_values(device, near, data.voxels.size, glm::dvec3{1.5});

  // Neither fat and air nor dense bone must count in the contrast, or they would raise or sink what is beside them.
  VoxelValues held(values.size());
  std::ranges::transform(values, held.begin(), [&](float value) {
    return static_cast<float>(clamp<double>(value, ct->water, 2 * iso - ct->water));
  });
  const VoxelValues around = blurred_values(device, held, data.voxels.size, glm::dvec3{1.3});
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] += gain * max(held[i] - around[i], 0.0F) * smoothstep(0.03F, 0.15F, near[i]);
  return with_voxel_values(data, values);
}

}  // namespace burin
