// Rasterises strokes as textured capsules, in place of the textured quads of Gerl, "Volume Hatching for Illustrative
// Visualization", section 3.2.
//
// Each pen has a plane of optical density, to which strokes add in any order. The density of a cover a is
// a / √(1 − a): near enough to −log(1 − a) that overlapping strokes multiply, and cheap both ways.
#pragma once

#include "cuda/math/hash.h"
#include "cuda/runtime/image_view.h"
#include "cuda/stroke/strokes.h"

namespace burin {

inline constexpr int max_pens = 16;
inline constexpr int max_stroke_layers = 256;
inline constexpr float density_unit = 1 << 12;

/// What a brush leaves along a stroke: `side` × `side` factors whose mean is 1. Rows run along the
/// stroke and repeat. The last row holds each column's mean.
struct BrushStrip {
  static constexpr int side = 32;
  static constexpr int floats = side * (side + 1);
  const float* factors = nullptr;  ///< Null for a plain round pen.

  /// `across` is from -1 to 1. A stroke of few pixels shows no detail across it.
  [[nodiscard]] BURIN_FN float at(float along, float across, float pixels_wide) const {
    const auto sample = [&](int row) {
      const int column = to_int(along);
      return mix(factors[row * side + column % side], factors[row * side + (column + 1) % side],
                 along - to_float(column));
    };
    return mix(sample(side), sample(clamp(to_int((across + 1) * (side / 2.0F)), 0, side - 1)),
               saturate(0.3F * (pixels_wide - 1.5F)));
  }
};

/// Draws the segment from each point to the next, as a capsule whose radius changes along it. Segments
/// meet at their bisectors, so a stroke inks each pixel once.
struct DrawStrokes {
  static constexpr const char* name = "draw_strokes";
  Strokes strokes;
  float scale;  ///< Image pixels for each of the drawing's.
  std::uint8_t pen_of_layer[max_stroke_layers];
  BrushStrip brushes[max_pens];
  ImageView<int> density;

  /// Across the joint at a point, forward; zero at the stroke's ends.
  [[nodiscard]] BURIN_FN Float2 joint(const StrokeRun& run, int index) const {
    if (index <= run.first || index >= run.first + run.count - 1) return {};
    return strokes.points[index + 1].at - strokes.points[index - 1].at;
  }

  BURIN_FN void operator()(int index) const {
    const StrokePoint from = strokes.points[index];
    if (from.stroke < 0) return;
    const StrokeRun run = strokes.runs[from.stroke];
    const int last = run.first + run.count - 1;
    if (index == last && run.count > 1) return;
    const StrokePoint to = strokes.points[min(index + 1, last)];
    const Float2 a = from.at * scale;
    const Float2 b = to.at * scale;
    const Float2 joint_a = joint(run, index);
    const Float2 joint_b = joint(run, index + 1);
    const bool open_end = joint_b.x == 0 && joint_b.y == 0;
    const ImageView<int> plane = density.plane(pen_of_layer[run.layer]);
    const BrushStrip brush = brushes[pen_of_layer[run.layer]];
    const float brush_start = brush.factors == nullptr
                                  ? 0
                                  : to_float(index - run.first) +
                                        BrushStrip::side * to_unit(hash(static_cast<std::uint32_t>(run.key),
                                                                        static_cast<std::uint32_t>(run.key >> 32U)));

    const float max_radius = 0.5F * scale * max(from.width, to.width);
    const Int2 low{max(to_int(min(a.x, b.x) - max_radius), 0), max(to_int(min(a.y, b.y) - max_radius), 0)};
    const Int2 high{min(to_int(max(a.x, b.x) + max_radius), plane.size.x - 1),
                    min(to_int(max(a.y, b.y) + max_radius), plane.size.y - 1)};
    const Float2 along = b - a;
    const float per_length = 1 / sqrt(dot(along, along) + 1e-12F);
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        const Float2 centre{to_float(x) + 0.5F, to_float(y) + 0.5F};
        const Float2 pixel = centre - a;
        if (dot(pixel, joint_a) < 0 || (dot(centre - b, joint_b) >= 0 && !open_end)) continue;
        const float fraction = saturate(dot(pixel, along) * square(per_length));
        const float distance = length(pixel - along * fraction);
        const float radius = 0.5F * scale * mix(from.width, to.width, fraction);
        // The overlap of the stroke's breadth with the pixel's: right for hairlines too.
        float cover =
            (min(distance + 0.5F, radius) - max(distance - 0.5F, -radius)) * mix(from.opacity, to.opacity, fraction);
        if (cover <= 0) continue;
        if (brush.factors != nullptr)
          cover *= brush.at(brush_start + fraction, cross(along, pixel) * per_length / radius, 2 * radius);
        cover = min(cover, 0.999F);
        atomic_add(plane(x, y), to_int(density_unit * cover / sqrt(1 - cover)));
      }
    }
  }
};

}  // namespace burin
