// Strokes to pixels.
#pragma once

#include "cuda/runtime/image_view.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// The cover of a pixel that is all ink.
inline constexpr int full_cover = 1 << 12;

/// Draws the segment from each point to the next as a capsule whose radius changes along it. A pixel
/// keeps the greatest cover that any segment gives it, so joints leave no mark and order is nothing.
struct DrawStrokes {
  static constexpr const char* name = "draw_strokes";
  Strokes strokes;
  float scale;  ///< Image pixels for each of the drawing's.
  ImageView<int> cover;

  BURIN_FN void operator()(int index) const {
    const StrokePoint& from = strokes.points[index];
    if (from.stroke < 0) return;
    const StrokeRun& run = strokes.runs[from.stroke];
    const int last = run.first + run.count - 1;
    if (index == last && run.count > 1) return;
    const StrokePoint& to = strokes.points[min(index + 1, last)];
    draw(from.at * scale, to.at * scale, 0.5F * scale * from.width, 0.5F * scale * to.width);
  }

  BURIN_FN void draw(const Float2& a, const Float2& b, float radius_a, float radius_b) const {
    const float reach = max(radius_a, radius_b);
    const Int2 low{max(to_int(min(a.x, b.x) - reach), 0), max(to_int(min(a.y, b.y) - reach), 0)};
    const Int2 high{min(to_int(max(a.x, b.x) + reach), cover.size.x - 1),
                    min(to_int(max(a.y, b.y) + reach), cover.size.y - 1)};
    const Float2 along = b - a;
    const Float2 to_fraction = along * (1.0F / (dot(along, along) + 1e-12F));
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        const Float2 pixel = Float2{to_float(x) + 0.5F, to_float(y) + 0.5F} - a;
        const float fraction = saturate(dot(pixel, to_fraction));
        const float distance = length(pixel - along * fraction);
        const float radius = mix(radius_a, radius_b, fraction);
        // The overlap of the stroke's breadth with the pixel's: right for hairlines too.
        const float share = min(distance + 0.5F, radius) - max(distance - 0.5F, -radius);
        if (share > 0) atomic_max(cover(x, y), to_int(share * to_float(full_cover)));
      }
    }
  }
};

struct InkPaper {
  static constexpr const char* name = "ink_paper";
  ImageView<int> cover;
  Float3 paper, ink;
  ColorView color;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F share = to_float(cover.at(row.column(), row.row())) * (1.0F / full_cover);
    color.store(row, pack_color(mix(paper, ink, share)));
  }
};

}  // namespace burin
