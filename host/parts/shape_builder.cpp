#include "host/parts/shape_builder.h"

#include <algorithm>
#include <numeric>

#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"
#include "host/volume/volume_data.h"

namespace burin {
namespace {

/// The grid on which a part's shape is fitted. Its axes are the label map's, the finest first.
struct ShapeGrid {
  static constexpr double thick = 1.5;  ///< An axis this much coarser than the finest has thick slices.
  static constexpr int padding = 3;     ///< In voxels or cells, whichever are larger.

  std::array<int, 3> axes{0, 1, 2};
  glm::dvec3 spacing{};  ///< Of the map's voxels.
  Int3 up, down;         ///< Cells for each voxel, and voxels for each cell. One of the two is 1.
  Int3 first, size;      ///< The first voxel, and the number of cells.
  Int3 at_edge;          ///< 1 where the grid reaches an end of the map.
  double thickness;
  bool is_mesh;  ///< Its strands are one voxel wide, and so close that the usual Gaussian would merge them.
  ///< A sheet or a shell has fewer voxels than its box has on its faces, and is none.
  Int3 between{1, 1, 1};  ///< The finished field has so many samples for each cell.

  ShapeGrid(const PartVoxels& part, int level, bool within_map = true)
      : thickness(part.thickness),
        is_mesh(level > 0 && thickness < 0.5 * std::ranges::min(to_vector(part.grid.spacing())) &&
                part.count > part.box.count() / 40 &&
                static_cast<double>(part.count) > max(500.0, 6 * std::pow(part.box.count(), 2.0 / 3))) {
    const glm::dvec3 own = part.grid.spacing();
    std::ranges::stable_sort(axes, [&](int a, int b) { return own[a] * 1.05 < own[b]; });
    const VoxelBox& box = part.box;
    for (int i = 0; i < 3; ++i) {
      const int axis = axes.at(i);
      spacing[i] = own[axis];
      up[i] = level > 0 && spacing[i] < thick * spacing[0] ? 2 : 1;
      down[i] = max(static_cast<int>(std::ldexp(1.05, -level) * spacing[0] / spacing[i]), 1);
      // Between thick slices the surface bulges past the outline of any one.
      const int margin = padding * down[i] + static_cast<int>(0.75 * std::ranges::max(to_vector(own)) / spacing[i]);
      first[i] = max(box.first[axis] - margin, within_map ? 0 : -margin);
      const int end = min(box.last[axis] + 1 + margin, part.grid.size[axis] + (within_map ? 0 : margin));
      size[i] = max(divide_up((end - first[i]) * up[i], down[i]), 1);
      at_edge[i] = first[i] == 0 || end == part.grid.size[axis] ? 1 : 0;
      if (i > 0) between[i] = clamp(static_cast<int>(std::round(cell()[i] / cell()[0] / 1.3)), 1, 8);
    }
  }

  [[nodiscard]] glm::dvec3 cell() const { return spacing * to_glm(down) / to_glm(up); }
  [[nodiscard]] bool is_resampled(int i) const { return between[i] > 1 || at_edge[i] == 1; }
  [[nodiscard]] Int3 finished_size() const {
    Int3 finished = size;
    for (int i = 0; i < 3; ++i) finished[i] = size[i] * between[i] + (is_resampled(i) ? 1 : 0);
    return finished;
  }

  [[nodiscard]] AffineMap to_world(const VoxelGrid& map) const {
    AffineMap own;
    glm::dvec3 origin{};
    for (int i = 0; i < 3; ++i) {
      const double voxels = static_cast<double>(down[i]) / up[i];
      own.linear[i] = map.to_world.linear[axes.at(i)] * (voxels / between[i]);
      origin[axes.at(i)] = first[i] + ((is_resampled(i) ? 0 : voxels) - 1) / 2;
    }
    own.offset = map.to_world(origin);
    return own;
  }

