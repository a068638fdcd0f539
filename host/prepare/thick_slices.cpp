#include "host/prepare/thick_slices.h"

#include <algorithm>

#include "cuda/field/coarse_copy.h"
#include "cuda/prepare/thick_slices.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/image.h"
#include "cuda/runtime/launch.h"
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

/// From one grid's indices to another's, over the same box.
Float3 grid_ratio(const Int3& from, const Int3& to) {
  return vec_cast<float>((to_glm(to) - 1.0) / (to_glm(from) - 1.0));
}

/// Of the grid at `values`, which `scratch` must match in size. `sigma` is in cells.
void blur_cells(Device& device, float* values, const std::array<float*, 2>& scratch, const Int3& size,
                const glm::dvec3& sigma) {
  for (int axis = 0; axis < 3; ++axis) {
    BlurVoxels blur{
        axis == 0 ? values : scratch[axis - 1], axis == 2 ? values : scratch[axis], size, {}, {}, {}, size, {}};
    blur.along[axis] = 1;
    fill_gaussian(blur.weight, sigma[axis]);
    launch(device, over(size), blur);
  }
}

class Flow {
 public:
  Flow(Device& device, const VoxelView& voxels, const Float2& range, const Slicing& slicing) : steps_(device) {
    constexpr double max_cells = 100;
    const double side = max(slicing.gap / 2, std::ranges::max(to_vector(slicing.sides)) / max_cells);
    size_ = vec_cast<int>(glm::max(glm::round(slicing.sides / side), 1.0) + 1.0);
    const glm::dvec3 cell = slicing.sides / (to_glm(size_) - 1.0) / slicing.gap;
    const std::size_t count = cell_count(size_);
    const Buffer<float> work(device, 9 * count);
    const auto grid = [&](std::size_t i) { return work.data() + i * count; };
    launch(device, over(size_), AverageCells{voxels, range, grid_ratio(size_, voxels.size), size_, grid(6)});
    blur_cells(device, grid(6), {grid(7), grid(8)}, size_, 0.55 / cell);
    launch(device, over(size_), StructureTensor{grid(6), size_, vec_cast<float>(cell), grid(0)});
    for (int i = 0; i < 6; ++i) blur_cells(device, grid(i), {grid(7), grid(8)}, size_, 0.8 / cell);
    steps_.resize(3 * count + 2 * slack);
    steps_.fill_bytes(0);
    Float3 across;
    across[slicing.axis] = 1;
    launch(device, {static_cast<int>(count)},
           SolveFlow{grid(0), static_cast<int>(count), across, steps_.data() + slack});
    device.synchronize();  // Before the work is freed.
  }

  [[nodiscard]] VoxelView component(int axis) const {
    return {.data = reinterpret_cast<const std::byte*>(steps_.data() + slack + axis * cell_count(size_)),
            .size = size_,
            .storage = Storage::float32};
  }

 private:
  static constexpr std::size_t slack = voxel_slack / sizeof(float);
  Int3 size_;
  Buffer<float> steps_;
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
  const Flow flow(device, placed.view, range, slicing);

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
  const float second = slicing.gap > 4.5 * slicing.pixel ? 2 : (slicing.gap > 3.5 * slicing.pixel ? 1 : 0.5F);
  Volume result = scan;
  for (const auto& [taps, periods] : {std::pair(7, 1.0F), std::pair(5, second)}) {
    const VolumeData& from = VolumeData::of(result);
    if (result != scan) placed = device.place({from.voxels, from.memory});
    result = filtered(device,
                      {placed.view,
                       {flow.component(0), flow.component(1), flow.component(2)},
                       grid_ratio(size, from.voxels.size),
                       grid_ratio(size, flow.component(0).size),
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
