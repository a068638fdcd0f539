#pragma once

#include "cuda/runtime/device.h"
#include "host/volume/volume_data.h"

namespace burin {

/// Whether its slices lie far enough apart, against its pixels and against its size, for terraces to show.
[[nodiscard]] bool has_thick_slices(const VolumeData& scan);

/// A copy on a finer grid over the same box, by the method of cuda/prepare/thick_slices.h. Only what lies above
/// `floor` is followed.
[[nodiscard]] Volume interpolate_slices(Device& device, const Volume& scan, double floor);

}  // namespace burin