  /// The fraction of each cell that the part fills, laid out as an image.
  [[nodiscard]] std::vector<float> coverage(const Runs& runs, const PlanarImage& layout) const {
    std::vector<float> cells(layout.plane_stride);
    const float weight = 1 / to_float(down.x * down.y * down.z);
    for (const auto& [x, y, z, length] : runs) {
      for (Int3 voxel{x, y, z}; voxel.x < x + length; ++voxel.x) {
        const auto start = [&](int i) { return (voxel[axes[i]] - first[i]) * up[i] / down[i]; };
        float* corner = &cells[std::int64_t{start(2) * size.y + start(1)} * layout.stride + start(0)];
        for (int row = 0; row < up.y * up.z; ++row) {
          for (int i = 0; i < up.x; ++i) corner[(row / up.y * size.y + row % up.y) * layout.stride + i] += weight;
        }
      }
    }
    return cells;
  }

  /// The Gaussians' standard deviations in cells, the widest first. Thick parts can take wide ones, and thick slices
  /// need them, to reach from one slice's outline to the next. Narrow ones then bring back what is small.
  [[nodiscard]] std::vector<glm::dvec3> scales() const {
    const glm::dvec3 sample = glm::max(spacing, cell());
    if (is_mesh) return {0.5 * sample / cell()};
    std::vector<glm::dvec3> all;
    const double widest = max(sample.z >= thick * sample.x ? 2 * sample.z : 0, min(1.2 * thickness, 2.6 * sample.x));
    for (int halvings = 0; std::ldexp(widest, -halvings) > 1.45 * sample.x; ++halvings)
      all.push_back(glm::max(glm::dvec3(std::ldexp(widest, -halvings)), 0.6 * sample) / cell());
    all.push_back(glm::max(glm::dvec3(1.1 * sample.x), 0.6 * sample) / cell());
    return all;
  }
};

}  // namespace

Volume field_volume(std::span<const float> values, const Int3& size, const AffineMap& to_world, float low) {
  constexpr float steps = 32767;
  const VolumeHeader header{vec_cast<std::int64_t>(size), VoxelType::uint16, to_world, 1 / steps, -1};
  return VolumeData::make(header, [&](std::span<std::byte> to) {
    const std::span words(reinterpret_cast<std::uint16_t*>(to.data()), to.size() / 2);
    std::ranges::transform(values.first(words.size()), words.begin(), [&](float value) {
      return static_cast<std::uint16_t>(to_int((clamp(value, low, 1.0F) + 1) * steps + 0.5F));
    });
    values = values.subspan(words.size());
  });
}

std::vector<int> choose_shape_levels(const PartCatalog& catalog) {
  constexpr std::size_t refined_total = 16'000'000, max_total = 400'000'000, max_each = 40'000'000;
  const auto cells = [&](int part, int level) {
    return cell_count(ShapeGrid(catalog.voxels(part), level).finished_size());
  };
  std::vector<int> levels(catalog.entries.size());
  std::vector<int> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int part) { return catalog.voxels(part).box.count(); });
  std::size_t total = 0;
  for (const int part : order) {
    while (cells(part, levels[part]) > max_each) --levels[part];
    total += cells(part, levels[part]);
  }
  for (std::size_t i = 0; total > max_total && i < 8 * order.size(); ++i) {
    const int part = order[order.size() - 1 - i % order.size()];
    total -= cells(part, levels[part]);
    total += cells(part, --levels[part]);
  }
  std::ranges::stable_sort(order, {}, [&](int part) { return catalog.voxels(part).thickness; });
  std::size_t added = 0;
  for (const int part : order) {
    const double voxel = std::ranges::min(to_vector(catalog.voxels(part).grid.spacing()));
    const std::size_t more = cells(part, 1) - cells(part, 0);
    if (added + more > refined_total || levels[part] < 0 || catalog.voxels(part).thickness > 2 * voxel) continue;
    added += more;
    levels[part] = 1;
  }
  return levels;
}

