// Lines at the borders between regions of a G-buffer, as in Saito and Takahashi, "Comprehensible Rendering of 3-D
// Shapes".
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/raycast/material.h"

namespace burin {

/// Outlines parts and cut faces, and keeps edges off lettering and off the parts of other passes.
struct MarkBorders {
  static constexpr const char* name = "mark_borders";
  static constexpr int band = 4;  ///< Creases this near to a border would double its line.
  Regions regions;
  Projection camera;
  GBuffer surface;
  PlanarImage occluder;  ///< For a see-through layer, the opaque one's depths.
  EdgeImages edges;

  template <class Test>
  [[nodiscard]] BURIN_FN static bool any_side(int distance, const Test& test) {
    return test(distance, 0) || test(-distance, 0) || test(0, distance) || test(0, -distance);
  }

  [[nodiscard]] BURIN_FN bool is_near_border(int x, int y) const {
    const ImageView<int>& ids = regions.ids;
    if (min(min(x, ids.size.x - 1 - x), min(y, ids.size.y - 1 - y)) < band) return true;
    const auto unlike = [&](int far) {
      const int own = ids(x, y);
      return (ids(x + far, y) ^ own) | (ids(x - far, y) ^ own) | (ids(x, y + far) ^ own) | (ids(x, y - far) ^ own);
    };
    return (unlike(1) | unlike(band)) != 0;
  }

  /// Makes a pixel a point of an outline, which faces the pixels that pass the test.
  template <class Test>
  BURIN_FN void mark(int x, int y, float strength, const Test& is_beyond) const {
    Float2 off;
    for (int i = 0; i < 25; ++i) {
      const Int2 step{i % 5 - 2, i / 5 - 2};
      if (is_beyond(step.x, step.y)) off = off + Float2{to_float(step.x), to_float(step.y)};
    }
    edges.silhouette(x, y) = strength;
    edges.contour_image(x, y) = 1;
    edges.across(x, y) = normalize(off).x;
    edges.across.plane(1)(x, y) = normalize(off).y;
  }

  /// Only the side with the lower pass and index is marked. Depth would not do: where two parts touch, it changes
  /// sides.
  [[nodiscard]] BURIN_FN bool outline_part(int x, int y) const {
    const int own = regions.at(x, y);
    const auto differs = [&](int dx, int dy) { return Regions::parts_differ(own, regions.at(x + dx, y + dy)); };
    const auto other_body = [&](int dx, int dy) {
      return differs(dx, dy) && surface.body_at<float>(x + dx, y + dy) != surface.body_at<float>(x, y);
    };
    if (any_side(band, other_body)) edges.crease(x, y) = 0;
    if (!any_side(1, differs)) return false;
    const auto is_higher = [&](int dx, int dy) {
      constexpr int order = PartId::pass_mask | PartId::part_mask;
      return differs(dx, dy) && (regions.at(x + dx, y + dy) & order) > (own & order);
    };
    const auto is_empty = [&](int dx, int dy) { return regions.at(x + dx, y + dy) < 0; };
    const auto is_far = [&](int dx, int dy) {
      return abs(surface.depth.at(x + dx, y + dy) - surface.depth(x, y)) > 12 * camera.pixel_mm(surface.depth(x, y));
    };
    edges.crease(x, y) = 0;
    if (any_side(1, is_higher)) {
      const float strength = any_side(1, is_far) ? 0.95F : (any_side(1, other_body) ? 0.88F : 0.82F);
      mark(x, y, strength, [&](int dx, int dy) { return is_higher(dx, dy) || is_empty(dx, dy); });
    } else if (!any_side(1, is_empty)) {
      edges.silhouette(x, y) = 0;
    }
    return true;
  }

  BURIN_FN void outline_cut_face(int x, int y) const {
    const PlanarImage& depth = surface.depth;
    const auto on_face = [&](int dx, int dy) {
      return (max(regions.at(x + dx, y + dy), 0) & PartId::on_cut_face) != 0;
    };
    const bool own = on_face(0, 0);
    const auto differs = [&](int dx, int dy) { return on_face(dx, dy) != own; };
    if (!any_side(band, differs)) return;
    edges.crease(x, y) = 0;
    const auto borders = [&](int dx, int dy) {
      return differs(dx, dy) && abs(depth.at(x + dx, y + dy) - depth(x, y)) < 32 * camera.pixel_mm(depth(x, y));
    };
    if (!any_side(1, borders)) return;
    // The top of a steep wall passes for a jump only here and there, which would break its line.
    if (!own) edges.silhouette(x, y) = 0;
    if (own && edges.silhouette(x, y) <= 0) mark(x, y, 0.75F, differs);
  }

  /// Where a see-through surface passes behind an opaque one, the edge is the opaque one's.
  [[nodiscard]] BURIN_FN bool ends_behind_occluder(int x, int y) const {
    if (occluder.data == nullptr || edges.silhouette(x, y) <= 0) return false;
    const float z = surface.depth(x, y);
    return any_side(1, [&](int dx, int dy) {
      return !is_surface(surface.depth.at(x + dx, y + dy)) && occluder.at(x + dx, y + dy) < z + 2 * camera.pixel_mm(z);
    });
  }

  BURIN_FN void operator()(Int3 pixel) const {
    const int x = pixel.x;
    const int y = pixel.y;
    if (!is_surface(surface.depth(x, y))) return;  // It has no edge.
    const float presence = regions.presence_at(x, y);
    if (!regions.owns(x, y) || regions.bars_outlines(x, y) || presence < 0.08F) {
      edges.silhouette(x, y) = edges.crease(x, y) = edges.contour_image(x, y) = 0;
    } else if (ends_behind_occluder(x, y)) {
      edges.silhouette(x, y) = 0;
    } else if (regions.ids.data != nullptr && is_near_border(x, y) && !outline_part(x, y)) {
      outline_cut_face(x, y);
    }
    if (regions.is_lettered(x, y)) edges.crease(x, y) = 0;
    if (presence == 1) return;
    edges.silhouette(x, y) *= presence;
    edges.crease(x, y) *= presence;
    edges.contour_image(x, y) *= presence;
  }
};

}  // namespace burin
