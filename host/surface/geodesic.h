#pragma once

#include <vector>

#include "cuda/runtime/device.h"
#include "cuda/surface/particles.h"

namespace burin {

/// A locally shortest path over the surface between two of its points, with both ends. It is empty if they
/// lie on parts that do not join.
[[nodiscard]] std::vector<Float3> shortest_path(Device& device, const Isosurface& surface, const Float3& from,
                                                const Float3& to);

}  // namespace burin
