#pragma once

#include "cuda/runtime/device.h"
#include "host/volume/statistics.h"

namespace burin {

struct Cleaned {
  Volume volume;     ///< The scan itself, if nothing went.
  std::string went;  ///< Such as "12 specks"; empty for nothing.
};

/// A copy in which the clutter above `iso` has the value of what lies around it. For `in_place`, see
/// VolumeData::filled_in_place().
[[nodiscard]] Cleaned clean_scan(Device& device, const Volume& scan, const Statistics& statistics, double iso,
                                 bool in_place);

}  // namespace burin
