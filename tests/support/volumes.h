// Volumes with known answers.
#pragma once

#include <burin/scene.h>

#include <functional>

#include "host/base/vectors.h"

namespace burin::test {

/// Signed, in millimetres, and negative inside.
using Distance = std::function<double(const glm::dvec3&)>;

[[nodiscard]] Distance ball(const glm::dvec3& centre, double radius);
/// About the z axis.
[[nodiscard]] Distance ring(double major, double minor);
/// Endless, through the origin, along a unit axis.
[[nodiscard]] Distance cylinder(const glm::dvec3& axis, double radius);

enum class Grid : std::uint8_t {
  upright,  ///< Along the world's axes, 1 mm apart.
  oblique   ///< Turned, sheared and mirrored, with three different spacings.
};

/// 200 inside, 0 outside and 100 on the surface. It covers the ball of radius `reach` about the origin.
[[nodiscard]] Volume volume_of(const Distance& distance, double reach, Grid grid = Grid::oblique);

/// A small picture of the surface at 100.
[[nodiscard]] Scene scene_of(const Volume& volume, Style style);

}  // namespace burin::test
