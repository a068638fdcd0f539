#pragma once

#include "host/edit/bricking.h"
#include "host/volume/label_map.h"

namespace burin {

/// For each part of a label map, the indices of others.
struct Neighbourhood {
  std::vector<std::vector<int>> touching;
  std::vector<std::vector<int>> enclosed;  ///< Those that it hides from nearly all sides.
};

/// It works on a coarse copy of the map.
[[nodiscard]] Neighbourhood survey_parts(const LabelMap& map);

}  // namespace burin
