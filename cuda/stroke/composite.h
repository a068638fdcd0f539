// Composites the wash and the strokes over the paper (Porter and Duff, "Compositing Digital Images").
#pragma once

#include "cuda/raycast/material.h"
#include "cuda/raycast/shade.h"
#include "cuda/stroke/raster.h"

namespace burin {

/// Lays one surface's colour wash, and its raw contour image, over four planes of premultiplied colour.
struct CompositeWash {
  static constexpr const char* name = "composite_wash";
  GBuffer surface;
  ImageView<int> ids;  ///< These two are as in Regions.
  int pass;
  PlanarImage visibility;
  Float3 color;
  PlanarImage paint;  ///< Four planes, or none.
  float strength;
  PlanarImage contour_image;  ///< The contour image, or a program's own ink, or none.
  Float3 ink;
  PlanarImage underlay;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F tone = drawn_tone(surface.tone.load(row), visibility.load(row), surface.normal.plane(2).load(row));
    Mask<F> own = is_surface(surface.depth.load(row));
    if (ids.data != nullptr)
      own = own && (ids.at(row.column(), row.row()) & PartId::pass_mask) == pass << PartId::pass_shift;
    const F wash = select(own, strength * (1.0F - 0.7F * tone * tone), F(0.0F));
    const F line = contour_image.data != nullptr ? saturate(contour_image.load(row)) : F(0.0F);
    underlay.store3(
        row,
        mix(mix(underlay.load3(row), Paint<F>::load(paint, row).over(color) * (0.6F + 0.4F * tone), wash), ink, line));
    underlay.plane(3).store(row, mix(mix(underlay.plane(3).load(row), F(1.0F), wash), F(1.0F), line));
  }
};

/// How much of a fill's colour a highlight takes away.
inline constexpr float max_highlight = 0.5F;

template <class F>
BURIN_FN F fill_highlight(F tone) {
  return max_highlight * smoothstep(0.5F, 1.0F, tone);
}

/// A dark colour is thinned, so that black lines still show on it.
template <class F>
BURIN_FN F fill_opacity(const Paint<F>& paint, float strength) {
  const F darkness = paint.alpha - dot(paint.color, Float3{0.3F, 0.6F, 0.1F});
  return strength * min(mix(0.5F, 1.0F, smoothstep(0.7F, 1.0F, strength)) / max(darkness, F(0.01F)), F(1.0F));
}

/// Composites a layer's flat colours over four planes of premultiplied colour.
struct CompositeFill {
  static constexpr const char* name = "composite_fill";
  GBuffer surface;
  PlanarImage visibility;
  PlanarImage paint;  ///< Four planes.
  ImageView<int> ids;
  float strength;
  bool shaded;             ///< It has highlights.
  PlanarImage presence;    ///< See FadeContext, or none.
  PlanarImage highlights;  ///< Written, for vector files. A see-through layer has none.
  PlanarImage underlay;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F tone = drawn_tone(surface.tone.load(row), visibility.load(row), surface.normal.plane(2).load(row));
    const Mask<F> on_section = (ids.at(row.column(), row.row()) & PartId::on_section) > 0;
    // A flat section is evenly pale, and the paler the more it faces the light.
    const F of_section = max_highlight * smoothstep(0.15F, 1.15F, surface.tone.load(row));
    F highlight = shaded ? select(on_section, of_section, fill_highlight(tone)) : F(0.0F);
    if (presence.data != nullptr) highlight = mix(F(1.0F), highlight, presence.load(row));
    Paint<F> fill;
    const Paint<F> own = Paint<F>::load(paint, row);
    fill.add(own, fill_opacity(own, strength) * (1.0F - highlight));
    if (highlights.data != nullptr) highlights.store(row, highlight);
    underlay.store3(row, fill.over(underlay.load3(row)));
    underlay.plane(3).store(row, mix(underlay.plane(3).load(row), F(1.0F), fill.alpha));
  }
};

