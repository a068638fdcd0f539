// Soft cast shadows, from the depths that the light sees (Williams, "Casting Curved Shadows on Curved Surfaces").
//
// Several taps are tested, which softens the edge. A shadow pales with its distance from what casts it, as it does
// under a broad lamp.
#pragma once

#include "cuda/raycast/surface.h"

namespace burin {

struct CastShadows {
  static constexpr const char* name = "cast_shadows";
  static constexpr int taps = 8;
  Projection camera;
  GBuffer surface;
  Projection lamp;  ///< Orthographic.
  PlanarImage lamp_depth;
  Float2 offsets[taps];  ///< In the lamp's pixels.
  float bias_mm;
  float reach_mm;      ///< An occluder this far away casts half a shadow.
  PlanarImage shadow;  ///< From 0 in the light to 1.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    F sum = 0.0F;
    if (any_lane(is_surface(z))) {
      const Vec3<F> normal = lamp.to_view * (transpose(camera.to_view) * surface.normal.load3(row));
      const Vec3<F> world = camera.world_point(row.centre(), select(is_surface(z), z, F(0.0F)));
      const Vec3<F> seen = lamp.to_view * (world - lamp.eye) + normal * bias_mm;
      const Vec2<F> pixel = vec(seen.x, seen.y) * (1 / lamp.pixel_at_eye) + lamp.middle;
      const Vec2<F> slope = vec(normal.x, normal.y) * (lamp.pixel_at_eye / max(-normal.z, F(0.25F)));
      BURIN_UNROLL
      for (const Float2& offset : offsets) {
        const F occluder =
            lamp_depth.at(to_int(clamp(pixel.x + offset.x, 0.0F, 1e5F)), to_int(clamp(pixel.y + offset.y, 0.0F, 1e5F)));
        const F apart = clamp(seen.z + min(slope.x * offset.x + slope.y * offset.y, F(0.0F)) - occluder, 0.0F, 1e9F);
        sum += saturate(apart / (2 * bias_mm) - 0.5F) / (1.0F + square(apart / reach_mm));
      }
    }
    shadow.store(row, select(is_surface(z), sum * (1.0F / taps), F(0.0F)));
  }
};

}  // namespace burin
