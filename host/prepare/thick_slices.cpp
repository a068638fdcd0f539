#include "host/prepare/thick_slices.h"

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "cuda/field/coarse_copy.h"
#include "cuda/prepare/thick_slices.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/image.h"
#include "cuda/runtime/launch.h"
#include "cuda/runtime/voxel_view.h"
#include "host/base/gaussian.h"
#include "host/volume/statistics.h"

namespace burin {
namespace {

/// How a scan was sliced. Lengths are in millimetres.
struct Slicing {
  int axis = 2;
  glm::dvec3 sides;
  std::vector<double> places;  ///< Of the slices that were measured, as fractions of the side.
  double gap = 0;              ///< The one that half of the scan has, or exceeds.
  double pixel = 0;

  explicit Slicing(const VolumeData& scan)
      : sides(scan.spacing() * (to_glm(scan.voxels.size) - 1.0)), places(scan.slice_places) {
    const Vector spacing = to_vector(scan.spacing());
    if (places.empty()) {
      axis = static_cast<int>(std::ranges::max_element(spacing) - spacing.begin());
      for (int i = 0; i < scan.voxels.size[axis]; ++i) places.push_back(i / (scan.voxels.size[axis] - 1.0));
    }
    pixel = max(spacing.at((axis + 1) % 3), spacing.at((axis + 2) % 3));
    std::vector<double> gaps(101);
    for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = gap_at(static_cast<double>(i) / 100);
    std::ranges::sort(gaps);
    gap = gaps[50];
  }

  [[nodiscard]] double gap_at(double place) const {
    const auto next = std::upper_bound(places.begin() + 1, places.end() - 1, place);
    return (*next - *std::prev(next)) * sides[axis];
  }
};

/// How much the outlines in the slices wind within a few gaps, in gaps: the median fourth difference of their depth, as
/// seen from one side. Terraces do not show within a slice, so all of this is the subject's own shape.
double outline_winding(const VolumeData& scan, const Slicing& slicing, double level) {
  constexpr int places = 24;
  constexpr std::array weights{1, -4, 6, -4, 1};
  const Int3 size = scan.voxels.size;
  const int inward = (slicing.axis + 1) % 3;
  const int along = (slicing.axis + 2) % 3;
  const auto depth_at = [&](Int3 voxel) -> std::optional<double> {
    if (!is_within(size, voxel)) return std::nullopt;
    for (double before = scan.value_at(voxel); before < level && ++voxel[inward] < size[inward];) {
      const double value = scan.value_at(voxel);
      if (value >= level) return voxel[inward] - (value - level) / (value - before);
      before = value;
    }
    return std::nullopt;
  };
  const int step = max(static_cast<int>(0.75 * slicing.gap / scan.spacing()[along]), 1);
  std::vector<double> windings;
  for (int i = 0; i < places * places; ++i) {
    Int3 voxel;
    voxel[slicing.axis] = i / places * size[slicing.axis] / places;
    voxel[along] = i % places * size[along] / places - 2 * step;
    double sum = 0;
    bool is_whole = true;
    for (const int weight : weights) {
      const std::optional<double> depth = depth_at(voxel);
      is_whole = is_whole && depth.has_value();
      sum += weight * depth.value_or(0);
      voxel[along] += step;
    }
    if (is_whole) windings.push_back(abs(sum) * scan.spacing()[inward] / slicing.gap);
  }
  std::ranges::sort(windings);
  return windings.empty() ? 0 : windings[windings.size() / 2];
}

/// From one grid's indices to another's, over the same box.
Float3 grid_ratio(const Int3& from, const Int3& to) {
  return vec_cast<float>((to_glm(to) - 1.0) / (to_glm(from) - 1.0));
}

/// The flow and the gain, on a grid that is too coarse to hold the ripple.
class CoarseFields {
 public:
  CoarseFields(Device& device, const VoxelView& voxels, const Float2& range, const Slicing& slicing)
      : device_(&device), range_(range), grids_(device) {
    constexpr double max_cells = 100;
    const double side = max(slicing.gap / 2, std::ranges::max(to_vector(slicing.sides)) / max_cells);
    size_ = vec_cast<int>(glm::max(glm::round(slicing.sides / side), 1.0) + 1.0);
    cell_ = slicing.sides / (to_glm(size_) - 1.0) / slicing.gap;
    grids_.resize(grid_count * cell_count(size_) + 2 * slack);
    grids_.fill_bytes(0);

    average(voxels, false, 0.55, result);
    launch(device, over(size_), StructureTensor{grid(result), size_, vec_cast<float>(cell_), grid(tensor)});
    for (int i = 0; i < 6; ++i) blur(tensor + i, 0.8);
    Float3 across;
    across[slicing.axis] = 1;
    const auto count = static_cast<int>(cell_count(size_));
    launch(device, {count}, SolveFlow{grid(tensor), count, across, grid(steps)});
    average(voxels, true, energy_sigma, energy);
  }

