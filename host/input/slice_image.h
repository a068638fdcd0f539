// 2D images, as slices of a volume.
#pragma once

#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/input/voxel_stream.h"

namespace burin {

using Palette = std::vector<std::array<std::uint8_t, 3>>;

struct SliceImage {
  int width = 0, height = 0;
  VoxelType type = VoxelType::uint8;
  bool colour = false;                ///< The values are its luminance.
  std::optional<glm::dvec3> spacing;  ///< In millimetres. Its z is 0 if only the pixel's sides are known.
  std::vector<float> values;          ///< Row by row, as stored.
  std::vector<std::byte> exact;       ///< The same in their own type, if is_wide().
  double usual_depth = 0;             ///< What its writer takes for a z that is not known; 0 for the pixel's side.
  std::vector<std::string> notes;
  Palette palette;  ///< If it has one, the values are indices.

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

[[nodiscard]] SliceImage read_png_slice(const fs::path& path, const ReadOptions& options);
[[nodiscard]] SliceImage read_bmp_slice(const fs::path& path);
[[nodiscard]] SliceImage read_jpeg_slice(const fs::path& path);
/// Planes count a page's channels first.
[[nodiscard]] SliceImage read_tiff_slice(const fs::path& path, std::int64_t plane);

/// One of a folder's TIFF files.
struct TiffSlices {
  SliceImage first;  ///< Without its values.
  std::int64_t pages = 1;
  int channels = 1;
  std::int64_t frames = 1;    ///< If it is read as a volume by itself.
  bool names_others = false;  ///< It describes a whole set of files.
  std::function<VoxelStream(const VoxelStream&)> calibrate = [](const VoxelStream& stream) { return stream; };
};

[[nodiscard]] TiffSlices describe_tiff(const fs::path& path, const ReadOptions& options);

}  // namespace burin
