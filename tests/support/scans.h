// Phantoms of the troubles that real scans have.
#pragma once

#include "tests/support/volumes.h"

namespace burin::test {

using Values = std::function<double(const glm::dvec3&)>;

/// Point samples, on an upright grid about the origin.
[[nodiscard]] Volume sampled(const Values& values, const Volume::Size& size, const Vector& spacing = {1, 1, 1});

/// From 0 outside to 1 inside, over an edge 2 mm wide.
[[nodiscard]] double filled(double distance);

/// A hollow skull of 1000 in 0, with a loose rib and a kneecap. With `clutter`, it has a curved table and 150 specks.
[[nodiscard]] Volume skull_phantom(bool clutter);

}  // namespace burin::test
