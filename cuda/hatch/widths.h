// Turns placed lines into strokes. Widths are set so that the coverage of the paper matches the tone, as in Winkenbach
// and Salesin, "Rendering Parametric Surfaces in Pen and Ink".
#pragma once

#include "cuda/hatch/relax.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// The fraction of the paper that all layers together should cover.
BURIN_FN float target_coverage(float darkness, float gain) {
  const float shade = max(darkness - 0.07F, 0.0F) / 0.93F;  // So that lines fade out before they end.
  return min(gain * shade * (0.42F + 0.46F * shade * shade), 0.94F);
}

/// One layer's part of that. Layers that cross multiply the paper they leave bare, so they share the
/// optical density, each fading in above its threshold. The total therefore rises with the darkness.
BURIN_FN float layer_coverage(const Layers& layers, int layer, float darkness, float gain) {
  const auto presence = [&](int i) { return 0.15F + 0.85F * saturate((darkness - layers[i].threshold) * 4.0F); };
  float total = presence(layer);
  for (int i = 0; i < layers.count; ++i) total += i != layer && darkness >= layers[i].threshold ? presence(i) : 0.0F;
  return 1.0F - ::expf(::logf(1.0F - target_coverage(darkness, gain)) * presence(layer) / total);
}

/// How the tone is divided between a stroke's width and its opacity.
struct StrokeWeight {
  float gain;     ///< 1 for the usual amount of ink.
  float swell;    ///< At 1 the width makes all the tone. At 0 the opacity does, as far as it can.
  float opacity;  ///< The max opacity.
};

/// Writes a stroke for each line.
struct WidenLines {
  static constexpr const char* name = "widen_lines";
  Placement placement;
  Relaxation relaxation;
  StrokeWeight weight;
  int first_layer;  ///< In the drawing.
  Strokes strokes;

  /// A line keeps its width into a silhouette, and most of it where another line takes over.
  [[nodiscard]] BURIN_FN float tip_width(const Layer& layer, const LinePoint& tip, const Float2& before) const {
    const Float2 step = tip.at - before;
    if (min(placement.directions.at(tip.at + step * 0.5F).darkness, placement.directions.at(tip.at + step).darkness) <
        0)
      return 1;
    const auto is_other = [&](const LinePoint& point) { return point.line != tip.line; };
    return placement.ink.any_near(layer, tip.at + normalize(step) * layer.d_sep, 0.42F * layer.d_sep, is_other) ? 0.9F
                                                                                                                : 0.5F;
  }

  /// The width of opaque ink that gives the tone at a point.
  [[nodiscard]] BURIN_FN float ink_at(const Line& line, int point) const {
    const Layer& layer = placement.layers[line.layer];
    // A point tones the paper halfway to each neighbour, so lines thin as they converge.
    const float breadth = min(0.5F * (relaxation.gap(point, 0) + relaxation.gap(point, 1)), 1.5F * layer.d_sep);
    const DirectionSample sample = placement.directions.at(placement.ink.points[point].at);
    const float ink = layer_coverage(placement.layers, line.layer, max(sample.darkness, 0.0F), weight.gain) * breadth;
    if (placement.first_fade == 1) return ink;
    // Among moving frames, a line fades in when it is new, and out as the direction field turns away from it.
    const float alignment = abs(cross(relaxation.neighbours[point].right, layer.turned(sample.direction)));
    return ink * line.fade * mix(0.25F, 1.0F, smoothstep(Line::min_alignment, 0.95F, alignment));
  }

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const Line line = placement.lines[index];
    const Layer& layer = placement.layers[line.layer];
    const std::uint64_t key = static_cast<std::uint64_t>(line.round) << 48U | (line.key & identity_bits);
    const int stroke = strokes.add(key, line.count, first_layer + line.layer, line.start);
    if (stroke < 0) return;
    const LinePoint* points = &placement.ink.points[line.first];
    StrokePoint* out = &strokes.points[strokes.runs[stroke].first];
    const int last = line.count - 1;
    const Float2 tips{tip_width(layer, points[0], points[1].at), tip_width(layer, points[last], points[last - 1].at)};

    // A forward and a backward filter smooth the width with no phase shift.
    float ink = ink_at(line, line.first);
    for (int i = 0; i <= last; ++i) out[i].width = ink = mix(ink, ink_at(line, line.first + i), 0.6F);
    const float taper_steps = 1.5F * layer.d_sep / layer.step;
    for (int i = last; i >= 0; --i) {
      ink = mix(ink, out[i].width, 0.6F);
      const float width = max(ink / weight.opacity, mix(0.3F * layer.d_sep, ink / weight.opacity, weight.swell));
      const float tapered =
          min(taper(to_float(i), taper_steps, tips.x), taper(to_float(last - i), taper_steps, tips.y));
      out[i] = {relaxation.moved(points[i].at, line.first + i), min(width, layer.d_sep) * tapered,
                width > 0 ? ink / width : weight.opacity, stroke};
    }
  }
};

}  // namespace burin
