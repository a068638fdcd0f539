// The calls of a Renderer that probe and measure.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/field/sampling.h"
#include "host/render/picking.h"
#include "host/render/render_state.h"
#include "host/scene/check.h"
#include "host/scene/surfaces.h"
#include "host/surface/measure.h"
#include "host/surface/particle_grid.h"
#include "host/surface/trails.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

/// The surface on which a path or particles start at a point. Among parts it is whichever is nearest: the scan's own,
/// that of all opaque parts together, or that of a see-through part.
Isosurface surface_at(DeviceScene& content, const Scene& scene, int volume, const std::optional<Vector>& point) {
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
  for (std::size_t i = 0; point && candidates.size() > 1 && i < candidates.size(); ++i) {
    const Isosurface surface = content.isosurface(candidates[i]);
    const SurfaceParticle settled = settle(content.device(), surface, {{float3_of(*point)}}, 12 * surface.voxel_mm)[0];
    const float apart = length(settled.at - float3_of(*point));
    if (settled.status == ParticleStatus::moving && apart < least) std::tie(nearest, least) = std::pair(i, apart);
  }
  return content.isosurface(candidates[nearest]);
}

std::optional<Vector> first_of(const std::vector<Vector>& points) {
  return points.empty() ? std::nullopt : std::optional(points[0]);
}

/// A point moves with the part that it lies on.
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

void require_finite(const Vector& point, const char* what) {
  if (!(length(to_glm(point)) < 1e30)) throw Error(fmt::format("the {} to probe is not finite", what));
}

}  // namespace

std::optional<Snap> DepthImage::at(int x, int y) const {
  if (x < 0 || y < 0 || x >= size[0] || y >= size[1]) return std::nullopt;
  const std::size_t pixel = static_cast<std::size_t>(y) * size[0] + x;
  if (std::isinf(depths.at(pixel))) return std::nullopt;
  const Float3 position =
      project(camera, size).world_point(Float2{to_float(x) + 0.5F, to_float(y) + 0.5F}, depths[pixel]);
  const auto& [r, a, s] = sources.at(pixel);
  return Snap{to_vector(position),
              {r, a, s},
              values.at(pixel),
              pixel < parts.size() && parts[pixel] >= 0 ? part_names.at(parts[pixel]) : ""};
}

DepthImage Renderer::depth(const Scene& scene, int volume) {
  return state_->run(scene,
                     [&](Pipeline& pipeline, const Scene& resolved) { return snap(pipeline, resolved, volume); });
}

Probe Renderer::probe(const Scene& scene, const Vector& world, int volume) {
  require_finite(world, "point");
  const Scene unsmoothed = with_unsmoothed_masks(scene);
  const DeviceVolume& own = device_volume(*this, unsmoothed, volume);
  return probe_at(state_->device(), own.warped(), world);
}

std::optional<Probe> Renderer::probe_pixel(const Scene& scene, double x, double y, PickRule rule, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) -> std::optional<Probe> {
    if (const bool inside = x >= -0.5 && y >= -0.5 && x < scene.size[0] && y < scene.size[1]; !inside)
      throw Error(fmt::format("pixel {},{} is outside the picture of {}x{}", x, y, scene.size[0], scene.size[1]));
    const Float2 pixel{static_cast<float>(x + 0.5), static_cast<float>(y + 0.5)};
    const std::optional<Picked> hit = pick(pipeline, resolved, pixel, rule, volume);
    if (!hit) return std::nullopt;
    Probe there = probe_at(pipeline.device(), hit->shape->warped(), hit->position);
    there.value = hit->value.value_or(there.value);
    there.part = hit->part;
    return there;
  });
}

std::vector<float> Renderer::probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                        int volume) {
  if (count < 2 || count > 1000000) throw Error("a line has from 2 to 1000000 samples");
  require_finite(from, "line");
  require_finite(to, "line");
  const Scene unsmoothed = with_unsmoothed_masks(scene);
  const DeviceVolume& own = device_volume(*this, unsmoothed, volume);
  return sample_line(state_->device(), own.warped(), to_glm(from), to_glm(to), count);
}

Picture Renderer::slice(const Scene& scene, const Slice& plane, int side, int volume) {
  check_scene({.volumes = scene.volumes, .size = {side, side}, .slice = plane});
  Scene whole = scene;
  if (whole.slice != plane) whole.slice.reset();
  DeviceVolume& own = device_volume(*this, whole, volume);
  return slice_picture(state_->device(), own, plane, side);
}

std::vector<PartInfo> Renderer::parts(const Scene& scene, int volume) { return state_->list_parts(scene, volume); }

WarpReport Renderer::warp_report(const Scene& scene, int volume) {
  return device_volume(*this, scene, volume).report();
}

std::optional<Vector> Renderer::touch(const Scene& scene, const Vector& world, double tolerance, int volume) {
  require_finite(world, "point");
  return state_->run(with_unsmoothed_masks(scene), [&](Pipeline& pipeline, const Scene& resolved) {
    const Probe there = probe_at(pipeline.device(), pipeline.volume(volume).warped(), world);
    const bool touches =
        abs(there.value - pipeline.content().scan_body(resolved, volume).iso) <= tolerance && there.normal != Vector{};
    return touches ? std::optional(there.normal) : std::nullopt;
  });
}

Measurement Renderer::measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return measure_path(pipeline.device(), surface_at(pipeline.content(), resolved, volume, first_of(points)), points,
                        path);
  });
}

std::vector<ParticleTrail> Renderer::trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                     const ParticleOptions& options) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const std::optional<Vector> start = particles.empty() ? std::nullopt : std::optional(particles[0].position);
    return trace_trails(pipeline.device(), surface_at(pipeline.content(), resolved, options.volume, start), particles,
                        options);
  });
}

DeviceVolume& device_volume(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(
      scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) -> DeviceVolume& { return pipeline.volume(volume); });
}

Isosurface isosurface_of(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return surface_at(pipeline.content(), resolved, volume, {});
  });
}

std::vector<Vector> deformed_points(Renderer& renderer, const Scene& scene, const std::vector<Vector>& points,
                                    int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return map_points(pipeline.content(), resolved, points, volume);
  });
}

std::vector<std::pair<std::string, Measurement>> stored_measures(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    static_cast<void>(pipeline.volume(volume));
    std::vector<std::pair<std::string, Measurement>> all;
    for (const Measure& stored : scene.volumes[volume].measures) {
      const std::vector<Vector> points = map_points(pipeline.content(), resolved, stored.points, volume);
      const Isosurface surface = surface_at(pipeline.content(), resolved, volume, first_of(points));
      Measurement measurement{0, points, points, {}, {}};
      if (points.size() >= 2) {
        measurement = about(fmt::format("measures[{}]", all.size()),
                            [&] { return measure_path(pipeline.device(), surface, points, stored.path); });
      }
      all.emplace_back(stored.name, std::move(measurement));
    }
    return all;
  });
}

}  // namespace burin
