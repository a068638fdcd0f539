// What a picture has to hold, and the side from which it is best seen.
#pragma once

#include "host/parts/device_scene.h"

namespace burin {

/// World points whose convex hull holds all that a scene shows, but for a label's stray voxels.
[[nodiscard]] std::vector<glm::dvec3> visible_hull(const Scene& scene, const DeviceScene& content);

/// For a scene that gives none. Empty for the usual one.
[[nodiscard]] std::string choose_view(const Scene& scene, const DeviceScene& content, std::span<const glm::dvec3> hull);

}  // namespace burin
