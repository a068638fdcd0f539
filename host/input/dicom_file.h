// What GDCM reads of a DICOM file. It aborts on some damaged files, so only the helper program burin-dicom calls these.
#pragma once

#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/volume/volume_data.h"

namespace burin {

enum class DicomContent : std::uint8_t {
  slices,
  mosaic,  ///< All the slices lie side by side in one image.
  tiles,   ///< Of a slide.
  film     ///< Its frames are times, or angles of projection.
};

/// One 2D image. It goes through a pipe as its bytes, and holds nothing about the patient.
struct DicomFrame {
  int file = 0, frame = 0;
  std::array<char, 65> series_uid{};
  int series_number = 0, instance = 0;
  int columns = 0, rows = 0;
  VoxelType type = VoxelType::int16;
  bool colour = false, cut_short = false;
  bool placed = false, spaced = false;  ///< It has a position and an orientation; it has a pixel spacing.
  glm::dvec3 position, right{1, 0, 0}, down{0, 1, 0};  ///< In LPS. The directions have unit length.
  double column_step = 1, row_step = 1, slice_step = 0;
  double slope = 1, intercept = 0;
  std::optional<std::array<double, 2>> padding;  ///< The min and the max stored value that means nothing.
  DicomContent content = DicomContent::slices;
  bool has_lut = false, has_commas = false, has_one_spacing = false;
  bool has_imager_spacing = false;  ///< And no PixelSpacing.
  bool has_slice_vector = false;    ///< Which says that the file's frames are not simply its slices.
  /// Its Real World Value Mapping: none; one line; one beside a rescale; tables, or several to choose from.
  enum class Mapping : std::uint8_t { none, linear, beside_rescale, other } mapping = Mapping::none;
  bool has_garbage = false;  ///< A number of its geometry or its scaling is none.
  /// What may tell it from other images at its place, such as its echo and its time.
  static constexpr std::size_t mark_count = 50;
  std::array<double, mark_count> marks{};
};

/// None for a file without an image. Throws if it is damaged.
[[nodiscard]] std::vector<DicomFrame> read_dicom_frames(const fs::path& path, bool uncorrected);

/// How a Segmentation object holds its segments. This and the next two also go through a pipe.
struct DicomSegmentCoding {
  int bits = 1;
  bool label_map = false;             ///< A pixel is a segment's number.
  bool fractional = false;            ///< A pixel is a probability or a share.
  int full = 1;                       ///< The value of a pixel that is wholly in its frame's segment.
  double spacing = 0, thickness = 0;  ///< Of the slices, or 0.
};

struct DicomSegment {
  int number = 0;
  std::array<char, 260> name{};
  std::optional<std::array<std::uint16_t, 3>> cielab;
};

struct DicomSegmentFrame {
  DicomFrame image;
  int segment = 0;
};

struct DicomSegmentation {
  DicomSegmentCoding coding;
  std::vector<DicomSegment> segments;
  std::vector<DicomSegmentFrame> frames;  ///< At least one.
  std::vector<std::uint8_t> pixels;       ///< Of all the frames, little-endian.
};

/// Throws if it is damaged.
[[nodiscard]] DicomSegmentation read_dicom_segmentation(const fs::path& path);

/// All of a file's frames, decoded.
class DicomPixels {
 public:
  DicomPixels(const fs::path& path, VoxelType type, bool uncorrected);
  /// The stored values, or those of its Modality LUT, with NaN for padding.
  [[nodiscard]] std::vector<float> values(const DicomFrame& frame) const;

 private:
  std::vector<std::byte> bytes_;
  std::vector<float> lut_;
  int lut_first_ = 0, bits_stored_ = 0;
  bool planar_ = false, is_rgb_ = false;
};

}  // namespace burin
