// The tone that hatching reproduces. An engraver does not copy the light. Its broad gradations are compressed and its
// local ones exaggerated, as by the unsharp masking of Ritschel and others, "3D Unsharp Masking for Scene Coherent
// Enhancement". The shaded side gets reflected light, and the hatching thins beside an edge, so that the edge shows.
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/raycast/cells.h"
#include "cuda/raycast/shade.h"

namespace burin {

struct DrawingLight {
  PlanarImage shadow;  ///< Of the cells. It may be absent.
  float shadows;       ///< Their strength.
  Float3 reflected;    ///< Toward the reflected light, in view space.
  float relief;

  /// From the lights alone.
  template <class F>
  [[nodiscard]] BURIN_FN F darkness(const GBuffer& surface, Row<F> row, F open, F shaded) const {
    constexpr float unlit = 0.22F;  // The wrapped light, just past where the lamp grazes the surface.
    const Vec3<F> normal = surface.normal.load3(row);
    const F lit = surface.tone.load(row);
    const F direct = lit - max(lit - unlit, F(0.0F)) * shaded * shadows;
    const F rim = smoothstep(0.5F, 1.0F, dot(normal, reflected)) * square(open);
    return 1.0F - drawn_tone(direct, open, normal.z) - rim * (0.3F * min(relief, 1.5F));
  }
};

/// The cells' darkness, which is then blurred.
struct LightCells {
  static constexpr const char* name = "light_cells";
  SurfaceCells cells;
  DrawingLight light;
  PlanarImage darkness;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F shaded = light.shadow.data != nullptr ? light.shadow.load(row) : F(0.0F);
    darkness.store(row, select(is_surface(cells.surface.depth.load(row)),
                               light.darkness(cells.surface, row, cells.visibility.load(row), shaded), F(0.0F)));
  }
};

struct AdjustTone {
  static constexpr const char* name = "adjust_tone";
  Projection camera;
  GBuffer surface;
  PlanarImage visibility;
  SurfaceCells cells;
  DrawingLight light;
  PlanarImage blurred;  ///< The cells' darkness.
  EdgeImages edges;
  DepthCue cue;
  float contrast;          ///< The factor on local changes.
  float crease_darkening;  ///< How much darker a crease is.
  PlanarImage darkness;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    if (!any_lane(is_surface(z))) return darkness.store(row, F(0.0F));
    const float amount = min(light.relief, 1.5F);
    const CellWeights<F> around(cells.surface.depth, cells.side, row, z, camera.pixel_mm(z));
    const F own = light.darkness(surface, row, visibility.load(row),
                                 light.shadow.data != nullptr ? around.sample(light.shadow) : F(0.0F));
    // What is thinner than a cell has none of its own, and so no broad tone to differ from.
    const F broad = select(around.is_near(), around.sample(blurred), own);
    const F crease = edges.crease.load(row);
    F dark = broad - (0.09F * amount) * smoothstep(0.3F, 0.65F, broad) * smoothstep(0.0F, 0.3F, 1.0F - broad) +
             (own - broad) * contrast;
    const F giving_way = max(edges.rim.load(row), 0.6F * smoothstep(0.4F, 1.2F, crease));
    dark = dark - max(dark - 0.25F, F(0.0F)) * giving_way * (0.6F * amount);
    dark = dark * mix(F(1.0F), cue.weight(z), F(0.12F)) + crease_darkening * saturate(abs(crease) - 0.4F);
    darkness.store(row, select(edges.rim.load(row) < 0.0F, F(0.0F), saturate(dark)));
  }
};

}  // namespace burin
