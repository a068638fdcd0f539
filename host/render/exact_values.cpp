#include "host/render/exact_values.h"

#include <algorithm>

#include "host/input/readers.h"

namespace burin {

ExactValues::ExactValues(const SceneVolume& entry) : entry_(&entry), scan_(&VolumeData::of(entry.voxels.value())) {
  // Scaled integers become floats, since NRRD has no slope. So do means of several.
  const double bias = scan_->type == VoxelType::int16 ? -32768 : (scan_->type == VoxelType::int8 ? -128 : 0);
  const bool is_wide = bytes_of(scan_->type) > 2 && scan_->type != VoxelType::float32;
  const bool is_plain = scan_->voxels.scale == 1 && scan_->voxels.offset == bias &&
                        (!is_wide || (entry.read.downsample == 1 && scan_->slice_places.empty()));
  type_ = is_plain ? scan_->type : VoxelType::float32;
  const bool is_rounded = scan_->type == VoxelType::float64 || max(-scan_->low, scan_->high) >= 0x1p24;
  if (std::error_code missing; is_plain && is_wide && is_rounded && fs::exists(entry.path, missing)) reopen();
}

void ExactValues::reopen() {
  stream_ = about(entry_->path.string(), [&] { return open_volume(entry_->path, {.reading = entry_->read}); });
  if (stream_->header.type != type_ || to_glm(stream_->header.size) != to_glm(scan_->voxels.size)) stream_.reset();
  slices_.clear();
  first_held_ = 0;
}

double ExactValues::at(const Int3& voxel) const { return scan_->value_at(voxel); }

void ExactValues::hold_slices(int first, int last) {
  if (stream_ && first < first_held_) {
    went_back_ = true;
    reopen();
  }
  if (!stream_) return;
  const Int3 size = scan_->voxels.size;
  for (int z = first_held_; z <= last; ++z) {
    if (z == std::ssize(slices_)) {
      slices_.emplace_back(cell_count({size.x, size.y, 1}) * bytes_of(type_));
      about(entry_->path.string(), [&] { stream_->read(slices_.back()); });
    }
    if (z < first && !went_back_) slices_[first_held_++] = std::vector<std::byte>{};
  }
}

void ExactValues::copy(const Int3& voxel, std::byte* to) const {
  const double held = at(voxel);
  const std::size_t each = bytes_of(type_);
  const std::byte* stored =
      stream_ ? &slices_.at(voxel.z).at(cell_index(scan_->voxels.size, {voxel.x, voxel.y, 0}) * each) : nullptr;
  // What is not finite is empty, and the file may have changed.
  if (stored != nullptr &&
      static_cast<float>(clamp(read_number(type_, stored), -1e38, 1e38)) == static_cast<float>(held)) {
    std::copy_n(stored, each, to);
  } else {
    write_number(type_, held, to);
  }
}

}  // namespace burin
