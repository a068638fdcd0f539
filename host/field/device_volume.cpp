#include "host/field/device_volume.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "cuda/edit/update_minmax.h"
#include "cuda/field/block_maps.h"
#include "cuda/runtime/launch.h"

namespace burin {
Field field_of(const VolumeData& data, const VoxelView& placed) {
  return {placed, narrow(inverse(data.to_world)), static_cast<float>(data.voxel_mm()), static_cast<float>(data.low),
          static_cast<float>(data.high)};
}

DeviceVolume::DeviceVolume(Device& device, Volume volume, Volume shown)
    : device_(&device),
      volume_(std::move(volume)),
      shown_(std::move(shown)),
      placed_(device.place({VolumeData::of(shown_).voxels, VolumeData::of(shown_).memory})),
      field_(field_of(VolumeData::of(shown_), placed_.view)),
      edits_(device, field_, VolumeData::of(shown_).to_world),
      lows_(device),
      highs_(device),
      deformation_(device) {
  const Int3 blocks = blocks_of(field_.voxels.size);
  lows_.resize(cell_count(blocks));
  highs_.resize(cell_count(blocks));
  ranges_ = {lows_.data(), highs_.data(), blocks};
  launch(device, over(blocks), BuildMinMax{field_.voxels, ranges_});
}

double DeviceVolume::diagonal() const {
  return length(VolumeData::of(shown_).to_world.linear * to_glm(field_.voxels.size));
}

VoxelBox DeviceVolume::update_minmax(const VoxelBox& voxels) {
  const VoxelBox blocks = voxels.grown(1).divided(Int3{1, 1, 1} * block_cells).within(VoxelBox::of(ranges_.size));
  if (!blocks.empty()) launch(*device_, over(blocks.size()), UpdateMinMax{edits_.layers(), blocks.first, ranges_});
  return blocks;
}

void DeviceVolume::edit(const SceneVolume& entry, double iso) {
  const std::byte* voxels_before = edits_.without_windows().source.voxels.data;
  const std::optional<VoxelBox> changed = edits_.update(entry, iso);
  if (!changed) return;
  ++edit_count_;
  edited_blocks_.add(update_minmax(*changed));
  coarse_outdated_.add(*changed);
  if (edits_.without_windows().source.voxels.data != voxels_before)
    coarse_.reset();  // The working copy rounds differently.
}

void DeviceVolume::cut_and_deform(const PlacedWindows* windows, const Deformation::Warps& warps) {
  constexpr std::size_t remembered = 64;
  static std::atomic<std::uint64_t> revisions = 0;
  const bool was_warped = warped().chain.count > 0;
  // If anything below fails, the next call must not take a short cut.
  std::deque changes = std::exchange(changes_, {});
  if (edits_.cut(windows)) ++source_revision_;
  if (deformation_.update({edits_.field(), source_revision_, VolumeData::of(shown_).to_world, ranges_}, warps)) {
    changes.emplace_back(std::exchange(revision_, ++revisions), std::exchange(edited_blocks_, {}));
    if (changes.size() > remembered) changes.pop_front();
    if (was_warped || warped().chain.count > 0) changes.clear();
  }
  changes_ = std::move(changes);
}

std::optional<VoxelBox> DeviceVolume::changed_blocks(std::uint64_t since) const {
  VoxelBox blocks;
  for (auto change = changes_.rbegin(); since != 0 && change != changes_.rend(); ++change) {
    blocks.add(change->second);
    if (change->first == since) return blocks;
  }
  return std::nullopt;
}

WarpedField DeviceVolume::coarse() {
  WarpedField blurred = warped();
  if (coarse_) coarse_->refresh(blurred.source, coarse_outdated_);
  if (!coarse_) coarse_.emplace(*device_, blurred.source, VolumeData::of(shown_));
  coarse_outdated_ = {};
  blurred.source = coarse_->field();
  blurred.refinement = 0;
  blurred.difference_mm = max(blurred.difference_mm, 3 * field_.voxel_mm);  // The warp's kinks are blurred too.
  return blurred;
}

std::vector<glm::dvec3> DeviceVolume::hull_points(const std::vector<Float2>& visible) const {
  std::vector<float> lows(cell_count(ranges().size));
  std::vector<float> highs(lows.size());
  device_->download(lows.data(), ranges().low, lows.size() * sizeof(float));
  device_->download(highs.data(), ranges().high, highs.size() * sizeof(float));
  const auto shows = [&](const Int3& block) {
    const auto index = static_cast<std::size_t>(cell_index(ranges().size, block));
    return highs[index] < unknown_bound &&
           std::ranges::any_of(visible, [&](const Float2& v) { return highs[index] >= v.x && lows[index] <= v.y; });
  };
  std::vector<glm::dvec3> points;
  const auto add_box = [&](const Int3& first, const Int3& last) {
    for (int corner = 0; corner < 8; ++corner) {
      glm::dvec3 voxel{};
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
  return points;
}

std::array<glm::dvec3, 8> DeviceVolume::corners() const {
  const Int3 last = warped().box.voxels.size - Int3{1, 1, 1};
  std::array<glm::dvec3, 8> points{};
  for (int i = 0; i < 8; ++i)
    points.at(i) = deformation_.box_to_world()(to_glm(Int3{i % 2 * last.x, i / 2 % 2 * last.y, i / 4 * last.z}));
  return points;
}

}  // namespace burin
