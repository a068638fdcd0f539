// Turns placed lines into strokes whose widths make the tone.
#pragma once

#include "cuda/hatch/spread.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// The share of the paper that all layers together should cover.
BURIN_FN float wanted_cover(float darkness, float gain) {
  const float shade = max(darkness - 0.07F, 0.0F) / 0.93F;  // So that lines fade out before they end.
  return min(gain * shade * (0.42F + 0.46F * shade * shade), 0.94F);
}

/// One layer's part of that. Layers that cross multiply the paper they leave bare, so they share the
/// optical density, each fading in above its threshold. The total therefore rises with the darkness.
BURIN_FN float layer_cover(const Layers& layers, int layer, float darkness, float gain) {
  const auto presence = [&](int i) { return 0.15F + 0.85F * saturate((darkness - layers[i].threshold) * 4.0F); };
  float total = presence(layer);
  for (int i = 0; i < layers.count; ++i) total += i != layer && darkness >= layers[i].threshold ? presence(i) : 0.0F;
  return 1.0F - ::expf(::logf(1.0F - wanted_cover(darkness, gain)) * presence(layer) / total);
}

/// How a line's ink is shared between its width and its opacity.
struct Nib {
  float gain;     ///< 1 for the usual amount of ink.
  float swell;    ///< At 1 the width makes all the tone. At 0 the opacity does, as far as it can.
  float opacity;  ///< The greatest.
};

/// Writes a stroke for each line.
struct WidenLines {
  static constexpr const char* name = "widen_lines";
  Placement placement;
  Spread spread;
  Nib nib;
  int first_layer;  ///< On the sheet.
  Strokes strokes;

  /// A line keeps its width into an outline, and most of it where another line takes over.
  [[nodiscard]] BURIN_FN float tip_width(const Layer& layer, const LinePoint& tip, const Float2& before) const {
    const Float2 step = tip.at - before;
    if (min(placement.flow.at(tip.at + step * 0.5F).darkness, placement.flow.at(tip.at + step).darkness) < 0) return 1;
    const auto is_other = [&](const LinePoint& point) { return point.line != tip.line; };
    return placement.ink.any_near(layer, tip.at + normalize(step) * layer.spacing, 0.42F * layer.spacing, is_other)
               ? 0.9F
               : 0.5F;
  }

  /// The breadth of solid ink that a point should lay down.
  [[nodiscard]] BURIN_FN float ink_at(const Line& line, int point) const {
    const Layer& layer = placement.layers[line.layer];
    // A point tones the paper halfway to each neighbour, so lines thin as they converge.
    const float breadth = min(0.5F * (spread.gap(point, 0) + spread.gap(point, 1)), 1.5F * layer.spacing);
    const FlowSample flow = placement.flow.at(placement.ink.points[point].at);
    const float ink = layer_cover(placement.layers, line.layer, max(flow.darkness, 0.0F), nib.gain) * breadth;
    if (placement.first_life == 1) return ink;
    // Among moving frames, a line fades in when it is new, and out as the flow turns away from it.
    const float alignment = abs(cross(spread.flanks[point].right, layer.turned(flow.direction)));
    return ink * line.life * mix(0.25F, 1.0F, smoothstep(Line::least_alignment, 0.95F, alignment));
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

    // Averaging forward and then backward steadies the pen without shifting the tone.
    float ink = ink_at(line, line.first);
    for (int i = 0; i <= last; ++i) out[i].width = ink = mix(ink, ink_at(line, line.first + i), 0.6F);
    const float taper_steps = 1.5F * layer.spacing / layer.step;
    for (int i = last; i >= 0; --i) {
      ink = mix(ink, out[i].width, 0.6F);
      const float width = max(ink / nib.opacity, mix(0.3F * layer.spacing, ink / nib.opacity, nib.swell));
      const float tapered =
          min(taper(to_float(i), taper_steps, tips.x), taper(to_float(last - i), taper_steps, tips.y));
      out[i] = {spread.moved(points[i].at, line.first + i), min(width, layer.spacing) * tapered,
                width > 0 ? ink / width : nib.opacity, stroke};
    }
  }
};

}  // namespace burin
