// 2D images, as slices of a volume.
#pragma once

#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/input/voxel_stream.h"

namespace burin {

struct SliceImage {
  int width = 0, height = 0;
  VoxelType type = VoxelType::uint8;
  bool colour = false;                ///< The values are its luminance.
  std::optional<glm::dvec3> spacing;  ///< In millimetres.
  std::vector<float> values;          ///< Row by row, as stored.
  std::vector<std::byte> exact;       ///< The same in their own type, if is_wide().

  /// Whether floats would round its values.
  [[nodiscard]] bool is_wide() const { return !colour && bytes_of(type) >= 4 && type != VoxelType::float32; }

  /// Throws unless another can lie in the same stack.
  void check_like(const SliceImage& first) const;
  /// Of a stack of so many like it. It gives the notice for colour.
  [[nodiscard]] VolumeHeader stacked(std::int64_t count, const Notify& notify) const;
};

/// A stream of the images that `next` reads, all like `first`.
[[nodiscard]] VoxelStream stream_of_images(const VolumeHeader& header, const SliceImage& first,
                                           std::function<SliceImage()> next);

[[nodiscard]] SliceImage read_png_slice(const fs::path& path);
/// The first page.
[[nodiscard]] SliceImage read_tiff_slice(const fs::path& path);

}  // namespace burin
