#include "host/render/resolve.h"

#include "host/render/frame.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

template <class T>
void unless_set(std::optional<T>& key, const std::type_identity_t<T>& value) {
  if (!key) key = value;
}

double rounded(double value, int places) {
  return std::round(value * std::pow(10, places)) / std::pow(10, places) + 0.0;
}

void resolve_strokes(Scene& scene) {
  const double unit = Frame::detail_unit(scene.size);
  unless_set(scene.hatch.spacing, rounded(max(4.5 * unit, 3.0), 2));
  unless_set(scene.hatch.cross_layers, 1);
  unless_set(scene.hatch.cross_angle, 60);
  unless_set(scene.hatch.smoothing, 1);
  unless_set(scene.hatch.min_length, 1.5);
  unless_set(scene.hatch.darkness, 1);
  unless_set(scene.contour.width, rounded(1.9 * unit, 2));
  unless_set(scene.contour.creases, 1);
}

}  // namespace

void resolve_values(SceneVolume& entry, const Levels& levels) {
  unless_set(entry.iso, levels.iso);
  Transfer& transfer = entry.transfer;
  const double iso = *entry.iso;
  const double span = max(levels.high - iso, 0.05 * (levels.high - levels.low));
  const double start = iso - 0.25 * clamp(iso - levels.low, 0.0, 0.4 * span);
  if (transfer.opacity.empty()) transfer.opacity = {{start, 0}, {iso + 0.15 * span, 0.5}, {iso + span, 0.9}};
  if (transfer.color.empty())
    transfer.color = {{start, 0.86, 0.62, 0.48}, {iso + 0.3 * span, 0.97, 0.88, 0.74}, {iso + span, 1, 1, 0.96}};
}

Scene resolve_look(Scene scene) {
  unless_set(scene.background, has_surface(scene.style) ? Color{1, 1, 1} : Color{0, 0, 0});
  if (has_strokes(scene.style)) resolve_strokes(scene);
  return scene;
}

Scene coarsen(Scene with_look, double fineness) {
  Scene scene = std::move(with_look);
  if (fineness == 1) return scene;
  for (int& side : scene.size) side = max(static_cast<int>(std::lround(side * fineness)), 1);
  if (!has_strokes(scene.style)) return scene;
  scene.hatch.spacing = max(scene.hatch.spacing.value() * fineness, min(*scene.hatch.spacing, 2.5));
  scene.contour.width = scene.contour.width.value() * fineness;
  return scene;
}

Camera fit_to_scene(const Camera& camera, const Scene& scene, ResidentVolume& volume) {
  const SceneVolume& entry = scene.volumes[0];
  const std::vector<Float2> visible = scene.style == Style::volume ? visible_intervals(entry.transfer)
                                      : scene.style == Style::mip
                                          ? values_from(mix(volume.levels().low, volume.levels().high, 0.15))
                                          : values_from(entry.iso.value());
  Camera fitted = fit_camera(camera, scene.size, volume.hull_points(visible));
  // Numbers that a user may retype are kept short.
  const int places = 3 - static_cast<int>(std::floor(std::log10(volume.diagonal())));
  for (double& x : fitted.eye) x = rounded(x, max(places, 0));
  for (double& x : fitted.target) x = rounded(x, max(places, 0));
  for (double& x : fitted.up) x = rounded(x, 6);
  return fitted;
}

Scene resolve_scene(Scene scene, ResidentVolume& volume) {
  SceneVolume& entry = scene.volumes[0];
  if (has_surface(scene.style) && !entry.iso) entry.iso = volume.levels().iso;
  if (scene.style == Style::volume && (entry.transfer.opacity.empty() || entry.transfer.color.empty()))
    resolve_values(entry, volume.levels());
  if (!scene.camera) scene.camera = fit_to_scene(camera_from(parse_view(scene.view)), scene, volume);
  return resolve_look(scene);
}

}  // namespace burin
