#pragma once

#include <burin/surface.h>

#include "cuda/runtime/device.h"
#include "cuda/surface/particles.h"

namespace burin {

/// Throws, naming the points, if a path over the surface cannot be found.
[[nodiscard]] Measurement measure_path(Device& device, const Isosurface& surface, const std::vector<Vector>& corners,
                                       PathKind path);

/// A row for each corner.
[[nodiscard]] std::string measurements_csv(const std::vector<std::pair<std::string, Measurement>>& named);

}  // namespace burin