Volume sharp_shape(const PartVoxels& part) {
  ShapeGrid grid(part, 0, false);
  grid.between = {1, 1, 1};
  grid.at_edge = {};
  const PlanarImage packed{nullptr, {}, grid.size.x, static_cast<std::int64_t>(cell_count(grid.size))};
  std::vector<float> values = grid.coverage(part.runs, packed);
  for (float& value : values) value -= 0.5F;
  return field_volume(values, grid.size, grid.to_world(part.grid));
}

void ShapeBuilder::blur(PlanarImage& image, const glm::dvec3& sigma) {
  constexpr double widest = BlurShape::max_radius / 2.6;  // In taps.
  for (int axis = 0; axis < 3; ++axis) {
    double variance = square(sigma[axis]);
    for (int step = 1; variance > 0.1 * step * step; step *= 4) {
      const double taps = min(std::sqrt(variance) / step, widest);
      variance -= square(taps * step);
      BlurShape pass{
          grid_, image, scratch_, axis, step, min(static_cast<int>(std::ceil(2.6 * taps)), BlurShape::max_radius), {}};
      fill_gaussian(std::span(pass.weight).first(pass.radius + 1), taps);
      launch(*device_, over(image.size), pass);
      std::swap(image, scratch_);
    }
  }
}

void ShapeBuilder::fit(const PlanarImage& target, const PlanarImage& level_set, PlanarImage residual,
                       const std::vector<glm::dvec3>& scales) {
  constexpr int iterations = 8;
  constexpr float noise = 0.08F;  // About the most that the steps of voxels leave in a blurred residual.
  // The slope of f goes as 1 / sigma of the first blur. So H spans a third of a voxel, and the steps are stable.
  const double widest = scales.front().x;
  const auto steepness = static_cast<float>(8 * widest / scales.back().x);
  for (std::size_t scale = 0; scale < scales.size(); ++scale) {
    for (int i = 0; i < iterations; ++i) {
      blur(residual, scales[scale]);
      const auto gain = [&](std::size_t of) {
        return static_cast<float>(0.6 * scales[min(of, scales.size() - 1)].x / widest);
      };
      launch(*device_, over(target.size),
             UpdateShape{target, level_set, residual, residual, steepness, gain(scale + (i + 1) / iterations),
                         scale == 0 ? 0 : noise * gain(scale)});
    }
  }
}

Volume ShapeBuilder::build(const PartVoxels& part, int level) {
  const ShapeGrid grid(part, level);
  grid_ = {grid.size};
  const PlanarImage target = work_.resize(grid_.image_size(), 4);
  const std::size_t bytes = target.plane_stride * sizeof(float);
  PlanarImage level_set = target.plane(3);
  PlanarImage residual = target.plane(2);
  scratch_ = target.plane(1);
  {
    const std::vector<float> coverage = grid.coverage(part.runs, target);
    for (float* plane : {target.data, residual.data}) device_->upload(plane, coverage.data(), bytes);
  }
  // A tube of this density has about the least cross-section that stays in one piece along a diagonal of the cells.
  const float min_density = grid.up.x > 1 ? 0.27F : 0.36F;
  const std::vector<glm::dvec3> scales = grid.scales();
  blur(residual, scales.back() / 1.1);
  launch(*device_, over(target.size), StartShape{residual, min_density, target, level_set, residual});
  fit(target, level_set, residual, scales);

  const Int3 size = grid.finished_size();
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.is_resampled(axis)) continue;
    SliceStack fine = grid_;
    fine.size[axis] = size[axis];
    Image<float>& memory = level_set.data == upsampled_.view().data ? work_ : upsampled_;
    const PlanarImage to = memory.resize(fine.image_size());
    launch(*device_, over(to.size), UpsampleShape{grid_, fine, level_set, to, axis, grid.between[axis]});
    std::tie(grid_, level_set) = std::pair(fine, to);
  }
  return field_volume(download(*device_, level_set), size, grid.to_world(part.grid));
}

}  // namespace burin
