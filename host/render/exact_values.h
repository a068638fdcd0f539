#pragma once

#include <burin/scene.h>

#include <cstdint>
#include <vector>

#include "host/volume/volume_data.h"

namespace burin {

/// A scan's values as its file has them. Where floats have rounded those, it reads the file again.
class ExactValues {
 public:
  explicit ExactValues(const SceneVolume& entry);

  /// The type that holds all of them.
  [[nodiscard]] VoxelType type() const { return type_; }
  [[nodiscard]] double at(const Int3& voxel) const;
  /// In `type()`.
  void copy(const Int3& voxel, std::byte* to) const;

 private:
  const VolumeData* scan_;
  VoxelType type_;
  // Both are empty if the scan in memory will do.
  std::vector<std::int8_t> rests_;  ///< What floats took off each integer, if all are below 2³¹.
  std::vector<std::byte> stored_;   ///< Otherwise.
};

}  // namespace burin
