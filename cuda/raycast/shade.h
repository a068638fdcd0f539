// Colours for the styles `surface` and `curvature`.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/raycast/surface.h"
#include "cuda/warp/warped_field.h"

namespace burin {

/// The light that reaches a pixel.
template <class F>
BURIN_FN F occluded_tone(F direct, F openness) {
  return direct * saturate(1.12F * openness * openness);
}

/// Principal curvatures as a colour: warm where convex, cool where concave, green on a saddle, and
/// pale where flat. Each is given as a share of the strongest curvature shown.
template <class F>
BURIN_FN Vec3<F> curvature_color(F k1, F k2) {
  const F convex = sqrt(saturate(k1));
  const F concave = sqrt(saturate(-k2));
  const Vec3<F> upper = mix(Float3{0.95F, 0.95F, 0.93F}, Float3{0.90F, 0.25F, 0.12F}, convex);
  const Vec3<F> lower = mix(Float3{0.10F, 0.36F, 0.85F}, Float3{0.15F, 0.62F, 0.30F}, convex);
  return mix(upper, lower, concave);
}

/// Writes each hit's colour by curvature.
struct ColorByCurvature {
  static constexpr const char* name = "color_by_curvature";
  static constexpr int resident_blocks = 2;
  WarpedField field;   ///< The one that was hit.
  WarpedField coarse;  ///< The one whose curvature is shown.
  Projection camera;
  Planes depth;
  Planes albedo;     ///< Three planes.
  bool raw = false;  ///< k1 and k2, in place of a colour.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = depth.load(row);
    Vec3<F> color;
    if (any_lane(is_surface(z))) {
      const Vec3<F> world = camera.world_point(row.centre(), z);
      const Curvature<F> shape = curvature(coarse.derivatives(world));
      const F radius = select(field.cap(world).present, F(0.0F), F(5.0F * field.voxel_mm));
      color = curvature_color(shape.k1 * radius, shape.k2 * radius);
      if (raw) color = select(is_surface(z) && radius > 0.0F, Vec3<F>{shape.k1, shape.k2, 0.0F}, Vec3<F>{});
    }
    albedo.store3(row, color);
  }
};

struct ShadeSurface {
  static constexpr const char* name = "shade_surface";
  SurfaceImages surface;
  Planes openness;
  Planes albedo;  ///< Three planes, or none for a plain ivory.
  Planes paint;   ///< Four planes, or none.
  bool shading;
  Float3 light;  ///< Toward the light, in view space.
  Backdrop background;
  ColorView color;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    Vec3<F> shaded = albedo.data != nullptr ? albedo.load3(row) : Vec3<F>{0.95F, 0.89F, 0.78F};
    shaded = Paint<F>::load(paint, row).over(shaded);
    if (shading) {
      const F open = openness.load(row);
      const F gloss = highlight(normalize(surface.normal.load3(row)), vec_cast<F>(normalize(light - Float3{0, 0, 1})));
      shaded = lighting(occluded_tone(surface.tone.load(row), open), gloss * open)(shaded);
    }
    const Mask<F> hit = is_surface(surface.depth.load(row));
    color.store(row, background.behind(select(hit, shaded, Vec3<F>{}), select(hit, F(1.0F), F(0.0F))));
  }
};

}  // namespace burin
