// Picking on the deformed volume (Brunet, Nowak and Gleicher, "Integrating Dynamic Deformations into Interactive Volume
// Visualization", section 4).
#pragma once

#include "cuda/raycast/surface.h"

namespace burin {

struct Pick {
  bool hit;
  Float3 world;
};

/// The surface point under each of a list of pixel positions.
template <class AnyField>
struct PickSurface {
  static constexpr const char* name = "pick_surface";
  static constexpr int resident_blocks = 2;
  RaySetup<AnyField> setup;
  float iso;
  const Float2* pixels;
  Pick* picks;

  BURIN_FN void operator()(int index) const {
    const Ray<float> ray = setup.camera.ray(pixels[index]);
    const Hit<float> hit = first_hit(setup, ray, iso);
    picks[index] = {hit.found, ray(hit.t)};
  }
};

}  // namespace burin
