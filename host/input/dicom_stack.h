// Sorts DICOM frames into stacks, and puts one on a regular grid.
#pragma once

#include "host/input/dicom_file.h"
#include "host/input/voxel_stream.h"

namespace burin {

struct DicomStack {
  VolumeHeader header;
  std::vector<DicomFrame> slices;  ///< Along their normal.
  std::vector<double> places;      ///< Of each, in the grid's slices.
};

/// The stack that the options ask for, or else the largest.
[[nodiscard]] DicomStack choose_stack(const std::vector<DicomFrame>& frames, const ReadOptions& options);

}  // namespace burin
