// Run-length encoding of label volumes, and its inverse.
#pragma once

#include <burin/error.h>

#include <map>

#include "host/volume/label_map.h"
#include "host/volume/volume_data.h"

namespace burin {

/// How stored numbers become labels.
struct LabelCoding {
  double scale = 1, offset = 0;  ///< The value is stored · scale + offset.
  bool integers = true;          ///< The stored numbers are.

  /// None unless the value is whole, to within what its storage can tell.
  [[nodiscard]] std::optional<std::int64_t> label_of(double stored) const;
  [[nodiscard]] double stored_background() const { return integers ? std::round(-offset / scale) : -offset / scale; }
};

/// The voxels were read, but their values are not labels, or are too many.
struct NotLabels : Error {
  using Error::Error;
};

/// Collects each label's runs from slices that come in order. Padding and NaN are background.
class RunEncoder {
 public:
  /// `header.type` is the type of the bytes to come. It throws NotLabels once it has seen over `most` labels.
  explicit RunEncoder(VolumeHeader header, std::size_t most = max_parts) : header_(std::move(header)), most_(most) {}

  /// Takes whole slices, in which each voxel has `layers` numbers, and looks at one of those.
  void add(std::span<const std::byte> slices, std::size_t layers = 1, std::size_t layer = 0);
  /// In order of value, without names.
  [[nodiscard]] std::vector<LabelSegment> finish();

 private:
  VolumeHeader header_;
  std::size_t most_;
  int next_slice_ = 0;
  std::map<std::int64_t, std::vector<LabelRun>> runs_;
};

/// The labels of a volume in memory, without names.
[[nodiscard]] LabelMap encode_runs(const VolumeData& volume);

/// Throws if there are over max_parts.
void check_part_count(std::size_t count);

/// Where a segment goes in a dense volume.
struct LabelSlot {
  std::int64_t value = 0;
  int layer = 0;
};

/// A slot for each segment, all in one layer. A value that is 0, or that an earlier segment has, becomes an unused one.
[[nodiscard]] std::vector<LabelSlot> slots_in_one_layer(const LabelMap& map);
/// The smallest integer type that holds the values.
[[nodiscard]] VoxelType type_for_slots(std::span<const LabelSlot> slots);
/// Fills `slice`, which has an integer of this type for each layer of each voxel, layers fastest. Later segments win.
/// Returns whether any covered another.
bool decode_slice(const LabelMap& map, std::span<const LabelSlot> slots, VoxelType type, int z,
                  std::span<std::byte> slice);

}  // namespace burin
