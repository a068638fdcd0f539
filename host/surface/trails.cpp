#include "host/surface/trails.h"

#include <algorithm>
#include <cmath>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/launch.h"
#include "cuda/surface/particles.h"
#include "host/base/vectors.h"
#include "host/surface/particle_grid.h"

namespace burin {
namespace {

WarpStep upload_field(const VectorField& field, Buffer<Float3>& vectors) {
  const Int3 size{field.size[0], field.size[1], field.size[2]};
  if (std::ranges::min(field.size) < 2 || cell_count(size) != field.vectors.size()) {
    throw Error("the vector field needs sides of at least 2, and a vector for each node");
  }
  const Affine<float> to_node = narrow(inverse(affine_of(field.to_world)));
  if (!std::isfinite(length(to_node(Float3{1, 1, 1})))) throw Error("the vector field's matrix has no inverse");
  std::vector<Float3> copy;
  copy.reserve(field.vectors.size());
  for (const auto& [x, y, z] : field.vectors) copy.push_back(std::isfinite(x + y + z) ? Float3{x, y, z} : Float3{});
  vectors.upload(copy);
  return {.kind = WarpKind::grid, .frame = to_node, .weights = vectors.data(), .nodes = size};
}

SteeringRule rule_of(Steering steering) {
  switch (steering) {
    case Steering::most_curved: return SteeringRule::most_curved;
    case Steering::least_curved: return SteeringRule::least_curved;
    case Steering::field: return SteeringRule::field;
    case Steering::transport: break;
  }
  return SteeringRule::transport;
}

ParticleStop stop_of(ParticleStatus status) {
  switch (status) {
    case ParticleStatus::edge: return ParticleStop::edge;
    case ParticleStatus::hole: return ParticleStop::hole;
    case ParticleStatus::no_direction: return ParticleStop::no_direction;
    case ParticleStatus::moving: break;
  }
  return ParticleStop::none;
}

}  // namespace

std::vector<ParticleTrail> trace_trails(Device& device, const Isosurface& surface,
                                        const std::vector<Particle>& particles, const ParticleOptions& options) {
  if (options.steps < 0 || static_cast<double>(options.steps) * static_cast<double>(particles.size()) > 1e8)
    throw Error("the particles may take from 0 to 10⁸ steps in all");
  if (!(options.step >= 0.01) || options.step > 8) throw Error("a particle's step must be from 0.01 to 8 voxels");
  std::vector<SurfaceParticle> starts;
  for (const Particle& particle : particles) {
    starts.push_back({float3_of(particle.position), {}, float3_of(particle.direction)});
    if (!std::isfinite(length(starts.back().at) + length(starts.back().heading)))
      throw Error("a particle's position or direction is not finite");
  }
  const float voxel = surface.voxel_mm;
  starts = settle(device, surface, starts, 4 * voxel);

  Buffer<Float3> vectors(device);
  Buffer<SurfaceParticle> moving(device);
  Buffer<Float3> trails(device, starts.size() * options.steps);
  Buffer<int> taken(device, starts.size());
  moving.upload(starts);
  trails.fill_bytes(0);
  taken.fill_bytes(0);
  const WarpStep field = options.steering == Steering::field ? upload_field(options.field, vectors) : WarpStep{};
  // A display's watchdog ends a long launch.
  const auto count = static_cast<int>(starts.size());
  const int at_once = clamp((1 << 22) / max(count, 1), 1, 256);
  for (int step = 0; step < options.steps; step += at_once) {
    launch(
        device, {count},
        AdvectParticles{surface, rule_of(options.steering), field, static_cast<float>(options.step) * voxel,
                        options.steps, min(step + at_once, options.steps), moving.data(), trails.data(), taken.data()});
  }

  const std::vector<SurfaceParticle> ends = moving.download();
  const std::vector<Float3> points = trails.download();
  const std::vector<int> counts = taken.download();
  std::vector<ParticleTrail> result(starts.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = {{}, to_vector(ends[i].heading), stop_of(ends[i].status)};
    if (starts[i].status == ParticleStatus::moving) result[i].points.push_back(to_vector(starts[i].at));
    for (int k = 0; k < counts[i]; ++k) result[i].points.push_back(to_vector(points[i * options.steps + k]));
  }
  return result;
}

}  // namespace burin
