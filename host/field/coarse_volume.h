#pragma once

#include "cuda/field/field.h"
#include "cuda/runtime/buffer.h"
#include "host/base/vectors.h"
#include "host/edit/bricking.h"
#include "host/volume/volume_data.h"

namespace burin {

/// A field blurred by about two voxels, on a smaller grid.
class CoarseVolume {
 public:
  CoarseVolume(Device& device, const Field& fine, const VolumeData& data);

  /// Makes anew the part that depends on these voxels.
  void refresh(const Field& fine, const VoxelBox& changed);

  [[nodiscard]] const Field& field() const { return field_; }

 private:
  void blur_into(const Field& fine, const VoxelBox& written, Buffer<float>& scratch);

  Field field_;
  AffineMap to_world_;
  Int3 factor_;
  glm::dvec3 spacing_{};  ///< Its own, in the fine field's voxels.
  Buffer<float> values_;
};

}  // namespace burin
