#include "host/render/resolve.h"

#include "host/render/frame.h"
#include "host/scene/surfaces.h"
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

/// In characters.
int longest_line(const std::string& text) {
  int longest = 0;
  for (int count = 0; const char byte : text) {
    count = byte == '\n' ? 0 : count + ((byte & 0xC0) == 0x80 ? 0 : 1);
    longest = max(longest, count);
  }
  return longest;
}

std::vector<Double3> visible_hull(const Scene& scene, std::deque<ResidentVolume>& volumes) {
  std::vector<Double3> hull;
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    ResidentVolume& volume = volumes[i];
    const SceneVolume& entry = scene.volumes[i];
    const std::vector<Double3> own = volume.hull_points(
        scene.style == Style::volume
            ? visible_intervals(entry.transfer)
            : values_from(scene.style == Style::mip ? mix(volume.levels().low, volume.levels().high, 0.15)
                                                    : outermost_iso({.volumes = {entry}, .style = scene.style})));
    hull.insert(hull.end(), own.begin(), own.end());
  }
  return hull;
}

}  // namespace

void resolve_values(SceneVolume& entry, const Levels& levels, int index) {
  unless_set(entry.iso, levels.iso);
  Transfer& transfer = entry.transfer;
  const double iso = *entry.iso;
  const double span = max(levels.high - iso, 0.05 * (levels.high - levels.low));
  const double start = iso - 0.25 * clamp(iso - levels.low, 0.0, 0.4 * span);
  if (transfer.opacity.empty()) transfer.opacity = {{start, 0}, {iso + 0.15 * span, 0.5}, {iso + span, 0.9}};
  if (const Color tint = volume_tint(index); transfer.color.empty() && index > 0)
    transfer.color = {{start, tint[0], tint[1], tint[2]}};
  if (transfer.color.empty())
    transfer.color = {{start, 0.86, 0.62, 0.48}, {iso + 0.3 * span, 0.97, 0.88, 0.74}, {iso + span, 1, 1, 0.96}};
}

double surface_value(const SceneVolume& entry, Style style, ResidentVolume& volume) {
  SceneVolume own{.iso = entry.iso,
                  .transfer = entry.transfer,
                  .surfaces = entry.surfaces,
                  .peaks = entry.peaks,
                  .threshold = entry.threshold};
  if (!own.iso || !has_surface(style) || own.peaks) resolve_values(own, volume.levels());
  const auto& curve = own.transfer.opacity;
  // Through a transfer function, it is where matter first becomes plain to see.
  for (std::size_t i = 1; style == Style::volume && i < curve.size(); ++i) {
    if (curve[i - 1][1] > 0 || curve[i][1] <= 0) continue;
    own.iso = mix(curve[i - 1][0], curve[i][0], min(0.1 / curve[i][1], 0.5));
    break;
  }
  return outermost_iso({.volumes = {own}, .style = style});
}

Camera fit_to_scene(const Camera& camera, const Scene& scene, std::deque<ResidentVolume>& volumes) {
  // Labels with leaders need room at the sides.
  double room = 0;
  for (const SceneVolume& entry : scene.volumes) {
    for (const Label& label : entry.labels)
      room = max(room, label.leader ? label.height * (1.5 + 0.55 * longest_line(label.text)) : 0);
  }
  std::vector<Double3> hull = visible_hull(scene, volumes);
  for (std::size_t i = 0, count = hull.size(); room > 0 && i < 2 * count; ++i)
    hull.push_back(hull[i / 2] + view_axes(camera).x * (i % 2 == 0 ? room : -room));
  Camera fitted = fit_camera(camera, scene.size, hull);
  // Numbers that a user may retype are kept short.
  const int places = 3 - static_cast<int>(std::floor(std::log10(volumes[0].diagonal())));
  for (double& x : fitted.eye) x = rounded(x, max(places, 0));
  for (double& x : fitted.target) x = rounded(x, max(places, 0));
  for (double& x : fitted.up) x = rounded(x, 6);
  return fitted;
}

Camera fit_to_turn(const Scene& scene, std::deque<ResidentVolume>& volumes) {
  const Camera& camera = scene.camera.value();
  const Double3 up = normalize(double3(camera.up));
  const std::vector<Double3> hull = visible_hull(scene, volumes);
  const Double3 centre =
      double3(fit_camera({camera.eye, camera.target, camera.up, camera.fov, 1}, scene.size, hull).target);
  const double rise = 0.96 * std::tan(radians(camera.fov) / 2);
  const Mat3<double> axes = view_axes(camera);
  double distance = 0;
  for (int degrees = 0; degrees < 360; degrees += 10) {
    const Mat3<double> turned{rotated(axes.x, up, radians(degrees)), rotated(axes.y, up, radians(degrees)),
                              rotated(axes.z, up, radians(degrees))};
    for (const Double3& point : hull) {
      const Double3 seen = turned * (point - centre);
      distance = max(distance, max(abs(seen.x) * scene.size[1] / scene.size[0], abs(seen.y)) / rise - seen.z);
    }
  }
  return {to_vector(centre - axes.z * distance), to_vector(centre), camera.up, camera.fov};
}

Scene resolve_scene(Scene scene, std::deque<ResidentVolume>& volumes) {
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    SceneVolume& entry = scene.volumes[i];
    if (has_surface(scene.style) && !entry.iso) entry.iso = volumes[i].levels().iso;
    if (scene.style != Style::volume && !entry.peaks) continue;
    if (entry.transfer.opacity.empty() || entry.transfer.color.empty())
      resolve_values(entry, volumes[i].levels(), static_cast<int>(i));
  }
  if (!scene.camera) scene.camera = fit_to_scene(camera_from(parse_view(scene.view)), scene, volumes);
  return resolve_look(scene);
}

}  // namespace burin
