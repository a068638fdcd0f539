// The calls of a Renderer that probe and measure.
#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "host/field/sampling.h"
#include "host/render/picking.h"
#include "host/render/render_state.h"
#include "host/scene/check.h"
#include "host/surface/measure.h"
#include "host/surface/trails.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

Isosurface outermost_surface(Pipeline& pipeline, const Scene& scene, int volume) {
  const DeviceVolume& own = pipeline.volume(volume);
  return {own.warped(), static_cast<float>(surface_value(scene.volumes[volume], scene.style, own.statistics()))};
}

std::vector<Vector> map_points(Pipeline& pipeline, const std::vector<Vector>& points, int volume) {
  const WarpedField& field = pipeline.volume(volume).warped();
  if (field.chain.count == 0) return points;
  std::vector<Float3> sources(points.size());
  std::ranges::transform(points, sources.begin(), float3_of);
  std::vector<Vector> drawn;
  for (const MappedPosition& point : forward_map(pipeline.device(), field, sources))
    drawn.push_back(to_vector(point.at));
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
  return Snap{to_vector(position), {r, a, s}, values.at(pixel)};
}

DepthImage Renderer::depth(const Scene& scene, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    DepthImage image{resolved.size, resolved.camera.value()};
    for (const auto& [z, value, source] : snap(pipeline, resolved, volume, {}, int2_of(resolved.size))) {
      image.depths.push_back(is_surface(z) ? z : std::numeric_limits<float>::infinity());
      image.values.push_back(value);
      image.sources.push_back({source.x, source.y, source.z});
    }
    return image;
  });
}

Probe Renderer::probe(const Scene& scene, const Vector& world, int volume) {
  require_finite(world, "point");
  const DeviceVolume& own = device_volume(*this, with_unsmoothed_masks(scene), volume);
  return probe_at(state_->device(), own.warped(), world);
}

std::optional<Probe> Renderer::probe_pixel(const Scene& scene, double x, double y, PickRule rule, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) -> std::optional<Probe> {
    if (const bool inside = x >= -0.5 && y >= -0.5 && x < scene.size[0] && y < scene.size[1]; !inside)
      throw Error(fmt::format("pixel {},{} is outside the picture of {}x{}", x, y, scene.size[0], scene.size[1]));
    const Float2 pixel{static_cast<float>(x + 0.5), static_cast<float>(y + 0.5)};
    const std::optional<Vector> hit = pick(pipeline, resolved, pixel, rule, volume);
    if (!hit) return std::nullopt;
    return probe_at(pipeline.device(), pipeline.volume(volume).warped(), *hit);
  });
}

std::vector<float> Renderer::probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                        int volume) {
  if (count < 2 || count > 1000000) throw Error("a line has from 2 to 1000000 samples");
  require_finite(from, "line");
  require_finite(to, "line");
  const DeviceVolume& own = device_volume(*this, with_unsmoothed_masks(scene), volume);
  return sample_line(state_->device(), own.warped(), to_glm(from), to_glm(to), count);
}

Picture Renderer::slice(const Scene& scene, const Slice& plane, int side, int volume) {
  check_scene({.volumes = scene.volumes, .size = {side, side}, .slice = plane});
  Scene whole = scene;
  if (whole.slice != plane) whole.slice.reset();
  DeviceVolume& own = device_volume(*this, whole, volume);
  return slice_picture(state_->device(), own, plane, side);
}

WarpReport Renderer::warp_report(const Scene& scene, int volume) {
  return device_volume(*this, scene, volume).report();
}

std::optional<Vector> Renderer::touch(const Scene& scene, const Vector& world, double tolerance, int volume) {
  require_finite(world, "point");
  return state_->run(with_unsmoothed_masks(scene), [&](Pipeline& pipeline, const Scene& resolved) {
    const Isosurface surface = outermost_surface(pipeline, resolved, volume);
    const Probe there = probe_at(pipeline.device(), surface.field, world);
    const bool touches = abs(there.value - surface.iso) <= tolerance && there.normal != Vector{};
    return touches ? std::optional(there.normal) : std::nullopt;
  });
}

Measurement Renderer::measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return measure_path(pipeline.device(), outermost_surface(pipeline, resolved, volume), points, path);
  });
}

std::vector<ParticleTrail> Renderer::trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                     const ParticleOptions& options) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return trace_trails(pipeline.device(), outermost_surface(pipeline, resolved, options.volume), particles, options);
  });
}

DeviceVolume& device_volume(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(
      scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) -> DeviceVolume& { return pipeline.volume(volume); });
}

Isosurface isosurface_of(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(
      scene, [&](Pipeline& pipeline, const Scene& resolved) { return outermost_surface(pipeline, resolved, volume); });
}

std::vector<Vector> deformed_points(Renderer& renderer, const Scene& scene, const std::vector<Vector>& points,
                                    int volume) {
  return RenderState::of(renderer).run(
      scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) { return map_points(pipeline, points, volume); });
}

std::vector<std::pair<std::string, Measurement>> stored_measures(Renderer& renderer, const Scene& scene, int volume) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const Isosurface surface = outermost_surface(pipeline, resolved, volume);
    std::vector<std::pair<std::string, Measurement>> all;
    for (const Measure& stored : scene.volumes[volume].measures) {
      const std::vector<Vector> points = map_points(pipeline, stored.points, volume);
      all.emplace_back(stored.name, about(fmt::format("measures[{}]", all.size()), [&] {
                         return points.size() < 2 ? Measurement{0, points, points, {}, {}}
                                                  : measure_path(pipeline.device(), surface, points, stored.path);
                       }));
    }
    return all;
  });
}

}  // namespace burin
