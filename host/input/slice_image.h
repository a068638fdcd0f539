// 2D images, as slices of a volume.
#pragma once

#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/volume/volume_data.h"

namespace burin {

struct SliceImage {
  int width = 0, height = 0;
  VoxelType type = VoxelType::uint8;
  bool colour = false;                ///< The values are its luminance.
  std::optional<glm::dvec3> spacing;  ///< In millimetres.
  std::vector<float> values;          ///< Row by row, as stored.

  /// Throws unless another can lie in the same stack.
  void check_like(const SliceImage& first) const;
  /// Of a stack of so many like it. It gives the notice for colour.
  [[nodiscard]] VolumeHeader stacked(std::int64_t count, const Notify& notify) const;
};

[[nodiscard]] SliceImage read_png_slice(const fs::path& path);
/// The first page.
[[nodiscard]] SliceImage read_tiff_slice(const fs::path& path);

}  // namespace burin
