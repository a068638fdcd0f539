// What edits do to a surface's images.
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/hatch/flow.h"

namespace burin {

/// Each pixel's region is its tag, with these flags.
inline constexpr int on_cut_face = 1 << 8, on_section = 1 << 9;

struct DressSurface {
  static constexpr const char* name = "dress_surface";
  static constexpr int resident_blocks = 2;
  WarpedField field;
  Projection camera;
  Planes depth;
  Planes paint;  ///< Four planes.
  Planes fine;   ///< 1 within a selection volume.
  ImageView<int> region;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = depth.load(row);
    const Mask<F> hit = is_surface(z);
    Paint<F> coat;
    F selected = 0.0F;
    Int<F> flags = 0;
    if (any_lane(hit)) {
      const Vec3<F> at = field.chain.trace(camera.world_point(row.centre(), select(hit, z, F(0.0F)))).at;
      const Dress<F> dress = field.edits->dress(at);
      const Matter<F> matter = field.edits->matter(at);
      const float near = 0.03F * field.voxel_mm;
      coat.add(dress.paint, select(hit, F(1.0F), F(0.0F)));
      selected = select(hit, smoothstep(0.5F, 2.0F, field.edits->selected(at)), selected);
      flags = select(hit,
                     dress.tag | select(matter.face < near, Int<F>(on_cut_face), flags) |
                         select(matter.window < near, Int<F>(on_section), flags),
                     flags);
    }
    paint.store3(row, coat.color);
    paint.plane(3).store(row, coat.cover);
    fine.store(row, selected);
    region.store(row, flags);
  }
};

/// The images that keep strokes to their parts of a drawing. Either may be absent.
struct Regions {
  ImageView<int> region;
  ImageView<int> margins;  ///< Not zero around lettering.

  [[nodiscard]] BURIN_FN bool is_margin(const Int3& pixel) const {
    return margins.data != nullptr && margins(pixel.x, pixel.y) != 0;
  }
  [[nodiscard]] BURIN_FN int at(int x, int y) const { return region.data != nullptr ? region.at(x, y) : 0; }
};

/// Outlines cut faces, in place of the creases at their rims, and keeps edges off lettering.
struct EdgeRegions {
  static constexpr const char* name = "edge_regions";
  Regions regions;
  Projection camera;
  Planes depth;
  EdgeImages edges;

  BURIN_FN void operator()(Int3 pixel) const {
    const int x = pixel.x;
    const int y = pixel.y;
    if (regions.is_margin(pixel)) edges.outline(x, y) = edges.bend(x, y) = edges.rim(x, y) = 0;
    if (regions.is_margin(pixel) || !is_surface(depth(x, y))) return;
    const int own = regions.at(x, y) & on_cut_face;
    const auto differs = [&](int dx, int dy) { return (regions.at(x + dx, y + dy) & on_cut_face) != own; };
    constexpr int band = 4;
    if (!differs(band, 0) && !differs(-band, 0) && !differs(0, band) && !differs(0, -band)) return;
    edges.bend(x, y) = 0;
    const auto borders = [&](int dx, int dy) {
      return differs(dx, dy) && abs(depth.at(x + dx, y + dy) - depth(x, y)) < 32 * camera.pixel_mm(depth(x, y));
    };
    if (!(borders(1, 0) || borders(-1, 0) || borders(0, 1) || borders(0, -1))) return;
    // The top of a steep wall passes for a jump only here and there, which would break its line.
    if (own == 0) edges.outline(x, y) = 0;
    if (own == 0 || edges.outline(x, y) > 0) return;
    Float2 off;
    for (int i = 0; i < 25; ++i) {
      const Int2 step{i % 5 - 2, i / 5 - 2};
      if (differs(step.x, step.y)) off = off + Float2{to_float(step.x), to_float(step.y)};
    }
    edges.outline(x, y) = 0.75F;
    edges.across(x, y) = normalize(off).x;
    edges.across.plane(1)(x, y) = normalize(off).y;
  }
};

/// Bars lines from other styles' regions and from lettering, and rules section faces with straight lines.
struct FlowRegions {
  static constexpr const char* name = "flow_regions";
  Regions regions;
  std::uint32_t tags;  ///< A bit for each tag that is hatched.
  Flow flow;

  BURIN_FN void operator()(Int3 pixel) const {
    const int region = regions.at(pixel.x, pixel.y);
    const float darkness = Flow::unpack(flow.pixels(pixel.x, pixel.y)).darkness;
    const bool open = darkness >= 0 && (tags >> (region & 255) & 1U) != 0 && !regions.is_margin(pixel);
    if (open && (region & on_section) == 0) return;
    flow.store(Row<float>{{pixel.x, pixel.y}}, Float2{0.7071F, -0.7071F}, 0.27F + 0.38F * darkness, open);
  }
};

}  // namespace burin
