#include "host/render/subject.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/input/readers.h"
#include "host/raycast/frame.h"
#include "host/scene/surfaces.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

/// Leaves out the few points at either end of an axis that lie far from all the others.
std::vector<glm::dvec3> without_strays(std::vector<glm::dvec3> points) {
  const auto few = min<std::ptrdiff_t>(std::ssize(points) / 100, 12);
  Box body;
  for (int axis = 0; axis < 3; ++axis) {
    const auto ranked = [&](std::ptrdiff_t rank) {
      std::ranges::nth_element(points, points.begin() + rank, {}, [&](const glm::dvec3& point) { return point[axis]; });
      return points[rank][axis];
    };
    body.low[axis] = ranked(few);
    body.high[axis] = ranked(std::ssize(points) - 1 - few);
  }
  std::erase_if(points, [&](const glm::dvec3& point) { return body.distance(point) > 0.15 * length(body.sides()); });
  return points;
}

std::vector<glm::dvec3> hull_of_part(const Scene& scene, const DeviceScene& content, const PlannedBody& part) {
  const DeviceVolume& own = content.volume_of(part);
  const PartVoxels& voxels = content.catalog(part.volume)->voxels(part.segment);
  if (own.warped().chain.count == 0) return without_strays(voxels.hull_points());
  std::vector<glm::dvec3> points = own.hull_points(values_from(0));
  if (scene.explode != 0 || !scene.volumes[part.volume].deform.empty() ||
      !content.parts()[part.volume][part.segment].deform.empty())
    return points;
  // These are corners of blocks. A part that is only cut lies within its voxels, which are finer.
  Box box;
  for (const glm::dvec3& point : voxels.hull_points()) box.add(point);
  for (glm::dvec3& point : points) point = glm::clamp(point, box.low, box.high);
  return points;
}

/// The area in which the sides of a scan's box cut what lies above `iso`, as a share of all that an eye sees of them.
double cut_share(const VolumeData& scan, double iso, const glm::dvec3& to_eye) {
  constexpr int samples = 48;
  const Int3 size = scan.voxels.size;
  const glm::dvec3 facing = inverse(scan.to_world.linear) * to_eye / to_glm(size);
  double cut = 0;
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i < samples * samples; ++i) {
      Int3 voxel{0, 0, i / samples * size.z / samples};
      voxel[axis] = facing[axis] > 0 ? size[axis] - 1 : 0;
      voxel[1 - axis] = i % samples * size[1 - axis] / samples;
      cut += scan.value_at(voxel) >= iso ? abs(facing[axis]) : 0;
    }
  }
  return cut / (samples * samples * (abs(facing.x) + abs(facing.y)));
}

/// A scan with no orientation has no front. So it is seen from behind if that side alone is whole.
bool is_better_from_behind(const Scene& scene, const DeviceScene& content, const ViewAngles& angles) {
  const SceneVolume& entry = scene.volumes[0];
  const Volume& volume = content.volume().volume();
  const std::vector<std::string>& notes = VolumeData::without_voxels(volume).notes;
  const bool is_placed = !entry.edits.empty() || !entry.labels.empty() || !entry.deform.empty();
  if (is_placed || !shows_scan_surface(entry) || std::ranges::count(notes, no_orientation) == 0) return false;
  const VolumeData& scan = VolumeData::of(volume);
  const double iso = entry.iso.value_or(scan.statistics().iso);
  const glm::dvec3 to_eye = to_glm(camera_from(angles).eye);
  return cut_share(scan, iso, to_eye) > 0.01 + 4 * cut_share(scan, iso, -to_eye);
}

}  // namespace

std::vector<glm::dvec3> visible_hull(const Scene& scene, const DeviceScene& content) {
  std::vector<glm::dvec3> hull;
  const auto add = [&](const std::vector<glm::dvec3>& points) {
    hull.insert(hull.end(), points.begin(), points.end());
  };
  for (int i = 0; i < std::ssize(scene.volumes); ++i) {
    const DeviceVolume& volume = content.volume(i);
    const SceneVolume& entry = scene.volumes[i];
    for (const PlannedBody& part : content.part_bodies(scene, i)) add(hull_of_part(scene, content, part));
    if (has_surface(scene.style) ? !shows_scan_surface(entry) : !shows_voxels(entry)) {
      continue;
    }
    // What was cleaned leaves a faint haze below the surface's value.
    if (scene.style == Style::volume && entry.clean != true) {
      add(volume.hull_points(visible_intervals(entry.transfer)));
    } else {
      add(volume.hull_points(values_from(scene.style == Style::mip
                                             ? mix(volume.statistics().low, volume.statistics().high, 0.15)
                                             : content.scan_body(scene, i).iso)));
    }
  }
  for (int i = 0; hull.empty() && i < std::ssize(scene.volumes); ++i) {
    for (const glm::dvec3& corner : content.volume(i).corners()) hull.push_back(corner);
  }
  return hull;
}

std::string choose_view(const Scene& scene, const DeviceScene& content, std::span<const glm::dvec3> hull) {
  ViewAngles angles = telling_view(hull);
  if (is_better_from_behind(scene, content, angles)) angles.azimuth += angles.azimuth < 0 ? 180 : -180;
  const ViewAngles usual = parse_view("");
  const bool is_usual = angles.azimuth == usual.azimuth && angles.elevation == usual.elevation;
  return is_usual ? "" : fmt::format("{:g},{:g}", angles.azimuth, angles.elevation);
}

}  // namespace burin
