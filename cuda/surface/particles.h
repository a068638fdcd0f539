// Particles that move over a surface.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/runtime/trig.h"
#include "cuda/surface/level_surface.h"

namespace burin {

/// Puts each particle on the nearest part of the surface, if that is within reach.
struct SettleParticles {
  static constexpr const char* name = "settle_particles";
  static constexpr int resident_blocks = 2;
  LevelSurface surface;
  float reach;
  SurfaceParticle* particles;

  /// Looks along the normal, and then along a spiral over the sphere, each time only as far as the best so far.
  BURIN_FN void operator()(int index) const {
    constexpr int directions = 96;
    SurfaceParticle& particle = particles[index];
    const Float3 start = particle.at;
    Float3 best;
    float least = -1;
    const auto look = [&](const Float3& along) {
      Float3 point = start;
      if (surface.trace_back(point, along, least < 0 ? reach : least) != Halt::none) return;
      if (least >= 0 && length(point - start) >= least) return;
      best = point;
      least = length(point - start);
    };
    look(surface.normal(start));
    for (int i = 0; i < directions && (least < 0 || least > 0.5F * surface.field.voxel_mm); ++i) {
      const float z = 1 - (2 * to_float(i) + 1) / directions;
      const Float2 around = turn(Float2{sqrt(1 - z * z), 0}, 2.39996F * to_float(i));
      look({around.x, around.y, z});
    }
    if (least < 0) {
      particle.halt = Halt::hole;
      return;
    }
    look(surface.normal(best));
    const Float3 normal = surface.normal(best);
    const Float3 heading = tangent(particle.heading, normal);
    particle = {best, normal,
                length(heading) > 0.5F && length(cross(normalize(particle.heading), normal)) > 1e-3F
                    ? heading
                    : tangent(abs(normal.x) < 0.9F ? Float3{1, 0, 0} : Float3{0, 1, 0}, normal)};
  }
};

enum class Steer : std::uint8_t { transport, most_curved, least_curved, field };

/// Integrates, traces back, and looks up the next direction.
struct AdvectParticles {
  static constexpr const char* name = "advect_particles";
  static constexpr int resident_blocks = 2;
  LevelSurface surface;
  Steer steer;
  WarpStage vectors;  ///< A grid, whose displacements are the field.
  float step;
  int steps;
  SurfaceParticle* particles;
  Float3* trails;  ///< `steps` places for each particle.
  int* taken;

  [[nodiscard]] BURIN_FN Float3 direction(const SurfaceParticle& particle) const {
    if (steer == Steer::transport) return particle.heading;
    if (steer == Steer::field) {
      const Float3 wanted = vectors.displacement(particle.at);
      return length(cross(normalize(wanted), particle.normal)) < 1e-3F ? Float3{} : tangent(wanted, particle.normal);
    }
    const Curvature<float> shape = curvature(surface.field.derivatives(particle.at));
    const Float3 way = tangent(
        (abs(shape.k1) > abs(shape.k2)) == (steer == Steer::most_curved) ? shape.dir1 : shape.dir2, particle.normal);
    return dot(way, particle.heading) < 0 ? -way : way;
  }

  BURIN_FN void operator()(int index) const {
    SurfaceParticle particle = particles[index];
    int count = 0;
    while (count < steps && particle.halt == Halt::none) {
      particle.heading = direction(particle);
      if (length(particle.heading) < 0.5F) particle.halt = Halt::no_direction;
      if (particle.halt == Halt::none) surface.advance(particle, step);
      if (particle.halt == Halt::none) trails[std::int64_t{index} * steps + count++] = particle.at;
    }
    particles[index] = particle;
    taken[index] = count;
  }
};

}  // namespace burin
