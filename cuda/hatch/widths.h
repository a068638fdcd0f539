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

/// Writes a stroke for each line.
struct WidenLines {
  static constexpr const char* name = "widen_lines";
  Placement placement;
  Spread spread;
  float gain;  ///< 1 for the usual amount of ink.
  Strokes strokes;

  /// A line that runs into an outline keeps its width to the end.
  [[nodiscard]] BURIN_FN float tip_width(const Float2& tip, const Float2& before) const {
    const Float2 step = tip - before;
    const bool barred = min(placement.flow.at(tip + step * 0.5F).darkness, placement.flow.at(tip + step).darkness) < 0;
    return barred ? 1.0F : 0.4F;
  }

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const Line line = placement.lines[index];
    const Layer& layer = placement.layers[line.layer];
    const std::uint64_t key = static_cast<std::uint64_t>(line.round) << 48U | (line.key & 0xFFFFFFFFFFU);
    const int stroke = strokes.add(key, line.count, line.layer);
    if (stroke < 0) return;
    const LinePoint* points = &placement.ink.points[line.first];
    StrokePoint* out = &strokes.points[strokes.runs[stroke].first];
    const int last = line.count - 1;
    const Float2 tips{tip_width(points[0].at, points[1].at), tip_width(points[last].at, points[last - 1].at)};

    float width = 0;
    for (int i = 0; i <= last; ++i) {
      // A point tones the paper halfway to each neighbour, so lines thin as they converge.
      const int point = line.first + i;
      const float breadth = min(0.5F * (spread.gap(point, 0) + spread.gap(point, 1)), 1.5F * layer.spacing);
      const float darkness = max(placement.flow.at(points[i].at).darkness, 0.0F);
      const float wanted = layer_cover(placement.layers, line.layer, darkness, gain) * breadth;
      width = i == 0 ? wanted : mix(width, wanted, 0.6F);
      out[i] = {points[i].at + spread.flanks[point].right * spread.slide[point], width, stroke};
    }
    // Averaging forward and then backward steadies the pen without shifting the tone.
    const float taper_steps = 1.5F * layer.spacing / layer.step;
    for (int i = last; i >= 0; --i) {
      width = mix(width, out[i].width, 0.6F);
      out[i].width =
          width * min(taper(to_float(i), taper_steps, tips.x), taper(to_float(last - i), taper_steps, tips.y));
    }
  }
};

}  // namespace burin
