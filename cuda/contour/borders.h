// Lines at the borders between regions of a G-buffer, as in Saito and Takahashi, "Comprehensible Rendering of 3-D
// Shapes".
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/raycast/material.h"

namespace burin {

/// Silhouettes cut faces, in place of the creases at their rims, and keeps edges off lettering.
struct MarkBorders {
  static constexpr const char* name = "mark_borders";
  Regions regions;
  Projection camera;
  PlanarImage depth;
  EdgeImages edges;

  BURIN_FN void operator()(Int3 pixel) const {
    const int x = pixel.x;
    const int y = pixel.y;
    if (regions.is_margin(pixel)) edges.silhouette(x, y) = edges.crease(x, y) = edges.contour_image(x, y) = 0;
    if (regions.is_margin(pixel) || !is_surface(depth(x, y))) return;
    const int own = regions.at(x, y) & on_cut_face;
    const auto differs = [&](int dx, int dy) { return (regions.at(x + dx, y + dy) & on_cut_face) != own; };
    constexpr int band = 4;
    if (!differs(band, 0) && !differs(-band, 0) && !differs(0, band) && !differs(0, -band)) return;
    edges.crease(x, y) = 0;
    const auto borders = [&](int dx, int dy) {
      return differs(dx, dy) && abs(depth.at(x + dx, y + dy) - depth(x, y)) < 32 * camera.pixel_mm(depth(x, y));
    };
    if (!(borders(1, 0) || borders(-1, 0) || borders(0, 1) || borders(0, -1))) return;
    // The top of a steep wall passes for a jump only here and there, which would break its line.
    if (own == 0) edges.silhouette(x, y) = 0;
    if (own == 0 || edges.silhouette(x, y) > 0) return;
    Float2 off;
    for (int i = 0; i < 25; ++i) {
      const Int2 step{i % 5 - 2, i / 5 - 2};
      if (differs(step.x, step.y)) off = off + Float2{to_float(step.x), to_float(step.y)};
    }
    edges.silhouette(x, y) = 0.75F;
    edges.across(x, y) = normalize(off).x;
    edges.across.plane(1)(x, y) = normalize(off).y;
  }
};

}  // namespace burin
