// Ambient occlusion from the horizons of the depth image, after Bavoil, Sainz and Dimitrov,
// "Image-Space Horizon-Based Ambient Occlusion".
//
// An occluder counts however far in front it lies. That is what darkens a deep hollow, and it gives
// the shadow that illustrators put behind a nearer part. Horizons toward the light weigh more.
#pragma once

#include "cuda/raycast/surface.h"

namespace burin {

struct HorizonOcclusion {
  static constexpr const char* name = "horizon_occlusion";
  static constexpr int directions = 20;
  static constexpr int steps = 5;

  /// Every pixel looks at the same offsets, so a packet's loads are contiguous.
  struct Tap {
    Int2 offset;
    float strength;  ///< Falls with the distance in the picture.
  };

  Projection camera;
  GBuffer surface;
  Tap taps[directions][steps];
  float weight[directions];  ///< They sum to 1.
  PlanarImage visibility;    ///< Ambient visibility: 1 with no occluder, 0 when fully occluded.
  int reach;

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const F depth = surface.depth.load(row);
    F hidden = 0.0F;
    if (any_lane(is_surface(depth))) {
      // Lengths are in pixels, in a frame sheared so that this pixel's ray is the z axis.
      const Vec3<F> normal = surface.normal.load3(row);
      const F facing = dot(normal, camera.sight(row.centre()));
      const F pixels_per_mm = 1.0F / camera.pixel_mm(depth);
      for (int direction = 0; direction < directions; ++direction) {
        F horizon = 0.0F;  // The squared sine of its angle over the tangent plane.
        BURIN_UNROLL
        for (const Tap& tap : taps[direction]) {
          const Float2 across{to_float(tap.offset.x), to_float(tap.offset.y)};
          const F behind = min((surface.depth.load(row, tap.offset.x, tap.offset.y) - depth) * pixels_per_mm, F(1e6F));
          const F height = max(normal.x * across.x + normal.y * across.y + facing * behind, F(0.0F));
          horizon = max(horizon, tap.strength * height * height / (behind * behind + dot(across, across)));
        }
        hidden += sqrt(horizon) * weight[direction];
      }
    }
    visibility.store(row, select(is_surface(depth), saturate(1.0F - hidden), F(1.0F)));
  }
};

}  // namespace burin
