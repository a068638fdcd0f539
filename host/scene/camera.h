#pragma once

#include <burin/scene.h>

#include "cuda/raycast/projection.h"
#include "host/base/vectors.h"
#include "host/base/words.h"

namespace burin {

/// Where the eye stands, in degrees. Azimuth 0 is in front of the patient and 90 at their right;
/// elevation 90 is above the head.
struct ViewAngles {
  double azimuth = 0, elevation = 0;
};

/// The six anatomical views.
[[nodiscard]] Words view_names();

/// A view's name, "AZIMUTH,ELEVATION", or nothing for a three-quarter view.
[[nodiscard]] ViewAngles parse_view(const std::string& view);

/// The three-quarter view, unless that would show the points' shape from its end or its edge. Then the nearest view
/// that does not.
[[nodiscard]] ViewAngles telling_view(std::span<const glm::dvec3> points);

/// A camera that looks at the origin from there.
[[nodiscard]] Camera camera_from(const ViewAngles& angles);

/// The rotation from view space to world space. Its columns are right, down and forward.
[[nodiscard]] glm::dmat3 view_axes(const Camera& camera);

/// Moves a camera, without turning it, so that the points just fill a picture of this size.
[[nodiscard]] Camera fit_camera(Camera camera, const std::array<int, 2>& size, std::span<const glm::dvec3> points);

/// Turns a camera about a line through its target.
[[nodiscard]] Camera orbit(Camera camera, const glm::dvec3& axis, double degrees);

/// The side of a pixel at the target, in millimetres.
[[nodiscard]] double pixel_at_target(const Camera& camera, const std::array<int, 2>& size);

[[nodiscard]] Projection project(const Camera& camera, const std::array<int, 2>& size);

}  // namespace burin
