// What GDCM reads of a DICOM file. It aborts on some damaged files, so these are called only in a Subprocess.
#pragma once

#include "host/base/files.h"
#include "host/base/vectors.h"
#include "host/volume/volume_data.h"

namespace burin {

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
};

/// None for a file without an image. Throws if it is damaged.
[[nodiscard]] std::vector<DicomFrame> read_dicom_frames(const fs::path& path);

/// All of a file's frames, decoded.
class DicomPixels {
 public:
  explicit DicomPixels(const fs::path& path);
  /// The stored values, with NaN for padding.
  [[nodiscard]] std::vector<float> values(const DicomFrame& frame) const;

 private:
  std::vector<std::byte> bytes_;
  int bits_stored_ = 0;
  bool planar_ = false, is_rgb_ = false;
};

}  // namespace burin
