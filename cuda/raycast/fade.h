// Fades the context of a picture toward its edge, and where the scan ends, as an engraver's vignette does.
#pragma once

#include "cuda/raycast/material.h"
#include "cuda/runtime/atomic.h"

namespace burin {

/// The box of the pixels that show a surface, as the maxima of x, y, -x and -y, each plus `bias`.
struct FindExtent {
  static constexpr const char* name = "find_extent";
  static constexpr int bias = 1 << 16;
  PlanarImage depth;
  int* maxima;  ///< Four, which start at 0.

  BURIN_FN void operator()(Int3 pixel) const {
    if (!is_surface(depth(pixel.x, pixel.y))) return;
    BURIN_UNROLL
    for (int side = 0; side < 4; ++side) {
      const int own = bias + (side < 2 ? 1 : -1) * pixel[side % 2];
      if (own > atomic_load(maxima[side])) atomic_max(maxima[side], own);
    }
  }
};

/// Writes each pixel's presence: 1 for the subject, and down to 0 where context has faded away.
struct FadeContext {
  static constexpr const char* name = "fade_context";
  static constexpr int resident_blocks = 2;
  const Body* bodies;
  const Field* scans;  ///< For each body, that of its volume.
  Projection camera;
  GBuffer surface;
  ImageView<int> ids;
  const int* maxima;  ///< Of FindExtent.
  float fade;
  PlanarImage presence;

  /// In the picture, within a rounded box about the drawing.
  [[nodiscard]] BURIN_FN float within_edge(const Float2& pixel) const {
    const Float2 high{to_float(maxima[0] - FindExtent::bias + 1), to_float(maxima[1] - FindExtent::bias + 1)};
    const Float2 low{to_float(FindExtent::bias - maxima[2]), to_float(FindExtent::bias - maxima[3])};
    const Float2 off = pixel * 2.0F - high - low;
    const Float2 squares{square(off.x / (high.x - low.x)), square(off.y / (high.y - low.y))};
    return smoothstep(0.0F, fade, 1.04F - sqrt(length(squares)));
  }

  [[nodiscard]] BURIN_FN float within_scan(const Field& scan, const Float3& source) const {
    const Float3 voxel = scan.to_voxel(source);
    float nearest = 1e30F;
    float longest = 0;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Mat3<float>& rows = scan.to_voxel.linear;
      const float spacing = 1 / length(axis == 0 ? rows.x : (axis == 1 ? rows.y : rows.z));
      const float last = to_float(scan.voxels.size[axis] - 1);
      nearest = min(nearest, min(voxel[axis], last - voxel[axis]) * spacing);
      longest = max(longest, last * spacing);
    }
    return smoothstep(0.0F, 0.25F * fade * longest, nearest);
  }

  /// Context that passes in front of the subject would leave a blank hole in it. So it stays where the subject lies
  /// behind and around it.
  [[nodiscard]] BURIN_FN float over_subject(int x, int y) const {
    constexpr int taps = 32;
    const float radius = 0.035F * to_float(min(ids.size.x, ids.size.y));
    Float2 way{1, 0};
    float covered = 0;
    for (int i = 0; i < taps; ++i) {
      const Float2 off = way * (radius * sqrt((to_float(i) + 0.5F) / taps));
      const Int2 tap{x + to_int(off.x), y + to_int(off.y)};
      const int id = ids.at(tap.x, tap.y);
      if (id >= 0 && (id & PartId::context) == 0 && surface.depth.at(tap.x, tap.y) > surface.depth(x, y))
        covered += 1.0F / taps;
      way = way * -0.73737F + perpendicular(way) * 0.67549F;  // By the golden angle.
    }
    return saturate(4 * covered);
  }

  BURIN_FN void operator()(Int3 pixel) const {
    const int id = ids(pixel.x, pixel.y);
    presence(pixel.x, pixel.y) = 1;
    if (id < 0 || (id & PartId::context) == 0) return;
    const Float2 centre{to_float(pixel.x) + 0.5F, to_float(pixel.y) + 0.5F};
    const int body = surface.body_at<float>(pixel.x, pixel.y);
    const Float3 source =
        bodies[body].field.chain.to_source(camera.world_point(centre, surface.depth(pixel.x, pixel.y))).at;
    const float own = min(within_edge(centre), within_scan(scans[body], source));
    if (own < 1) presence(pixel.x, pixel.y) = max(own, over_subject(pixel.x, pixel.y));
  }
};

}  // namespace burin
