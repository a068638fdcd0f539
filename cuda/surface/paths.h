// Shortest paths on an isosurface with no mesh: a polyline is shortened by successive over-relaxation, and projected
// onto the surface as the particles of Bürger, Krüger and Westermann, "Direct Volume Editing" are.
#pragma once

#include "cuda/surface/particles.h"

namespace burin {

/// Which side of the surface each node of a small grid lies on: 1 in material, 0 in air, and -1 past the scan's edge.
struct SampleSides {
  static constexpr const char* name = "sample_sides";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  Affine<float> to_world;
  Int3 size;
  int* sides;

  BURIN_FN void operator()(Int3 node) const {
    const Float3 world = to_world(vec_cast<float>(node));
    sides[cell_index(size, node)] = surface.ends_at(world) ? -1 : (surface.level_set(world) >= 0 ? 1 : 0);
  }
};

/// Pulls every other point of a path toward the middle of its neighbours, and back onto the surface.
/// Overshooting that middle makes n points converge in about n sweeps, not n².
struct TightenPath {
  static constexpr const char* name = "tighten_path";
  static constexpr int resident_blocks = 2;
  Isosurface surface;
  int parity;
  float overshoot;  ///< From 1 to under 2.
  Float3* points;

  BURIN_FN void operator()(int item) const {
    const int i = 1 + parity + 2 * item;
    const float voxel = surface.voxel_mm;
    const Float3 normal = surface.normal(points[i]);
    const Float3 pull = ((points[i - 1] + points[i + 1]) * 0.5F - points[i]) * overshoot;
    const Float3 along = pull - normal * dot(pull, normal);
    Float3 moved = points[i] + along * min(0.5F * voxel / (length(along) + 1e-12F), 1.0F);
    if (surface.project_onto(moved, normal, voxel) == ParticleStatus::moving) points[i] = moved;
  }
};

}  // namespace burin
