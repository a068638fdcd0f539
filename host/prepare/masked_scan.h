// Mends what a mask leaves around a scan, such as a stripped brain. Each gives the scan itself if there is no need.
#pragma once

#include "cuda/runtime/device.h"
#include "host/volume/volume_data.h"

namespace burin {

/// A copy in which Statistics::outside has become the min value, except where the subject has it by chance.
[[nodiscard]] Volume with_empty_outside(Device& device, const Volume& scan);

/// Ratios and fitted values run wild where the signal ends, so their maps have a crust that hides the surface at `iso`.
/// This gives a copy without the voxels at the mask's edge.
[[nodiscard]] Volume without_crust(const Volume& scan, double iso);

}  // namespace burin
