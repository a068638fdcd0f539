// Splits a stack's images along the axes that are not depth, by what the images say of themselves.
#pragma once

#include <optional>
#include <vector>

#include "host/input/dicom_file.h"

namespace burin {

/// For each place along the normal, its images.
using DicomPlaces = std::vector<std::vector<DicomFrame>>;

/// Images within `tolerance` millimetres of a place's first one are at that place.
[[nodiscard]] DicomPlaces sort_into_places(std::vector<DicomFrame> images, const glm::dvec3& normal, double tolerance);

/// Images that no mark tells apart.
struct DicomSet {
  DicomPlaces places;
  std::vector<std::size_t> axes;  ///< The marks that tell it from the other sets.
};

/// In the order of the marks, of which the last runs fastest.
[[nodiscard]] std::vector<DicomSet> split_by_marks(const DicomPlaces& places);

/// An echo or a time point that changes from one slab of a set to the next.
[[nodiscard]] std::optional<std::size_t> mark_of_slabs(const DicomSet& set);

}  // namespace burin
