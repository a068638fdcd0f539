// Evaluates the inverse warp of Brunet, Nowak and Gleicher, "Integrating Dynamic Deformations into Interactive Volume
// Visualization" for a WarpCache.
#pragma once

#include "cuda/field/warped_field.h"
#include "cuda/raycast/projection.h"

namespace burin {

/// Fills a WarpCache.
struct FillWarpCache {
  static constexpr const char* name = "fill_warp_cache";
  WarpedField field;
  Projection camera;
  float step_mm;
  WarpCache cache;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int2 pixel = Int2{row.y % cache.across, row.y / cache.across} * cache.spacing;
    const Ray<float> ray = camera.ray(Float2{to_float(pixel.x), to_float(pixel.y)});
    const F t = to_float((row.column() + cache.first_end) * segment_samples) * step_mm;
    const Vec3<F> world = ray.origin + ray.direction * t;
    // A sample is less than three segments from the ends that it takes, so farther out any finite place will do.
    const float margin = 3 * segment_samples * step_mm * length(field.box.to_voxel.linear.x);
    const bool needed = any_lane(field.box.margin(field.box.to_voxel(world)) > -margin);
    cache.ends.store3(row, needed ? field.source_voxel(world) : field.source.to_voxel(world));
  }
};

}  // namespace burin
