// A level surface as something to stand on (section 5 of Bürger, Krüger and Westermann, "Direct Volume Editing").
#pragma once

#include "cuda/warp/warped_field.h"

namespace burin {

/// Why a particle has stopped.
enum class Halt : std::uint8_t { none, edge, hole, no_direction };

struct SurfaceParticle {
  Float3 at, normal;
  Float3 heading;  ///< A unit tangent.
  Halt halt = Halt::none;
};

/// A vector's direction within a tangent plane.
BURIN_FN Float3 tangent(const Float3& vector, const Float3& normal) {
  return normalize(vector - normal * dot(vector, normal));
}

/// The walls of erasures belong to it. The scan's own edges do not.
struct LevelSurface {
  WarpedField field;
  float iso;

  /// Positive in matter.
  [[nodiscard]] BURIN_OUTLINED float excess(const Float3& world) const {
    const Float3 at = field.chain.trace(world).at;
    if (!field.reshaped) return field.source.value(at) - iso;
    const Matter<float> matter = field.edits->matter(at);
    return min(matter.value - iso, matter.cut / field.voxel_mm * field.values_per_voxel());
  }

  [[nodiscard]] BURIN_FN bool ends_at(const Float3& world) const {
    return field.depth_inside(field.chain.trace(world)) < 0.05F;
  }

  [[nodiscard]] BURIN_OUTLINED Float3 normal(const Float3& world) const {
    const Cap<float> cap = field.cap(world);
    return cap.present ? cap.normal : -normalize(field.gradient(world));
  }

  /// Goes along a normal, toward the surface, until it crosses. Then the step is halved, again and again.
  [[nodiscard]] BURIN_OUTLINED Halt trace_back(Float3& point, const Float3& along, float reach) const {
    const bool inside = excess(point) >= 0;
    float step = (inside ? 0.25F : -0.25F) * field.voxel_mm;
    float gone = 0;
    while ((excess(point + along * (gone + step)) >= 0) == inside) {
      gone += step;
      if (abs(gone) > reach) return ends_at(point) ? Halt::edge : Halt::hole;
    }
    for (int i = 0; i < 8; ++i) {
      step *= 0.5F;
      if ((excess(point + along * (gone + step)) >= 0) == inside) gone += step;
    }
    const Float3 found = point + along * (gone + 0.5F * step);
    if (ends_at(found)) return Halt::edge;
    point = found;
    return Halt::none;
  }

  /// One Euler step along the heading, which is then carried into the new tangent plane. A particle that
  /// cannot take it stays where it is.
  BURIN_FN void advance(SurfaceParticle& particle, float step) const {
    Float3 next = particle.at + particle.heading * step;
    particle.halt = trace_back(next, particle.normal, 2 * step + 0.5F * field.voxel_mm);
    if (particle.halt != Halt::none) return;
    const Float3 there = normal(next);
    if (dot(there, particle.normal) < 0.1F) {
      particle.halt = Halt::hole;
      return;
    }
    particle = {next, there, tangent(particle.heading, there)};
  }
};

}  // namespace burin
