// Tells a stack's slices from its echoes, time points, gates and tiles, by what the images say of themselves.
#pragma once

#include "host/input/dicom_file.h"
#include "host/input/voxel_stream.h"

namespace burin {

/// The frame that the options ask for: one image for each place that it has, along `normal`.
[[nodiscard]] std::vector<DicomFrame> slices_of_frame(std::vector<DicomFrame> images, const glm::dvec3& normal,
                                                      const ReadOptions& options);

}  // namespace burin