  [[nodiscard]] VoxelView flow(int axis) const { return view(steps + axis); }

  /// For a filtered copy of the voxels.
  [[nodiscard]] VoxelView gain(const VoxelView& filtered) {
    average(filtered, true, energy_sigma, result);
    launch(*device_, {static_cast<int>(cell_count(size_))}, FindGain{grid(energy), grid(result)});
    return view(result);
  }

 private:
  static constexpr int tensor = 0, steps = 6, scratch = 9, energy = 11, result = 12, grid_count = 13;
  static constexpr std::size_t slack = voxel_slack / sizeof(float);
  static constexpr double energy_sigma = 0.8;

  [[nodiscard]] float* grid(int index) const { return grids_.data() + slack + index * cell_count(size_); }
  [[nodiscard]] VoxelView view(int index) const {
    return {.data = reinterpret_cast<const std::byte*>(grid(index)), .size = size_, .storage = Storage::float32};
  }

  /// `sigma` is in distances between slices.
  void blur(int index, double sigma) {
    for (int axis = 0; axis < 3; ++axis) {
      const float* from = grid(axis == 0 ? index : scratch + axis - 1);
      BlurVoxels kernel{from, grid(axis == 2 ? index : scratch + axis), size_, {}, {}, {}, size_, size_, {}};
      kernel.along[axis] = 1;
      fill_gaussian(kernel.weight, sigma / cell_[axis]);
      launch(*device_, rows_of(size_), kernel);
    }
  }

  void average(const VoxelView& voxels, bool squared, double sigma, int index) {
    launch(*device_, over(size_),
           AverageCells{voxels, range_, grid_ratio(size_, voxels.size), size_, squared, grid(index)});
    blur(index, sigma);
  }

