// Deferred shading of a G-buffer (Saito and Takahashi, "Comprehensible Rendering of 3-D Shapes"), for the styles
// `surface` and `curvature`, and the tone that drawings reproduce.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/field/warped_field.h"
#include "cuda/raycast/material.h"

namespace burin {

/// The light that reaches a pixel.
template <class F>
BURIN_FN F occluded_tone(F direct, F visibility) {
  return direct * saturate(1.12F * visibility * visibility);
}

/// The light in a drawing, from 0 to 1. The lit side gets more of the range than in a photograph, and
/// a form darkens a little as it turns away, so that it stays round where it meets the paper.
template <class F>
BURIN_FN F drawn_tone(F direct, F visibility, F normal_z) {
  const F turned = square(1.0F - abs(normal_z));
  return occluded_tone(direct * (0.62F + 0.38F * direct * direct) + 0.1F * (1.0F - direct),
                       visibility * (0.6F + 0.4F * visibility)) *
         (1.0F - 0.16F * turned);
}

/// Principal curvatures as a colour: warm where convex, cool where concave, green on a saddle, and
/// pale where flat. Each is given as a fraction of the strongest curvature shown.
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
  const Body* bodies;
  Projection camera;
  GBuffer surface;
  PlanarImage albedo;  ///< Three planes.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    const Vec3<F> world = camera.world_point(row.centre(), select(is_surface(z), z, F(0.0F)));
    Vec3<F> color;
    for_each_body(surface.body_at<F>(row.column(), row.row()), is_surface(z), [&](int index, Mask<F> lanes) {
      const Body& body = bodies[index];
      const Curvature<F> shape = curvature(body.coarse.derivatives(world));
      const F radius = select(body.field.cap(world).present, F(0.0F), F(5.0F * body.field.voxel_mm));
      color = select(lanes, curvature_color(shape.k1 * radius, shape.k2 * radius), color);
    });
    albedo.store3(row, color);
  }
};

/// Lights a G-buffer.
struct ShadeSurface {
  static constexpr const char* name = "shade_surface";
  GBuffer surface;
  PlanarImage visibility;
  PlanarImage albedo;            ///< Three planes, or none for a plain ivory.
  PlanarImage paint;             ///< Four planes, or none.
  PlanarImage values, presence;  ///< As in SampleMaterial and FadeContext, or none.
  ImageView<int> ids;            ///< See PartId. It may be absent.
  bool shading;
  Float3 light;   ///< Toward the light, in view space.
  float opacity;  ///< Under 1, the surface is composited over `color`. At 1 it is drawn on the background.
  Backdrop background;
  ColorView color;

  /// Context is veiled by the background's colour, and the parts in a section are outlined.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> mark_parts(Row<F> row, const Vec3<F>& shaded) const {
    const Int<F> id = ids.at(row.column(), row.row());
    const auto differs = [&](int dx, int dy) {
      const Int<F> other = ids.at(row.column() + dx, row.row() + dy);
      return other >= 0 && ((id | other) & PartId::on_section) > 0 && ((id | other) & PartId::outlined) > 0 &&
             !((id & PartId::part_mask) == (other & PartId::part_mask));
    };
    const Vec3<F> outlined = select(differs(1, 0) || differs(0, 1), shaded * 0.35F, shaded);
    return select((id & PartId::context) > 0, mix(outlined, vec_cast<F>(background.color), F(0.5F)), outlined);
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    Vec3<F> shaded = albedo.data != nullptr ? albedo.load3(row) : Vec3<F>{0.95F, 0.89F, 0.78F};
    shaded = Paint<F>::load(paint, row).over(shaded);
    if (values.data != nullptr) {
      const F value = values.load(row);
      shaded = select(value >= 0.0F, Paint<F>::load(paint, row).over(Float3{1, 1, 1}) * value, shaded);
    }
    if (shading) {
      const F open = visibility.load(row);
      const F gloss = highlight(normalize(surface.normal.load3(row)), vec_cast<F>(normalize(light - Float3{0, 0, 1})));
      shaded = lighting(occluded_tone(surface.tone.load(row), open), gloss * open)(shaded);
    }
    if (ids.data != nullptr) shaded = mark_parts(row, shaded);
    const Mask<F> hit = is_surface(surface.depth.load(row));
    const F present = select(hit, presence.data != nullptr ? presence.load(row) : F(1.0F), F(0.0F));
    if (opacity >= 1) return color.store(row, background.behind(select(hit, shaded, Vec3<F>{}) * present, present));
    // A shell is thicker along the ray where it is seen edge on.
    const F grazing = square(1.0F - saturate(abs(surface.normal.plane(2).load(row))));
    const F alpha = select(hit, saturate(opacity * (1.0F + 2.0F * (1 - opacity) * grazing)) * present, F(0.0F));
    color.store(row, composite_over(select(hit, shaded, Vec3<F>{}), alpha, color.at(row.column(), row.row())));
  }
};

}  // namespace burin
