// Tells a stack's slices from its echoes, time points, gates and tiles, by what the images say of themselves.
#pragma once

#include <string>
#include <vector>

#include "host/input/dicom_file.h"
#include "host/input/voxel_stream.h"

namespace burin {

struct ChosenFrame {
  std::vector<DicomFrame> slices;  ///< One for each place that it has, along the normal.
  std::string note;                ///< What tells it from the other frames, if anything does.
};

/// The frame that the options ask for.
[[nodiscard]] ChosenFrame slices_of_frame(const std::vector<DicomFrame>& images, const glm::dvec3& normal,
                                          const ReadOptions& options);

}  // namespace burin
