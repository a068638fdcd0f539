// What an engine tells of a surface, without drawing it.
#include <cmath>
#include <limits>

#include "host/render/engine.h"
#include "host/render/resolve.h"
#include "host/surface/measure.h"
#include "host/surface/trails.h"
#include "host/warp/carry.h"

namespace burin {

std::optional<Snap> DepthImage::at(int x, int y) const {
  if (x < 0 || y < 0 || x >= size[0] || y >= size[1]) return std::nullopt;
  const std::size_t pixel = static_cast<std::size_t>(y) * size[0] + x;
  if (std::isinf(depths.at(pixel))) return std::nullopt;
  const Float3 position =
      project(camera, size).world_point(Float2{to_float(x) + 0.5F, to_float(y) + 0.5F}, depths[pixel]);
  const auto& [r, a, s] = sources.at(pixel);
  return Snap{to_vector(position), {r, a, s}, values.at(pixel)};
}

DepthImage Engine::depth(const Scene& scene, int volume) {
  DepthImage image;
  run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    image = {resolved.size, resolved.camera.value(), {}, {}, {}};
    for (const auto& [z, value, source] : pipeline.snap(resolved, volume, {}, int2_of(resolved.size))) {
      image.depths.push_back(is_surface(z) ? z : std::numeric_limits<float>::infinity());
      image.values.push_back(value);
      image.sources.push_back({source.x, source.y, source.z});
    }
  });
  return image;
}

LevelSurface Engine::surface_of(const Scene& scene, int volume) {
  ResidentVolume& resident = volume_of(scene, volume);
  return {resident.warped(), static_cast<float>(surface_value(scene.volumes[volume], scene.style, resident))};
}

std::optional<Vector> Engine::touch(const Scene& scene, const Vector& world, double tolerance, int volume) {
  const Probe there = probe(scene, world, volume);
  const bool touches = abs(there.value - surface_of(scene, volume).iso) <= tolerance && there.normal != Vector{};
  return touches ? std::optional(there.normal) : std::nullopt;
}

Measurement Engine::measure(const Scene& scene, const std::vector<Vector>& points, PathKind path, int volume) {
  const LevelSurface surface = surface_of(scene, volume);
  return measure_path(*device_, surface, points, path);
}

std::vector<Vector> Engine::deformed(const Scene& scene, const std::vector<Vector>& points, int volume) {
  const WarpedField& field = volume_of(scene, volume).warped();
  std::vector<Float3> sources(points.size());
  std::ranges::transform(points, sources.begin(), float3_of);
  std::vector<Vector> drawn;
  for (const Carried& point : carry_forward(*device_, field, sources)) drawn.push_back(to_vector(point.at));
  return field.chain.count == 0 ? points : drawn;
}

std::vector<std::pair<std::string, Measurement>> Engine::stored_measures(const Scene& scene, int volume) {
  static_cast<void>(volume_of(scene, volume));
  std::vector<std::pair<std::string, Measurement>> all;
  for (const Measure& stored : scene.volumes[volume].measures) {
    const std::vector<Vector> points = deformed(scene, stored.points, volume);
    all.emplace_back(stored.name, about("measures[" + std::to_string(all.size()) + "]", [&] {
                       return points.size() < 2 ? Measurement{0, points, points, {}, {}}
                                                : measure(scene, points, stored.path, volume);
                     }));
  }
  return all;
}

std::vector<ParticleTrail> Engine::trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                   const ParticleOptions& options) {
  const LevelSurface surface = surface_of(scene, options.volume);
  return trace_trails(*device_, surface, particles, options);
}

}  // namespace burin
