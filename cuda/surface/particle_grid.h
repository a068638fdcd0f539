// A grid of particles on a surface (Bürger, Krüger and Westermann, "Direct Volume Editing", section 5.1). It is relaxed
// as in Sorkine and Alexa, "As-Rigid-As-Possible Surface Modeling".
#pragma once

#include "cuda/surface/particles.h"

namespace burin {

/// (2n + 1) × (2m + 1) nodes. Seen from outside, u runs along the centre's heading and v to its left.
struct NodeLayout {
  Int2 half;
  Float2 spacing;

  [[nodiscard]] BURIN_FN Int2 size() const { return {2 * half.x + 1, 2 * half.y + 1}; }
  /// From the centre.
  [[nodiscard]] BURIN_FN int index(int u, int v) const { return (v + half.y) * size().x + u + half.x; }
  [[nodiscard]] BURIN_FN bool holds(int u, int v) const {
    return u >= -half.x && u <= half.x && v >= -half.y && v <= half.y;
  }
};

/// Two particles trace the spine from the centre. Then two from each of its nodes trace the ribs.
struct SpanGrid {
  static constexpr const char* name = "span_grid";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  NodeLayout layout;
  bool ribs;
  SurfaceParticle* nodes;

  BURIN_FN void operator()(int item) const {
    const int sign = item % 2 == 0 ? 1 : -1;
    const int u = ribs ? item / 2 - layout.half.x : 0;
    SurfaceParticle particle = nodes[layout.index(u, 0)];
    particle.heading = (ribs ? cross(particle.normal, particle.heading) : particle.heading) * to_float(sign);
    const float spacing = ribs ? layout.spacing.y : layout.spacing.x;
    const int steps = min(1 + to_int(spacing / surface.voxel_mm), 64);
    for (int i = 1; i <= (ribs ? layout.half.y : layout.half.x); ++i) {
      for (int step = 0; step < steps; ++step) {
        // Over a hole or past the edge it flies straight on, and lands where it can.
        surface.advance(particle, spacing / to_float(steps));
        if (particle.status != ParticleStatus::moving)
          particle.at = particle.at + particle.heading * (spacing / to_float(steps));
      }
      const Float3 onward = particle.heading * to_float(sign);
      nodes[ribs ? layout.index(u, sign * i) : layout.index(sign * i, 0)] = {
          particle.at, particle.normal, ribs ? cross(onward, particle.normal) : onward, particle.status};
    }
  }
};

/// One Jacobi step toward a grid that is as rigid as possible. Each node's frame is right-handed about its
/// normal, so a cell that is turned over is pushed back, where plain springs would be content with it.
struct RelaxGrid {
  static constexpr const char* name = "relax_grid";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  NodeLayout layout;
  const SurfaceParticle* before;
  SurfaceParticle* after;

  BURIN_FN void operator()(int index) const {
    const Int2 node{index % layout.size().x - layout.half.x, index / layout.size().x - layout.half.y};
    SurfaceParticle own = after[index] = before[index];
    if (node.x == 0 && node.y == 0) return;
    Float3 pull;
    Float3 heading;
    Float3 mean_normal = own.normal;
    for (int side = 0; side < 4; ++side) {
      const Int2 way{side < 2 ? 1 - 2 * side : 0, side < 2 ? 0 : 5 - 2 * side};
      if (!layout.holds(node.x + way.x, node.y + way.y)) continue;
      const SurfaceParticle& other = before[layout.index(node.x + way.x, node.y + way.y)];
      const auto edge = [&](const SurfaceParticle& end) {
        return end.heading * to_float(way.x) + cross(end.normal, end.heading) * to_float(way.y);
      };
      const Float3 apart = other.at - own.at;
      pull = pull + apart - normalize(edge(own) + edge(other)) * (side < 2 ? layout.spacing.x : layout.spacing.y);
      // Frames follow their neighbours' more than the edges. Else they can wind around a twisted cell, and hold it.
      heading = heading + apart * to_float(way.x) + cross(apart, own.normal) * to_float(way.y) +
                other.heading * (2 * (layout.spacing.x + layout.spacing.y));
      mean_normal = mean_normal + other.normal;
    }
    // The neighbours' normals steady the node's own on a rough surface.
    mean_normal = normalize(mean_normal);
    own.at = own.at + pull * 0.22F;
    own.status =
        surface.project_onto(own.at, mean_normal, 1.5F * max(layout.spacing.x, layout.spacing.y) + surface.voxel_mm);
    own.normal =
        own.status == ParticleStatus::moving ? normalize(mean_normal + surface.normal(own.at) * 0.5F) : mean_normal;
    own.heading = tangent(heading, own.normal);
    after[index] = own;
  }
};

}  // namespace burin
