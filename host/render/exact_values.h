#pragma once

#include <burin/scene.h>

#include <optional>
#include <vector>

#include "host/input/voxel_stream.h"

namespace burin {

/// A scan's values as its file has them. Where floats have rounded those, it reads the file again, a few slices at a
/// time.
class ExactValues {
 public:
  explicit ExactValues(const SceneVolume& entry);

  /// The type that holds all of them.
  [[nodiscard]] VoxelType type() const { return type_; }
  [[nodiscard]] double at(const Int3& voxel) const;
  /// Makes these slices ready for copy(), and drops the earlier ones. Once it has had to go back, as under a warp that
  /// reverses the slices, it drops none: each step back would read the file anew.
  void hold_slices(int first, int last);
  /// In `type()`.
  void copy(const Int3& voxel, std::byte* to) const;

 private:
  void reopen();

  const SceneVolume* entry_;
  const VolumeData* scan_;
  VoxelType type_;
  std::optional<VoxelStream> stream_;           ///< None if the scan in memory will do.
  std::vector<std::vector<std::byte>> slices_;  ///< All that were read. Those dropped are empty.
  int first_held_ = 0;
  bool went_back_ = false;
};

}  // namespace burin
