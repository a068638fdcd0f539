#pragma once

#include <burin/surface.h>

#include "cuda/runtime/device.h"
#include "cuda/surface/particles.h"

namespace burin {

struct NamedMeasurement {
  std::string name;
  Measurement measured;
  std::string problem;  ///< If it could not be taken: which one it is, and why. It then has only its points.
};

/// Throws, naming the points, if a path over the surface cannot be found.
[[nodiscard]] Measurement measure_path(Device& device, const Isosurface& surface, const std::vector<Vector>& corners,
                                       PathKind path);

/// A row for each corner.
[[nodiscard]] std::string measurements_csv(const std::vector<NamedMeasurement>& named);

}  // namespace burin
