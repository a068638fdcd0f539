// Particles on an isosurface, after Bürger, Krüger and Westermann, "Direct Volume Editing", section 5.
//
// A particle has a position, a normal and a tangent heading. One step (Isosurface::advance) has three parts:
//
//   1. Integrate.  An Euler step along the heading leaves the surface a little.
//   2. Project.    The particle moves along its last normal until the level set changes sign, and bisection
//                  finds the crossing (Isosurface::project_onto).
//   3. Steer.      The heading is projected into the new tangent plane, which follows a geodesic. Or it is read
//                  from a principal direction or a vector field (AdvectParticles::direction).
//
// SettleParticles puts particles on the surface first. particle_grid.h spans grids with them.
#pragma once

#include "cuda/field/body.h"
#include "cuda/field/curvature.h"
#include "cuda/math/trig.h"

namespace burin {

/// Whether a particle moves, or why it has stopped. See ParticleStop.
enum class ParticleStatus : std::uint8_t { moving, edge, hole, no_direction };

struct SurfaceParticle {
  Float3 at, normal;
  Float3 heading;  ///< A unit tangent.
  ParticleStatus status = ParticleStatus::moving;
};

/// A vector's direction within a tangent plane.
BURIN_FN Float3 tangent(const Float3& vector, const Float3& normal) {
  return normalize(vector - normal * dot(vector, normal));
}

/// The surface of the union of some bodies. It includes the walls of erasures, and not the caps at a scan's bounds.
struct Isosurface {
  const Body* bodies;
  int count;
  float voxel_mm;
  bool cut_faces = false;  ///< It includes the faces of cuts and of warps that cut. Otherwise it ends at them.

  /// Positive inside. It is in value ranges, so that bodies can be compared.
  [[nodiscard]] BURIN_OUTLINED float level_set(const Body& body, const Float3& world) const {
    const WarpedField& field = body.field;
    if (body.closed && field.box.margin(field.box.to_voxel(world)) < 0) return -1;
    const SourcePoint<float> point = field.chain.to_source(world);
    const EditedSample<float> here =
        field.reshaped ? field.edits->sample(point.at) : EditedSample<float>{field.source.value(point.at), no_cut};
    const float cut = cut_faces ? min(here.cut, point.cut) : here.cut;
    return min(here.value - body.iso, cut / field.voxel_mm * field.values_per_voxel()) *
           (0.1F / field.values_per_voxel());
  }

  [[nodiscard]] BURIN_FN float level_set(const Float3& world) const {
    float level = level_set(bodies[0], world);
    for (int i = 1; i < count; ++i) level = max(level, level_set(bodies[i], world));
    return level;
  }

  /// The body whose level set is highest at a point.
  [[nodiscard]] BURIN_FN const Body& body_at(const Float3& world) const {
    int best = 0;
    float highest = -1e30F;
    for (int i = 0; count > 1 && i < count; ++i) {
      const float level = level_set(bodies[i], world);
      best = level > highest ? i : best;
      highest = max(highest, level);
    }
    return bodies[best];
  }

  [[nodiscard]] BURIN_FN bool ends_at(const Float3& world) const {
    const Body& body = body_at(world);
    SourcePoint<float> point = body.field.chain.to_source(world);
    if (cut_faces) point.cut = no_cut;
    return (body.closed ? point.cut / voxel_mm : body.field.depth_inside(point)) < 0.05F;
  }

  [[nodiscard]] BURIN_OUTLINED Float3 normal(const Float3& world) const {
    const WarpedField& field = body_at(world).field;
    const Cap<float> cap = field.cap(world);
    return cap.present ? cap.normal : -normalize(field.gradient(world));
  }

