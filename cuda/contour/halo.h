// What lies on either side of a silhouette. Behind it, lines stop short and leave a halo, as in Appel, Rohlf and
// Stein, "The Haloed Line Effect for Hidden Line Elimination". Before it, a rim of the surface is kept light.
#pragma once

#include "cuda/contour/edges.h"

namespace burin {

struct FindHalos {
  static constexpr const char* name = "find_halos";
  static constexpr int directions = 8, rings = 2;
  Projection camera;
  PlanarImage depth, visibility;
  Int2 halo_taps[rings][directions];  ///< All zero for no halo.
  Int2 rim_taps[rings][directions];
  float min_jump;  ///< In pixels. No slope reaches it within the taps.
  float min_jump_mm;
  EdgeImages edges;
  int reach;

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const F z = depth.load(row);
    F rim = 0.0F;
    Mask<F> haloed(false);
    if (any_lane(is_surface(z))) {
      Vec2<F> toward;
      const F jump = max(camera.pixel_mm(z) * min_jump, F(min_jump_mm));
      BURIN_UNROLL
      for (int ring = 0; ring < rings; ++ring) {
        F farthest = z;
        BURIN_UNROLL
        for (int i = 0; i < directions; ++i) {
          farthest = max(farthest, depth.load(row, rim_taps[ring][i].x, rim_taps[ring][i].y));
          // The halo is wider for a greater jump, and narrower in deep shade. Among things that all lie in a hollow it
          // would be only white specks.
          const Int2 tap = halo_taps[ring][i];
          const F near = depth.load(row, tap.x, tap.y);
          const F excess = z - near - jump * to_float(1 + ring);
          if (!any_lane(excess > 0.0F)) continue;
          // A surface that turns away toward its own silhouette is steep before the tap too.
          const F slope = max(near - depth.load(row, 2 * tap.x, 2 * tap.y), F(0.0F));
          const Mask<F> passes = excess > 3.0F * slope && visibility.load(row, tap.x, tap.y) > 0.7F &&
                                 visibility.load(row) > 0.66F * to_float(ring);
          haloed = haloed || passes;
          toward = toward + Float2{to_float(tap.x), to_float(tap.y)} * select(passes, F(1.0F), F(0.0F));
        }
        rim += saturate((farthest - z) / jump * (ring == 0 ? 2.0F : 1.0F) - 0.5F) * (1.0F / rings);
      }
      // An outline against the paper is never broken.
      const F beyond =
          max(max(depth.load(row, 1, 0), depth.load(row, -1, 0)), max(depth.load(row, 0, 1), depth.load(row, 0, -1)));
      haloed = haloed && is_surface(max(z, beyond));
      if (any_lane(haloed)) {
        // Nor is one that runs beside the nearer, since it would fall into dashes.
        const Mask<F> crosses =
            abs(dot(normalize(toward), vec(edges.across.load(row), edges.across.plane(1).load(row)))) < 0.7F;
        edges.silhouette.store(row, select(haloed && crosses, F(0.0F), edges.silhouette.load(row)));
        edges.crease.store(row, select(haloed, F(0.0F), edges.crease.load(row)));
      }
    }
    edges.rim.store(row, select(haloed, F(-1.0F), rim * square(visibility.load(row))));
  }
};

}  // namespace burin
