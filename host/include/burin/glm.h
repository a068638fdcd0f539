// Conversions to and from GLM. This header is optional: burin.h leaves it out, and only it needs GLM's headers.
#pragma once

#include <burin/scene.h>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/glm.hpp>

namespace burin {

[[nodiscard]] inline glm::dvec3 to_glm(const Vector& v) { return {v[0], v[1], v[2]}; }
[[nodiscard]] inline Vector to_vector(const glm::dvec3& v) { return {v.x, v.y, v.z}; }

/// The same map. A Matrix is stored by rows, and GLM's by columns.
[[nodiscard]] inline glm::dmat4 to_glm(const Matrix& rows) {
  glm::dmat4 columns(1);
  for (int i = 0; i < 16; ++i) columns[i % 4][i / 4] = rows.at(i / 4).at(i % 4);
  return columns;
}

[[nodiscard]] inline Matrix to_matrix(const glm::dmat4& columns) {
  Matrix rows{};
  for (int i = 0; i < 16; ++i) rows.at(i / 4).at(i % 4) = columns[i % 4][i / 4];
  return rows;
}

/// From world space to OpenGL's eye space: x to the right, y up, and the view along -z.
[[nodiscard]] inline glm::dmat4 view_matrix(const Camera& camera) {
  return glm::lookAtRH(to_glm(camera.eye), to_glm(camera.target), to_glm(camera.up));
}

/// From eye space to OpenGL's clip space, for a picture of this size. The clip planes are depths in millimetres.
/// Normalised device coordinates (-1, 1) are the picture's top left corner.
[[nodiscard]] inline glm::dmat4 projection_matrix(const Camera& camera, const std::array<int, 2>& size,
                                                  double near_depth, double far_depth) {
  const double aspect = static_cast<double>(size[0]) / size[1];
  if (!camera.height) return glm::perspectiveRH_NO(glm::radians(camera.fov), aspect, near_depth, far_depth);
  const double top = *camera.height / 2;
  return glm::orthoRH_NO(-top * aspect, top * aspect, -top, top, near_depth, far_depth);
}

}  // namespace burin