  /// Goes along a normal, toward the surface, until it crosses. Then the step is halved, again and again.
  [[nodiscard]] BURIN_OUTLINED ParticleStatus project_onto(Float3& point, const Float3& along,
                                                           float max_distance) const {
    const bool inside = level_set(point) >= 0;
    float step = (inside ? 0.25F : -0.25F) * voxel_mm;
    float gone = 0;
    while ((level_set(point + along * (gone + step)) >= 0) == inside) {
      gone += step;
      if (abs(gone) > max_distance) return ends_at(point) ? ParticleStatus::edge : ParticleStatus::hole;
    }
    for (int i = 0; i < 8; ++i) {
      step *= 0.5F;
      if ((level_set(point + along * (gone + step)) >= 0) == inside) gone += step;
    }
    const Float3 found = point + along * (gone + 0.5F * step);
    if (ends_at(found)) return ParticleStatus::edge;
    point = found;
    return ParticleStatus::moving;
  }

  /// One Euler step along the heading, which is then carried into the new tangent plane. A particle that
  /// cannot take it stays where it is.
  BURIN_FN void advance(SurfaceParticle& particle, float step) const {
    Float3 next = particle.at + particle.heading * step;
    particle.status = project_onto(next, particle.normal, 2 * step + 0.5F * voxel_mm);
    if (particle.status != ParticleStatus::moving) return;
    const Float3 there = normal(next);
    if (dot(there, particle.normal) < 0.1F) {
      particle.status = ParticleStatus::hole;
      return;
    }
    particle = {next, there, tangent(particle.heading, there)};
  }
};

/// Puts each particle on the nearest part of the surface, if that is within range.
struct SettleParticles {
  static constexpr const char* name = "settle_particles";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  float max_distance;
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
      if (surface.project_onto(point, along, least < 0 ? max_distance : least) != ParticleStatus::moving) return;
      if (least >= 0 && length(point - start) >= least) return;
      best = point;
      least = length(point - start);
    };
    look(surface.normal(start));
    for (int i = 0; i < directions && (least < 0 || least > 0.5F * surface.voxel_mm); ++i) {
      const float z = 1 - (2 * to_float(i) + 1) / directions;
      const Float2 around = turn(Float2{sqrt(1 - z * z), 0}, 2.39996F * to_float(i));
      look({around.x, around.y, z});
    }
    if (least < 0) {
      particle.status = ParticleStatus::hole;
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

enum class SteeringRule : std::uint8_t { transport, most_curved, least_curved, field };

/// Integrates, projects onto the surface, and looks up the next direction.
struct AdvectParticles {
  static constexpr const char* name = "advect_particles";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  SteeringRule steer;
  WarpStep vectors;  ///< A grid, whose displacements are the field.
  float step;
  int steps;
  int until;  ///< A launch goes on from `taken` to this step.
  SurfaceParticle* particles;
  Float3* trails;  ///< `steps` places for each particle.
  int* taken;

  [[nodiscard]] BURIN_FN Float3 direction(const SurfaceParticle& particle) const {
    if (steer == SteeringRule::transport) return particle.heading;
    if (steer == SteeringRule::field) {
      const Float3 wanted = vectors.displacement(particle.at);
      return length(cross(normalize(wanted), particle.normal)) < 1e-3F ? Float3{} : tangent(wanted, particle.normal);
    }
    const Curvature<float> shape = curvature(surface.body_at(particle.at).field.derivatives(particle.at));
    const Float3 way =
        tangent((abs(shape.k1) > abs(shape.k2)) == (steer == SteeringRule::most_curved) ? shape.dir1 : shape.dir2,
                particle.normal);
    return dot(way, particle.heading) < 0 ? -way : way;
  }

  BURIN_FN void operator()(int index) const {
    SurfaceParticle particle = particles[index];
    int count = taken[index];
    while (count < until && particle.status == ParticleStatus::moving) {
      particle.heading = direction(particle);
      if (length(particle.heading) < 0.5F) particle.status = ParticleStatus::no_direction;
      if (particle.status == ParticleStatus::moving) surface.advance(particle, step);
      if (particle.status == ParticleStatus::moving) trails[std::int64_t{index} * steps + count++] = particle.at;
    }
    particles[index] = particle;
    taken[index] = count;
  }
};

}  // namespace burin
