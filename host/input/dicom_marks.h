#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "host/input/dicom_elements.h"
#include "host/input/dicom_file.h"

namespace burin {

/// How much it means that two images differ in a mark.
enum class MarkRole : std::uint8_t {
  hint,     ///< Only that images at one place are of different frames.
  time,     ///< The same, though it may also creep from slice to slice.
  count,    ///< They are of different frames, wherever they lie. It counts from 1.
  measure,  ///< The same, unless the difference is slight.
  b_value   ///< A measure by which frames are not ordered.
};

[[nodiscard]] MarkRole role_of_mark(std::size_t mark);
/// Its name, with its value if that is a setting. Dates and times of day are never shown.
[[nodiscard]] std::string describe_mark(const DicomFrame& image, std::size_t mark);
/// Only for comparing.
[[nodiscard]] std::array<double, 5> time_of_acquisition(const DicomFrame& image);

/// Sets the marks of an image that has its place and its number in the file.
void mark_frame(const FrameElements& from, DicomFrame& frame);

/// Why a file's images are no slices, if they are not.
[[nodiscard]] DicomContent content_of(const Elements& top, int frames);

}  // namespace burin
