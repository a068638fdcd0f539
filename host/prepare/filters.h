// Filters that make the surface at `iso` readable. Each gives the scan itself if there is no need.
#pragma once

#include "cuda/runtime/device.h"
#include "host/volume/volume_data.h"

namespace burin {

/// If noise roughens the surface, a copy in which what is broad is blurred. What is thin and stands alone, such as a
/// vessel, would fade below `iso`, and so keeps its voxels.
[[nodiscard]] Volume denoised(Device& device, const Volume& scan, double iso);

/// Coarse voxels average thin bone with the tissue around it, to below any level that is clear of that tissue. For such
/// a CT scan, this gives a copy in which what is near bone and brighter than its surroundings is raised: an unsharp
/// mask.
[[nodiscard]] Volume with_thin_bone(Device& device, const Volume& scan, double iso);

}  // namespace burin