  Device* device_;
  Float2 range_;
  Int3 size_;
  glm::dvec3 cell_{};  ///< In distances between slices.
  Buffer<float> grids_;
};

/// Runs the filter on a few slices at a time, so that only the result needs memory.
Volume filtered(Device& device, AverageAlongFlow filter, const VolumeHeader& header) {
  const Int3 size = vec_cast<int>(header.size);
  const int slab = clamp((1 << 21) / size.x / size.y, 1, size.z);
  Image<float> image(device);
  std::vector<float> values;
  std::span<const float> ready;
  return VolumeData::make(header, [&](std::span<std::byte> to) {
    const auto offset = static_cast<float>(header.offset);
    const auto per_value = static_cast<float>(1 / header.scale);
    for (std::span words(reinterpret_cast<std::uint16_t*>(to.data()), to.size() / 2); !words.empty();) {
      if (ready.empty()) {
        filter.values = image.resize({size.x, size.y * min(slab, size.z - filter.first_slice)});
        launch(device, over(filter.values.size), filter);
        ready = values = download(device, filter.values);
        filter.first_slice += slab;
      }
      const std::size_t count = min(words.size(), ready.size());
      std::ranges::transform(ready.first(count), words.begin(), [&](float value) {
        return static_cast<std::uint16_t>(to_int(clamp((value - offset) * per_value + 0.5F, 0.0F, 65535.0F)));
      });
      ready = ready.subspan(count);
      words = words.subspan(count);
    }
  });
}

}  // namespace

bool has_thick_slices(const VolumeData& scan) {
  const Slicing slicing(scan);
  return slicing.gap >= 2.5 * slicing.pixel && slicing.gap >= 0.01 * std::ranges::max(to_vector(slicing.sides)) &&
         slicing.places.size() > 3 && scan.high > scan.low;
}

Volume interpolate_slices(Device& device, const Volume& scan, double floor) {
  const VolumeData& data = VolumeData::of(scan);
  const Slicing slicing(data);
  Int3 size = data.voxels.size;
  const double samples_per_gap = clamp(std::round(slicing.gap / slicing.pixel / 1.4), 2.0, 4.0);
  size[slicing.axis] = static_cast<int>(std::round(slicing.sides[slicing.axis] / slicing.gap * samples_per_gap)) + 1;
  const glm::dvec3 ratio = (to_glm(data.voxels.size) - 1.0) / (to_glm(size) - 1.0);
  const VolumeHeader header{vec_cast<std::int64_t>(size),
                            VoxelType::uint16,
                            {data.to_world.linear * diagonal_matrix(ratio), data.to_world.offset},
                            (data.high - data.low) / 65535,
                            data.low};

  PlacedVoxels placed = device.place({data.voxels, data.memory});
  const Statistics& statistics = data.statistics();
  const Float2 range{static_cast<float>(max(floor, statistics.low)),
                     static_cast<float>(max(statistics.high, mix(floor, data.high, 0.05)))};
  CoarseFields fields(device, placed.view, range, slicing);

  Buffer<float> gaps(device);
  std::vector<float> along(size.z, static_cast<float>(slicing.gap));
  for (int z = 0; z < size.z && slicing.axis == 2; ++z) {
    const auto near = [&](double by) {
      return slicing.gap_at(z / (size.z - 1.0) + by * slicing.gap / slicing.sides.z);
    };
    along[z] = static_cast<float>((near(-0.6) + near(-0.2) + near(0.2) + near(0.6)) / 4);
  }
  gaps.upload(along);

  // The second filter removes the finer steps that the first one's taps leave. Scanners that take slices in pairs or
  // interleaved also leave a ripple of two slices. Only fine pixels show it, and among coarse ones a filter that long
  // would wash out whatever is thin.
  // Nor does the flow follow folds that are finer than its grid, so a long filter would comb them into drapery.
  const float longest = slicing.gap > 4.5 * slicing.pixel ? 2 : (slicing.gap > 3.5 * slicing.pixel ? 1 : 0.5F);
  const double level =
      statistics.ct ? (floor > data.low ? statistics.bone.value_or(statistics.iso) : statistics.skin) : statistics.iso;
  const float folded = smoothstep(0.3F, 0.7F, static_cast<float>(outline_winding(data, slicing, level)));
  // What winds in CT is bones that stand apart, such as ribs, and those need a whole period to hold together.
  const float first = statistics.ct ? 1 : mix(1.0F, 0.5F, folded);
  const float second = mix(longest, 0.5F * first, folded);
  const bool keeps_thin = !statistics.labels;
  Volume result = scan;
  for (const auto& [taps, periods] : {std::pair(7, first), std::pair(5, second)}) {
    const VolumeData& from = VolumeData::of(result);
    if (result != scan) placed = device.place({from.voxels, from.memory});
    result = filtered(device,
                      {placed.view,
                       {fields.flow(0), fields.flow(1), fields.flow(2)},
                       result != scan && keeps_thin ? fields.gain(placed.view) : VoxelView{},
                       grid_ratio(size, from.voxels.size),
                       grid_ratio(size, fields.flow(0).size),
                       vec_cast<float>(1.0 / from.spacing()),
                       gaps.data(),
                       periods,
                       taps,
                       static_cast<float>(floor),
                       static_cast<float>(0.08 * (max(floor, statistics.low) - statistics.low)),
                       size.y,
                       0,
                       {}},
                      header);
  }
  return result;
}

}  // namespace burin
