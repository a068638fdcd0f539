// The tone that hatching reproduces. An engraver does not copy the light. Its broad gradations are compressed and its
// local ones exaggerated, as by the unsharp masking of Ritschel and others, "3D Unsharp Masking for Scene Coherent
// Enhancement". The shaded side gets reflected light, and the hatching thins beside an edge, so that the edge shows.
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/raycast/shade.h"

namespace burin {

/// The darkness from the lights alone, in two planes: one is to be blurred.
struct LightDrawing {
  static constexpr const char* name = "light_drawing";
  GBuffer surface;
  PlanarImage visibility;
  PlanarImage shadow;  ///< It may be absent.
  float shadows;       ///< Their strength.
  Float3 reflected;    ///< Toward the reflected light, in view space.
  float relief;
  PlanarImage darkness;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    F dark = 0.0F;
    if (any_lane(is_surface(surface.depth.load(row)))) {
      constexpr float unlit = 0.22F;  // The wrapped light, just past where the lamp grazes the surface.
      const Vec3<F> normal = surface.normal.load3(row);
      const F open = visibility.load(row);
      F direct = surface.tone.load(row);
      if (shadow.data != nullptr) direct = direct - max(direct - unlit, F(0.0F)) * shadow.load(row) * shadows;
      const F rim = smoothstep(0.5F, 1.0F, dot(normal, reflected)) * square(open);
      dark = 1.0F - drawn_tone(direct, open, normal.z) - rim * (0.3F * min(relief, 1.5F));
    }
    darkness.store(row, dark);
    darkness.plane(1).store(row, dark);
  }
};

struct AdjustTone {
  static constexpr const char* name = "adjust_tone";
  PlanarImage depth;
  EdgeImages edges;
  DepthCue cue;
  float relief;
  float contrast;          ///< The factor on local changes.
  float crease_darkening;  ///< How much darker a crease is.
  PlanarImage darkness;    ///< The second plane is blurred. The first gets the result.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = depth.load(row);
    if (!any_lane(is_surface(z))) return;
    const float amount = min(relief, 1.5F);
    const F broad = darkness.plane(1).load(row);
    const F crease = edges.crease.load(row);
    F dark = broad - (0.09F * amount) * smoothstep(0.3F, 0.65F, broad) * smoothstep(0.0F, 0.3F, 1.0F - broad) +
             (darkness.load(row) - broad) * contrast;
    const F giving_way = max(edges.rim.load(row), 0.6F * smoothstep(0.4F, 1.2F, crease));
    dark = dark - max(dark - 0.25F, F(0.0F)) * giving_way * (0.6F * amount);
    dark = dark * mix(F(1.0F), cue.weight(z), F(0.12F)) + crease_darkening * saturate(abs(crease) - 0.4F);
    darkness.store(row, select(edges.rim.load(row) < 0.0F, F(0.0F), saturate(dark)));
  }
};

}  // namespace burin
