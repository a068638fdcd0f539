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
  float min_width = 0;
};

/// An end of a line.
struct Tip {
  float width;  ///< As a fraction of the line's.
  Float2 beyond;
};

/// The ink that each point needs, and each line's tips.
struct InkPoints {
  static constexpr const char* name = "ink_points";
  Placement placement;
  Relaxation relaxation;
  StrokeWeight weight;
  float* inks;
  Tip* tips;  ///< Two for each line.

  /// A line keeps its width into a silhouette, and most of it where another line takes over. In deep shade a thin tip
  /// would leave a white hole.
  [[nodiscard]] BURIN_FN float tip_width(const Layer& layer, const LinePoint& tip, const Float2& before) const {
    const Float2 step = tip.at - before;
    if (min(placement.directions.at(tip.at + step * 0.5F).darkness, placement.directions.at(tip.at + step).darkness) <
        0)
      return 1;
    const bool is_relieved =
        placement.ink.any_near(layer, tip.at + normalize(step) * layer.d_sep, 0.42F * layer.d_sep, tip.line);
    return mix(is_relieved ? 0.9F : 0.5F, 1.0F, smoothstep(0.5F, 0.7F, placement.directions.at(tip.at).darkness));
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

  /// Steps end short of a barrier, and the gaps would show as white specks. This gives a tip that reaches it.
  [[nodiscard]] BURIN_FN Float2 to_barrier(const Layer& layer, const LinePoint& tip, const Float2& before) const {
    const Float2 step = (tip.at - before) * 0.25F;
    int open = 0;
    while (open < 4 && placement.directions.at(tip.at + step * to_float(open + 1)).darkness >= 0) ++open;
    const Float2 beyond = step * to_float(open);
    const float room = layer.clearance() + 0.85F * layer.step;  // Another line's tip may reach out too.
    return open == 4 || open == 0 || placement.ink.any_near(layer, tip.at + beyond, room, tip.line) ? Float2{} : beyond;
  }

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const LinePoint& own = placement.ink.points[index];
    const Line& line = placement.lines[own.line];
    inks[index] = ink_at(line, index);
    const bool is_first = index == line.first;
    if (!is_first && index != line.first + line.count - 1) return;
    const Layer& layer = placement.layers[line.layer];
    const Float2 before = placement.ink.points[is_first ? index + 1 : index - 1].at;
    tips[2 * own.line + (is_first ? 0 : 1)] = {tip_width(layer, own, before), to_barrier(layer, own, before)};
  }
};

struct WidePoint {
  Float2 at;
  float width, opacity;
  float dash;  ///< Positive where its line is inked.
};

/// Where the first layer's lines would be thinner than the min width, every other one ends, and then the rest trail off
/// in dashes.
struct WidenPoints {
  static constexpr const char* name = "widen_points";
  static constexpr float thinned = 0.62F;  ///< Every other line ends where it would have this much of the min width.
  Placement placement;
  Relaxation relaxation;
  StrokeWeight weight;
  const float* inks;
  const Tip* tips;
  WidePoint* points;

  [[nodiscard]] BURIN_FN float width_of(const Layer& layer, float ink) const {
    return max(ink / weight.opacity, mix(0.3F * layer.d_sep, ink / weight.opacity, weight.swell));
  }

  /// The dashes' phase stays with the line from frame to frame.
  [[nodiscard]] BURIN_FN float dash_at(const Line& line, int point, float own_ink) const {
    if (weight.min_width == 0) return 1;
    const Layer& layer = placement.layers[line.layer];
    if (line.layer > 0) return width_of(layer, own_ink) / weight.min_width - 0.45F;
    const auto salt = static_cast<std::uint32_t>(line.key);
    const float random = to_unit(hash(salt + 1));
    // Each line looks a little ahead or behind, so that their ends are staggered while an even tone stays even.
    const int judged = clamp(point + to_int((random - 0.5F) * 9 * layer.d_sep / layer.step), 0, line.count - 1);
    const auto darkness_at = [&](int i) {
      return max(placement.directions.at(placement.ink.points[line.first + i].at).darkness, 0.0F);
    };
    const float darkness = 0.5F * (darkness_at(point) + darkness_at(judged));
    const float ink = target_coverage(darkness, weight.gain) * layer.d_sep * line.fade;
    const float wanted = width_of(layer, ink) / weight.min_width;
    if ((line.key & 1U) != 0) return wanted - thinned;
    const float period = 3 * max(layer.d_sep, to_float(layer.min_points) * layer.step) * mix(0.8F, 1.2F, random);
    const float phase = to_unit(hash(salt)) + (line.start + to_float(point)) * layer.step / period;
    return 4 * (wanted - 0.12F) - 2 * abs(phase - ::floorf(phase) - 0.5F);
  }

