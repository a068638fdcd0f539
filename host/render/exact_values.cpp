#include "host/render/exact_values.h"

#include <algorithm>

#include "host/input/readers.h"

namespace burin {
namespace {

/// A float is within 64 of an integer below 2³¹. The rest is 0 where the file no longer has the scan's value.
std::vector<std::int8_t> rests_of_rounding(const VoxelStream& stream, const VolumeData& scan) {
  const Int3 size = scan.voxels.size;
  const std::size_t bytes = bytes_of(stream.header.type);
  std::vector<std::int8_t> rests;
  rests.reserve(scan.voxels.count());
  std::vector<std::byte> slice(bytes * size.x * size.y);
  const auto* held = reinterpret_cast<const float*>(scan.voxels.data);
  for (int z = 0; z < size.z; ++z) {
    stream.read(slice);
    for (std::size_t at = 0; at < slice.size(); at += bytes) {
      const double stored = read_number(stream.header.type, &slice[at]);
      const float rounded = held[rests.size()];
      rests.push_back(static_cast<std::int8_t>(static_cast<float>(stored) == rounded ? stored - rounded : 0));
    }
  }
  return rests;
}

}  // namespace

ExactValues::ExactValues(const SceneVolume& entry) : scan_(&VolumeData::of(entry.voxels.value())) {
  // Scaled integers become floats, since NRRD has no slope. So do means of several.
  const double bias = scan_->type == VoxelType::int16 ? -32768 : (scan_->type == VoxelType::int8 ? -128 : 0);
  const bool is_wide = bytes_of(scan_->type) > 2 && scan_->type != VoxelType::float32;
  const bool is_plain = scan_->voxels.scale == 1 && scan_->voxels.offset == bias &&
                        (!is_wide || (entry.read.downsample == 1 && scan_->slice_places.empty()));
  type_ = is_plain ? scan_->type : VoxelType::float32;
  const bool is_rounded = scan_->type == VoxelType::float64 || max(-scan_->low, scan_->high) >= 0x1p24;
  if (std::error_code missing; !is_plain || !is_wide || !is_rounded || !fs::exists(entry.path, missing)) return;
  about(entry.path.string(), [&] {
    const VoxelStream stream = open_volume(entry.path, {.reading = entry.read});
    if (stream.header.type != type_ || stream.header.count() != static_cast<double>(scan_->voxels.count())) return;
    if (type_ == VoxelType::int32 || (type_ != VoxelType::float64 && max(-scan_->low, scan_->high) < 0x1p31)) {
      rests_ = rests_of_rounding(stream, *scan_);
      return;
    }
    stored_.resize(stream.header.bytes());
    stream.read(stored_);
  });
}

double ExactValues::at(const Int3& voxel) const { return scan_->value_at(voxel); }

void ExactValues::copy(const Int3& voxel, std::byte* to) const {
  const double held = at(voxel);
  if (!rests_.empty()) return write_number(type_, held + rests_[cell_index(scan_->voxels.size, voxel)], to);
  const std::byte* stored =
      stored_.empty() ? nullptr : &stored_[cell_index(scan_->voxels.size, voxel) * bytes_of(type_)];
  // What is not finite is empty, and the file may have changed.
  if (stored != nullptr &&
      static_cast<float>(clamp(read_number(type_, stored), -1e38, 1e38)) == static_cast<float>(held)) {
    std::copy_n(stored, bytes_of(type_), to);
  } else {
    write_number(type_, held, to);
  }
}

}  // namespace burin
