#include "host/render/resolve.h"

#include "host/raycast/frame.h"
#include "host/scene/surfaces.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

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

std::vector<glm::dvec3> visible_hull(const Scene& scene, const DeviceScene& content) {
  std::vector<glm::dvec3> hull;
  const auto add = [&](const std::vector<glm::dvec3>& points) {
    hull.insert(hull.end(), points.begin(), points.end());
  };
  for (int i = 0; i < std::ssize(scene.volumes); ++i) {
    const DeviceVolume& volume = content.volume(i);
    const SceneVolume& entry = scene.volumes[i];
    const std::vector<PlannedBody> parts = content.part_bodies(scene, i);
    for (const PlannedBody& part : parts) {
      const DeviceVolume& own = content.volume_of(part);
      add(own.warped().chain.count == 0 ? content.catalog(i)->voxels(part.segment).hull_points()
                                        : own.hull_points(values_from(0)));
    }
    if (has_surface(scene.style) ? !shows_scan_surface(entry) : !shows_voxels(entry)) {
      if (parts.empty()) add({volume.corners().front(), volume.corners().back()});
    } else if (scene.style == Style::volume) {
      add(volume.hull_points(visible_intervals(entry.transfer)));
    } else {
      add(volume.hull_points(values_from(scene.style == Style::mip
                                             ? mix(volume.statistics().low, volume.statistics().high, 0.15)
                                             : content.scan_body(scene, i).iso)));
    }
  }
  return hull;
}

}  // namespace

Camera fit_to_scene(const Camera& camera, const Scene& scene, const DeviceScene& content) {
  // Labels with leaders need room at the sides.
  double room = 0;
  for (const SceneVolume& entry : scene.volumes) {
    for (const Label& label : entry.labels)
      room = max(room, label.leader ? label.height * (1.5 + 0.55 * longest_line(label.text)) : 0);
  }
  std::vector<glm::dvec3> hull = visible_hull(scene, content);
  for (std::size_t i = 0, count = hull.size(); room > 0 && i < 2 * count; ++i)
    hull.push_back(hull[i / 2] + view_axes(camera)[0] * (i % 2 == 0 ? room : -room));
  Camera fitted = fit_camera(camera, scene.size, hull);
  // Numbers that a user may retype are kept short.
  const int places = 3 - static_cast<int>(std::floor(std::log10(content.volume().diagonal())));
  for (double& x : fitted.eye) x = rounded(x, max(places, 0));
  for (double& x : fitted.target) x = rounded(x, max(places, 0));
  for (double& x : fitted.up) x = rounded(x, 6);
  return fitted;
}

Camera fit_to_turn(const Scene& scene, const DeviceScene& content) {
  const Camera& camera = scene.camera.value();
  const glm::dvec3 up = normalize(to_glm(camera.up));
  const std::vector<glm::dvec3> hull = visible_hull(scene, content);
  const glm::dvec3 centre =
      to_glm(fit_camera({camera.eye, camera.target, camera.up, camera.fov, 1}, scene.size, hull).target);
  const double rise = 0.96 * std::tan(radians(camera.fov) / 2);
  const glm::dmat3 axes = view_axes(camera);
  double distance = 0;
  for (int degrees = 0; degrees < 360; degrees += 10) {
    const glm::dmat3 turned = rotation(up, radians(degrees)) * axes;
    for (const glm::dvec3& point : hull) {
      const glm::dvec3 seen = (point - centre) * turned;
      distance = max(distance, max(abs(seen.x) * scene.size[1] / scene.size[0], abs(seen.y)) / rise - seen.z);
    }
  }
  return {to_vector(centre - axes[2] * distance), to_vector(centre), camera.up, camera.fov};
}

Scene resolve_scene(Scene scene, const DeviceScene& content) {
  for (int i = 0; i < std::ssize(scene.volumes); ++i) {
    SceneVolume& entry = scene.volumes[i];
    // An isovalue would add the scan's surface to its parts.
    const bool parts_alone = !shows_scan_surface(entry) && shows_voxels(entry);
    if (has_surface(scene.style) && !entry.iso && !parts_alone) entry.iso = content.volume(i).statistics().iso;
    if (scene.style != Style::volume && !entry.peaks) continue;
    if (entry.transfer.opacity.empty() || entry.transfer.color.empty())
      resolve_values(entry, content.volume(i).statistics(), i);
    if (parts_alone) entry.iso.reset();
  }
  if (!scene.camera) scene.camera = fit_to_scene(camera_from(parse_view(scene.view)), scene, content);
  return resolve_look(scene);
}

}  // namespace burin
