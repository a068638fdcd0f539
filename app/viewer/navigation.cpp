#include "app/viewer/canvas.h"

namespace burin::viewer {
namespace {

void move_by(Camera& camera, const glm::dvec3& by) {
  camera.eye = to_vector(to_glm(camera.eye) + by);
  camera.target = to_vector(to_glm(camera.target) + by);
}

/// Scales the view about a point, which therefore keeps its place in the picture.
void zoom(App& app, const glm::dvec3& about, double factor) {
  Camera& camera = app.scene().camera.value();
  const Volume& volume = app.scene().volumes[0].voxels.value();
  const double voxels_high = factor * pixel_at_target(camera, {1, 1}) / std::ranges::min(volume.spacing());
  if (factor < 1 ? voxels_high < 2 : voxels_high > 30.0 * std::ranges::max(volume.size())) return;
  const glm::dvec3 target = mix(about, to_glm(camera.target), factor);
  if (camera.height) {
    *camera.height *= factor;
    move_by(camera, target - to_glm(camera.target));
  } else {
    camera.eye = to_vector(mix(about, to_glm(camera.eye), factor));
    camera.target = to_vector(target);
  }
}

void orbit_by(Scene& scene, const Float2& pixels) {
  const double degrees = 240.0 / scene.size[1];
  Camera camera = scene.camera.value();
  // Near its own up, the view turns about the patient's long axis, so that it never comes to lean.
  const glm::dmat3 axes = view_axes(camera);
  const bool upright = abs(axes[0].z) < 1e-3 && abs(axes[1].z) > 0.05;
  camera.up = to_vector(-axes[1]);
  camera = orbit(camera, upright ? glm::dvec3{0, 0, axes[1].z < 0 ? 1.0 : -1.0} : -axes[1], -pixels.x * degrees);
  scene.camera = orbit(camera, view_axes(camera)[0], -pixels.y * degrees);
}

void pan_by(Scene& scene, const Float2& pixels) {
  Camera& camera = scene.camera.value();
  move_by(camera, view_axes(camera) * glm::dvec3{pixels.x, pixels.y, 0} * -pixel_at_target(camera, scene.size));
}

bool starts_orbit(const App& app, const Canvas& canvas) {
  const Orbits orbits = app.current_tool().info.orbits;
  return orbits == Orbits::always ||
         (orbits == Orbits::beside_the_figure && app.cursor.fits() && !canvas.spot(canvas.mouse()));
}

}  // namespace

void navigate(App& app, const Canvas& canvas) {
  if (canvas.clicked()) app.tool_state.orbiting = starts_orbit(app, canvas);
  if (const auto moved = canvas.drag(); moved && app.tool_state.orbiting && !app.tool_state.grabbed)
    (ImGui::GetIO().KeyShift ? pan_by : orbit_by)(app.scene(), *moved);
  if (const auto moved = canvas.drag(ImGuiMouseButton_Middle)) pan_by(app.scene(), *moved);
  if (const auto moved = canvas.drag(ImGuiMouseButton_Right))
    (ImGui::GetIO().KeyShift ? orbit_by : pan_by)(app.scene(), *moved);
  if (const float wheel = ImGui::GetIO().MouseWheel; canvas.hovered() && wheel != 0) {
    zoom(app, canvas.mouse_beside(to_glm(app.scene().camera.value().target)),
         std::pow(0.87, clamp(wheel, -8.0F, 8.0F)));
    app.prolong_gesture();
  }
}

}  // namespace burin::viewer
