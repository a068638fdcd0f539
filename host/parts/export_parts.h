#pragma once

#include "host/parts/device_scene.h"

namespace burin {

/// The parts of a volume that show, as they are cut and moved in the scene, on the segmentation's grid. With `grow`,
/// that grid gains or loses whole voxels so that it just holds them.
[[nodiscard]] LabelMap sample_parts(const DeviceScene& content, const Scene& scene, int volume, bool grow);

}  // namespace burin
