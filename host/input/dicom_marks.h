#pragma once

#include "host/input/dicom_elements.h"
#include "host/input/dicom_file.h"

namespace burin {

/// Sets the marks of an image that has its place and its number in the file.
void mark_frame(const FrameElements& from, DicomFrame& frame);

/// Why a file's images are no slices, if they are not.
[[nodiscard]] DicomContent content_of(const Elements& top, int frames);

}  // namespace burin
