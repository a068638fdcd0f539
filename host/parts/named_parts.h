// The keys of a scene that name parts and surfaces in any of its volumes: those of `cuts` and `focus`.
#pragma once

#include "host/parts/device_scene.h"

namespace burin {

/// Rejects each pattern that names nothing, and tells of a focus on nothing that shows and of a box that misses.
void check_patterns(const Scene& scene, const DeviceScene& content);

/// Of the parts that show, and that any of the patterns names.
[[nodiscard]] WindowTarget points_of_parts(const Scene& scene, const DeviceScene& content,
                                           const std::vector<std::string>& patterns);

}  // namespace burin