/// Gives the pixels just outside a surface the paint of the nearest one inside, since outlines lie on both.
struct ExtendPaint {
  static constexpr const char* name = "extend_paint";
  PlanarImage depth;
  PlanarImage paint;  ///< Four planes. Only pixels with no surface are written, and only others are read.
  int radius;

  BURIN_FN void operator()(Int3 pixel) const {
    if (is_surface(depth(pixel.x, pixel.y))) return;
    for (int distance = 1; distance <= radius; ++distance) {
      for (int i = 0; i < 9; ++i) {
        const Int2 from{pixel.x + (i % 3 - 1) * distance, pixel.y + (i / 3 - 1) * distance};
        if (!depth.contains(from.x, from.y) || !is_surface(depth(from.x, from.y))) continue;
        for (int plane = 0; plane < 4; ++plane)
          paint.plane(plane)(pixel.x, pixel.y) = paint.plane(plane)(from.x, from.y);
        return;
      }
    }
  }
};

/// Ink under paint. It is darker than the paint, so that a pale colour still draws.
template <class F>
BURIN_FN Vec3<F> tinted_ink(const Float3& ink, const Paint<F>& paint) {
  return Paint<F>{paint.color * 0.72F, paint.alpha}.over(ink);
}

struct CompositeStrokes {
  static constexpr const char* name = "composite_strokes";
  static constexpr int grain_side = 256;
  ImageView<int> density;
  int pens;
  Float3 inks[max_pens];         ///< The last lies on top.
  PlanarImage paints[max_pens];  ///< What tints each, at the drawing's size, or none.
  float scale;                   ///< Image pixels for each of the drawing's.
  PlanarImage underlay;          ///< At the drawing's size, or none.
  const float* grain_heights;    ///< The paper's heights, from -1 to 1, in a tile of `grain_side` squared.
  float grain;
  Backdrop paper;
  ColorView color;

  /// Bilinear between four values, which `read` gives by their place.
  template <class F, class Read>
  [[nodiscard]] BURIN_FN F blend(Row<F> row, const Read& read) const {
    const Vec2<F> p = row.centre() * (1 / scale) + Float2{0.5F, 0.5F};
    const Vec2<Int<F>> next{to_int(p.x), to_int(p.y)};
    const F across = p.x - to_float(next.x);
    return mix(mix(read(next.x - 1, next.y - 1), read(next.x, next.y - 1), across),
               mix(read(next.x - 1, next.y), read(next.x, next.y), across), p.y - to_float(next.y));
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    Vec3<F> sum;
    F alpha = 0.0F;
    if (underlay.data != nullptr) {
      const auto plane = [&](int i) {
        if (scale == 1) return underlay.plane(i).load(row);
        return blend(row, [&](Int<F> x, Int<F> y) { return underlay.plane(i).at(x, y); });
      };
      sum = {plane(0), plane(1), plane(2)};
      alpha = plane(3);
    }
    F height = 0.0F;
    if (grain > 0) {
      height = grain * blend(row, [&](Int<F> x, Int<F> y) {
                 return gather(grain_heights, (y & (grain_side - 1)) * grain_side + (x & (grain_side - 1)));
               });
    }
    for (int pen = 0; pen < pens; ++pen) {
      const F d = to_float(density.plane(pen).at(row.column(), row.row())) * (1 / density_unit);
      F cover = 2.0F * d / (sqrt(d * d + 4.0F) + d);
      cover += height * cover * (1.0F - cover);  // The paper's peaks take more, and its pits less.
      Vec3<F> ink = vec_cast<F>(inks[pen]);
      if (paints[pen].data != nullptr) {
        const Vec2<F> at = row.centre() * (1 / scale);
        const auto plane = [&](int i) { return paints[pen].plane(i).at(to_int(at.x), to_int(at.y)); };
        ink = tinted_ink(inks[pen], Paint<F>{{plane(0), plane(1), plane(2)}, plane(3)});
      }
      sum = mix(sum, ink, cover);
      alpha = mix(alpha, F(1.0F), cover);
    }
    color.store(row, paper.behind(sum, alpha, 1.0F + 0.02F * height));
  }
};

}  // namespace burin
