#pragma once

#include "cuda/raycast/projection.h"
#include "cuda/warp/warped_field.h"

namespace burin {

/// Fills a ChordLattice.
struct TraceChords {
  static constexpr const char* name = "trace_chords";
  WarpedField field;
  Projection camera;
  float step_mm;
  ChordLattice lattice;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int2 pixel = Int2{row.y % lattice.across, row.y / lattice.across} * lattice.spacing;
    const Ray<float> ray = camera.ray(Float2{to_float(pixel.x), to_float(pixel.y)});
    const F t = to_float((row.column() + lattice.first_end) * chord_samples) * step_mm;
    const Vec3<F> world = ray.origin + ray.direction * t;
    // A sample is less than three chords from the ends that it takes, so farther out any finite place will do.
    const float reach = 3 * chord_samples * step_mm * length(field.box.to_voxel.linear.x);
    const bool needed = any_lane(field.box.margin(field.box.to_voxel(world)) > -reach);
    lattice.ends.store3(row, needed ? field.source_voxel(world) : field.source.to_voxel(world));
  }
};

}  // namespace burin
