#include "host/render/resident_volume.h"

#include <algorithm>
#include <atomic>

#include "cuda/field/coarse_copy.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {
namespace {

constexpr std::array<Int3, 3> unit_steps{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

std::size_t count_of(const Int3& size) { return VoxelView{.size = size}.count(); }

}  // namespace

ResidentVolume::ResidentVolume(Device& device, Volume volume)
    : device_(&device),
      volume_(std::move(volume)),
      coarse_values_(device),
      lows_(device),
      highs_(device),
      deformation_(device) {
  const VolumeData& data = VolumeData::of(volume_);
  placed_ = device.place({data.voxels, data.memory});
  field_ = {placed_.view, narrow(inverse(data.to_world)), static_cast<float>(data.voxel_mm()),
            static_cast<float>(data.low), static_cast<float>(data.high)};

  const Int3 blocks = blocks_of(data.voxels.size);
  lows_.resize(count_of(blocks));
  highs_.resize(count_of(blocks));
  ranges_ = {lows_.data(), highs_.data(), blocks};
  launch(device, over(blocks), MeasureBlocks{field_.voxels, ranges_});
}

const Levels& ResidentVolume::levels() {
  if (!levels_) levels_ = measure_levels(VolumeData::of(volume_));
  return *levels_;
}

double ResidentVolume::diagonal() const {
  return length(VolumeData::of(volume_).to_world.linear * vec_cast<double>(field_.voxels.size));
}

void ResidentVolume::deform(const std::vector<Warp>& warps, double time, const std::optional<Slice>& clip) {
  static std::atomic<std::uint64_t> revisions = 0;
  if (deformation_.update({field_, VolumeData::of(volume_).to_world, ranges_}, warps, time, clip))
    revision_ = ++revisions;
}

WarpedField ResidentVolume::coarse() {
  if (!coarse_) coarse_ = make_coarse();
  WarpedField blurred = warped();
  blurred.source = *coarse_;
  blurred.difference_mm = max(blurred.difference_mm, 3 * field_.voxel_mm);  // The warp's kinks are blurred too.
  return blurred;
}

Field ResidentVolume::make_coarse() {
  constexpr double wanted_blur = 2;  // In voxels, with the resampling and the B-spline counted in.
  const VolumeData& data = VolumeData::of(volume_);
  const Double3 spacing = data.spacing() * (1 / data.voxel_mm());
  Int3 size;
  Double3 factor;
  for (int axis = 0; axis < 3; ++axis) {
    factor[axis] = spacing[axis] < 1.5 && data.voxels.size[axis] >= 8 ? 2 : 1;
    size[axis] = divide_up(data.voxels.size[axis], static_cast<int>(factor[axis]));
  }
  const Mat3<double> columns = transpose(data.to_world.linear);
  const Affine<double> to_world{transpose<double>({columns.x * factor.x, columns.y * factor.y, columns.z * factor.z}),
                                data.to_world((factor - Double3{1, 1, 1}) * 0.5)};

  constexpr std::size_t slack = voxel_slack / sizeof(float);
  coarse_values_.resize(count_of(size) + 2 * slack);
  coarse_values_.fill_bytes(0);
  const Buffer<float> scratch(*device_, count_of(size));
  float* from = scratch.data();
  float* to = coarse_values_.data() + slack;
  launch(*device_, over(size), Resample{field_, narrow(to_world), size, from});
  for (int axis = 0; axis < 3; ++axis, std::swap(from, to)) {
    const double variance = square(wanted_blur / (spacing[axis] * factor[axis])) - 0.4;
    BlurVoxels blur{from, to, size, unit_steps.at(axis), {}};
    fill_gaussian(blur.weight, std::sqrt(max(variance, 0.0)));
    launch(*device_, over(size), blur);
  }
  device_->synchronize();  // The scratch space ends here.

  Field blurred = field_;
  blurred.voxels = {.data = reinterpret_cast<const std::byte*>(from), .size = size, .storage = Storage::float32};
  blurred.to_voxel = narrow(inverse(to_world));
  return blurred;
}

std::vector<Double3> ResidentVolume::hull_points(const std::vector<Float2>& visible) const {
  std::vector<float> lows(count_of(ranges().size));
  std::vector<float> highs(lows.size());
  device_->download(lows.data(), ranges().low, lows.size() * sizeof(float));
  device_->download(highs.data(), ranges().high, highs.size() * sizeof(float));
  const auto shows = [&](const Int3& block) {
    const auto index = static_cast<std::size_t>(cell_index(ranges().size, block));
    return highs[index] < unknown_bound &&
           std::ranges::any_of(visible, [&](const Float2& v) { return highs[index] >= v.x && lows[index] <= v.y; });
  };
  std::vector<Double3> points;
  const auto add_box = [&](const Int3& first, const Int3& last) {
    for (int corner = 0; corner < 8; ++corner) {
      Double3 voxel;
      for (int axis = 0; axis < 3; ++axis) {
        const int block = (corner >> axis) % 2 == 0 ? first[axis] : last[axis] + 1;
        voxel[axis] = min(block * block_cells, warped().box.voxels.size[axis] - 1);
      }
      points.push_back(deformation_.box_to_world()(voxel));
    }
  };
  for (int z = 0; z < ranges().size.z; ++z) {
    for (int y = 0; y < ranges().size.y; ++y) {
      Int3 first{0, y, z};
      Int3 last{ranges().size.x - 1, y, z};
      while (first.x <= last.x && !shows(first)) ++first.x;
      while (first.x < last.x && !shows(last)) --last.x;
      if (first.x <= last.x) add_box(first, last);
    }
  }
  if (points.empty()) add_box({}, ranges().size - Int3{1, 1, 1});
  return points;
}

const int* SkipMap::update(const ResidentVolume& volume, const std::vector<Float2>& visible) {
  if (revision_ == volume.revision() && visible == visible_) return distance_.data();
  revision_ = 0;
  Device& device = distance_.device();
  const Int3 size = volume.ranges().size;
  distance_.resize(count_of(size));
  scratch_.resize(count_of(size));
  intervals_.upload(visible);
  int* from = scratch_.data();
  int* to = distance_.data();
  launch(device, over(size), MarkBlocks{volume.ranges(), intervals_.data(), static_cast<int>(visible.size()), from});
  for (const Int3& along : unit_steps) {
    launch(device, over(size), SpreadDistance{from, to, size, along});
    std::swap(from, to);
  }
  revision_ = volume.revision();
  visible_ = visible;
  return distance_.data();
}

}  // namespace burin