  [[nodiscard]] BURIN_FN float smoothed_ink(const Line& line, int point) const {
    constexpr float weights[] = {0.435F, 0.174F, 0.07F, 0.0385F};
    float sum = weights[0] * inks[line.first + point];
    BURIN_UNROLL
    for (int i = 1; i < 4; ++i)
      sum += weights[i] * (inks[line.first + max(point - i, 0)] + inks[line.first + min(point + i, line.count - 1)]);
    return sum;
  }

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const LinePoint& own = placement.ink.points[index];
    const Line& line = placement.lines[own.line];
    const Layer& layer = placement.layers[line.layer];
    const Tip* ends = &tips[2 * std::int64_t{own.line}];
    const int i = index - line.first;
    const int last = line.count - 1;
    const float ink = smoothed_ink(line, i);
    const float width = width_of(layer, ink);
    const float steps = min(1.5F * layer.d_sep / layer.step, 0.5F * to_float(last));
    const float tapered =
        min(taper(to_float(i), steps, ends[0].width), taper(to_float(last - i), steps, ends[1].width));
    points[index] = {
        relaxation.moved(own.at, index) + (i == 0 ? ends[0].beyond : (i == last ? ends[1].beyond : Float2{})),
        max(min(width, layer.d_sep) * tapered, weight.min_width), width > 0 ? ink / width : weight.opacity,
        dash_at(line, i, ink)};
  }
};

/// Copies each line's dashes into strokes.
struct StrokeLines {
  static constexpr const char* name = "stroke_lines";
  Placement placement;
  const WidePoint* points;
  int first_layer;  ///< In the drawing.
  Strokes strokes;

  /// The stroke between two fractional indices of a line's points.
  BURIN_FN void write_stroke(const Line& line, float from, float to, int number) const {
    const Layer& layer = placement.layers[line.layer];
    const float shortest = layer.allows_short() ? 0.6F : to_float(layer.min_points - 1);
    if (to - from < shortest) return;
    const int first = to_int(from);
    const int count = to_int(::ceilf(to)) - first + 1;
    const std::uint64_t own_key = (line.key + std::uint64_t{0x9E3779B97F} * number) & identity_bits;
    const int stroke = strokes.add(static_cast<std::uint64_t>(line.round) << 48U | own_key, count,
                                   first_layer + line.layer, line.start + to_float(first));
    if (stroke < 0) return;
    StrokePoint* out = &strokes.points[strokes.runs[stroke].first];
    for (int i = 0; i < count; ++i) {
      const WidePoint& own = points[line.first + first + i];
      out[i] = {own.at, own.width, own.opacity, stroke};
    }
    const Float2 start = mix(out[0].at, out[1].at, min(from - to_float(first), 0.9F));
    out[count - 1].at = mix(out[count - 1].at, out[count - 2].at, min(to_float(first + count - 1) - to, 0.9F));
    out[0].at = start;
  }

  BURIN_FN void operator()(int index) const {
    if (placement.overflowed()) return;
    const Line line = placement.lines[index];
    const Layer& layer = placement.layers[line.layer];
    // A short gap in a line that is not dashed would look like a scratch.
    const float min_gap =
        (line.key & 1U) != 0 || line.layer > 0 ? 6 * layer.d_sep / layer.step : 0.75F * layer.d_sep / layer.step;
    Float2 inked{0, -1e9F};
    float before = points[line.first].dash;
    int number = 0;
    for (int i = 1; i < line.count; ++i) {
      const float dash = points[line.first + i].dash;
      const float crossing = (dash > 0) != (before > 0) ? to_float(i) - dash / (dash - before) : to_float(i);
      if (dash > 0 && before <= 0 && crossing - inked.y > min_gap) {
        write_stroke(line, inked.x, inked.y, number++);
        inked.x = crossing;
      }
      if (dash > 0 || before > 0) inked.y = dash > 0 ? to_float(i) : crossing;
      before = dash;
    }
    write_stroke(line, inked.x, inked.y, number);
  }
};

}  // namespace burin
