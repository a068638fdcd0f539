#include "host/scene/cuts.h"

#include <algorithm>

#include "host/scene/camera.h"

namespace burin {
namespace {

Vector nearest_axis(const glm::dvec3& way) {
  const glm::dvec3 size = glm::abs(way);
  const int axis = size.y >= max(size.x, size.z) ? 1 : (size.x >= size.z ? 0 : 2);
  Vector unit{};
  unit.at(axis) = way[axis] < 0 ? -1 : 1;
  return unit;
}

/// Of the four directions that give a quarter cut anatomical planes, the nearest.
Vector nearest_diagonal(const glm::dvec3& way, const glm::dvec3& axis) {
  const glm::dvec3 u = normalize(cross(axis, abs(axis.y) < 0.7 ? glm::dvec3{0, 1, 0} : glm::dvec3{0, 0, 1}));
  const glm::dvec3 v = cross(axis, u);
  return to_vector((dot(u, way) < -1e-9 ? -u : u) + (dot(v, way) < -1e-9 ? -v : v) + 0.0);
}

}  // namespace

Camera camera_or_view(const Scene& scene) {
  if (scene.camera) return *scene.camera;
  Camera camera = camera_from(parse_view(scene.view));
  camera.height = 1;
  return camera;
}

std::vector<Cut> resolve_cuts(const Scene& scene, const glm::dvec3& middle) {
  const glm::dvec3 to_eye = -view_axes(camera_or_view(scene))[2];
  std::vector<Cut> cuts = scene.cuts;
  for (Cut& cut : cuts) {
    switch (cut.type) {
      case CutType::plane:
        cut.point = cut.point.value_or(to_vector(middle));
        cut.normal = cut.normal.value_or(nearest_axis(to_eye));
        break;
      case CutType::wedge:
        cut.point = cut.point.value_or(to_vector(middle));
        cut.direction = cut.direction.value_or(nearest_diagonal(to_eye, normalize(to_glm(cut.axis))));
        cut.angle = cut.angle.value_or(90);
        break;
      case CutType::window: cut.angle = cut.angle.value_or(30); break;
      case CutType::box: break;
    }
  }
  return cuts;
}

bool acts_on(const Cut& cut, const IsNamed& is_named) {
  const auto in = [&](const std::vector<std::string>& patterns) { return std::ranges::any_of(patterns, is_named); };
  const bool is_spared = in(cut.spare) || (cut.type == CutType::window && in(cut.around));
  return cut.visible && (cut.only.empty() || in(cut.only)) && !is_spared;
}

bool is_cut(const Scene& scene, const IsNamed& is_named) {
  return std::ranges::any_of(scene.cuts, [&](const Cut& cut) { return acts_on(cut, is_named); });
}

}  // namespace burin
