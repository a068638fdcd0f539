#include "host/parts/measures.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "host/scene/surfaces.h"
#include "host/surface/particle_grid.h"
#include "host/warp/forward_map.h"

namespace burin {

Isosurface surface_at(DeviceScene& content, const Scene& scene, int volume, const std::vector<Vector>& points) {
  static_cast<void>(content.volume(volume));
  std::vector<std::vector<PlannedBody>> candidates(1);
  for (const PlannedBody& part : content.part_bodies(scene, volume))
    (content.parts()[volume][part.segment].info.opacity < 1 ? candidates.emplace_back() : candidates[0])
        .push_back(part);
  if (candidates[0].empty()) candidates.erase(candidates.begin());
  if (candidates.empty() || shows_scan_surface(scene.volumes[volume]))
    candidates.push_back({content.scan_body(scene, volume)});

  std::size_t nearest = 0;
  float least = 1e30F;
  for (std::size_t i = 0; !points.empty() && candidates.size() > 1 && i < candidates.size(); ++i) {
    const Isosurface surface = content.isosurface(candidates[i]);
    const SurfaceParticle settled =
        settle(content.device(), surface, {{float3_of(points[0])}}, 12 * surface.voxel_mm)[0];
    const float apart = length(settled.at - float3_of(points[0]));
    if (settled.status == ParticleStatus::moving && apart < least) std::tie(nearest, least) = std::pair(i, apart);
  }
  Isosurface surface = content.isosurface(candidates[nearest]);
  const auto has_cuts = [&](const PlannedBody& body) { return content.volume_of(body).warped().has_cuts; };
  surface.cut_faces =
      std::ranges::any_of(candidates[nearest], has_cuts) && std::ranges::any_of(points, [&](const Vector& point) {
        return lies_on_cut_face(content.device(), surface, float3_of(point), 12 * surface.voxel_mm);
      });
  return surface;
}

std::vector<Vector> map_points(const DeviceScene& content, const Scene& scene, const std::vector<Vector>& points,
                               int volume) {
  std::map<const DeviceVolume*, std::vector<std::size_t>> carried;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const DeviceVolume* carrier = &content.volume(volume);
    if (has_part_surfaces(scene.volumes[volume])) {
      if (const auto body = content.body_near(scene, volume, points[i])) carrier = &content.volume_of(*body);
    }
    if (carrier->warped().chain.count > 0) carried[carrier].push_back(i);
  }
  std::vector<Vector> drawn = points;
  for (const auto& [carrier, indices] : carried) {
    std::vector<Float3> sources(indices.size());
    std::ranges::transform(indices, sources.begin(), [&](std::size_t i) { return float3_of(points[i]); });
    for (auto index = indices.begin();
         const MappedPosition& point : forward_map(content.device(), carrier->warped(), sources))
      drawn[*index++] = to_vector(point.at);
  }
  return drawn;
}

std::vector<NamedMeasurement> take_measures(DeviceScene& content, const Scene& scene, int volume) {
  static_cast<void>(content.volume(volume));
  std::vector<NamedMeasurement> all;
  for (const Measure& stored : scene.volumes[volume].measures) {
    const std::vector<Vector> points = map_points(content, scene, stored.points, volume);
    NamedMeasurement& own = all.emplace_back(NamedMeasurement{stored.name, {0, points, points, {}, {}}});
    if (points.size() < 2) continue;
    try {
      own.measured = measure_path(content.device(), surface_at(content, scene, volume, points), points, stored.path);
    } catch (const DeviceFailure&) {
      throw;
    } catch (const Error& error) {
      own.problem = fmt::format("measures[{}]{}: {}", all.size() - 1,
                                stored.name.empty() ? "" : " (" + stored.name + ")", error.what());
    }
  }
  return all;
}

}  // namespace burin
