// Sketchy lines: overlapping spline strokes with random jitter, after Gerl, "Volume Hatching for Illustrative
// Visualization", sections 3.1.4, 3.5.3 and 5.1.
#pragma once

#include "cuda/math/hash.h"
#include "cuda/math/trig.h"
#include "cuda/runtime/image_view.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// Lengths are in pixels, and each displacement is the limit of a uniform random one.
struct Jitter {
  float interval = 0;      ///< From one stroke's start to the next.
  float overlap = 0;       ///< How much longer than that a stroke is, as a fraction.
  float deviation = 0;     ///< Of a stroke's end, which bends all of it.
  float perturbation = 0;  ///< Of each of its control points.
  float overshoot = 0;     ///< Past its end, straight on.
  float rotation = 0;      ///< About its start, in radians.
  float translation = 0;
  std::uint32_t seed = 0;
  /// For lines that have no identity from frame to frame. Strokes then start where a line crosses a grid
  /// over the picture, and their random numbers are seeded by that position.
  bool by_place = false;
};

template <class T>
BURIN_FN T bezier(const T& a, const T& b, const T& c, const T& d, float t) {
  const float s = 1 - t;
  return a * (s * s * s) + b * (3 * s * s * t) + c * (3 * s * t * t) + d * (t * t * t);
}

struct SketchStrokes {
  static constexpr const char* name = "sketch_strokes";
  Strokes exact;
  float step;  ///< Between their points.
  Jitter jitter;
  float min_width;
  PlanarImage tone;
  Strokes sketched;

  /// The chain of cubic Béziers through a line's points, at a fractional index. Past the ends it runs straight.
  [[nodiscard]] BURIN_FN StrokePoint spline(const StrokeRun& run, float index) const {
    const auto point = [&](int i) -> const StrokePoint& {
      return exact.points[run.first + clamp(i, 0, run.count - 1)];
    };
    const int i = clamp(to_int(index), 0, run.count - 2);
    const float t = saturate(index - to_float(i));
    const StrokePoint& from = point(i);
    const StrokePoint& to = point(i + 1);
    const Float2 on = bezier(from.at, from.at + (to.at - point(i - 1).at) * (1.0F / 6),
                             to.at - (point(i + 2).at - from.at) * (1.0F / 6), to.at, t);
    return {on + (to.at - from.at) * (index - to_float(i) - t), mix(from.width, to.width, t),
            mix(from.opacity, to.opacity, t), -1};
  }

  /// Strokes run from dark to light.
  [[nodiscard]] BURIN_FN bool ends_darker(const StrokeRun& run, float from, float to) const {
    return tone.sample(spline(run, from).at) > tone.sample(spline(run, to).at);
  }

  /// One stroke, between two fractional indices. It turns about `from`, and strays most at `to`.
  BURIN_FN void draw(const StrokeRun& run, int number, std::uint32_t stroke_seed, float from, float to) const {
    const std::uint64_t key = (run.key & identity_bits) << 16U | (static_cast<unsigned>(number) & 0xFFFFU);
    std::uint32_t state = stroke_seed;
    const auto random = [&] { return 2 * to_unit(state = hash(state + 1)) - 1; };
    const auto offset = [&](float most) { return Float2{random(), random()} * most; };

    const float end = to + (to < from ? -jitter.overshoot : jitter.overshoot) * abs(random()) / step;
    const int count = 2 + to_int(abs(end - from) * step / 2.5F);
    const int stroke = sketched.add(key, count, run.layer);
    if (stroke < 0) return;

    const float size = saturate(abs(end - from) * step / jitter.interval);  // A short stroke strays less.
    const Float2 spin = turn(Float2{1, 0}, jitter.rotation * random());
    const Float2 shift = offset(jitter.translation * size);
    const Float2 stray = offset(jitter.deviation * size);
    const float shake = jitter.perturbation * size;
    const Float2 controls[4] = {offset(shake), offset(shake), offset(shake) + stray * (1.0F / 3),
                                offset(shake) + stray};
    const float pressure = 1 + 0.25F * random() * saturate(jitter.perturbation + jitter.deviation);
    const Float2 pivot = spline(run, from).at;
    const bool reversed = ends_darker(run, from, to);
    const float fading = max(jitter.overlap / (1 + jitter.overlap), 0.15F);
    for (int i = 0; i < count; ++i) {
      const float drawn = to_float(i) / to_float(count - 1);
      const float t = reversed ? 1 - drawn : drawn;
      const StrokePoint point = spline(run, mix(from, end, t));
      const Float2 arm = point.at - pivot;
      const float weight = min(taper(drawn, 0.7F * fading, 0.45F), taper(1 - drawn, 1.6F * fading, 0.15F));
      sketched.points[sketched.runs[stroke].first + i] = {
          pivot + arm * spin.x + perpendicular(arm) * spin.y + shift +
              bezier(controls[0], controls[1], controls[2], controls[3], t),
          max(point.width * weight * pressure, min_width), point.opacity * mix(0.6F, 1.0F, weight), stroke};
    }
  }

  /// A hash of the grid line that a step crosses, or 0 if it crosses none.
  [[nodiscard]] BURIN_FN std::uint32_t grid_line_between(const Float2& a, const Float2& b) const {
    const bool steep = abs(b.y - a.y) > abs(b.x - a.x);
    const Float2 p = (steep ? Float2{a.y, a.x} : a) * (1.1F / jitter.interval);
    const Float2 q = (steep ? Float2{b.y, b.x} : b) * (1.1F / jitter.interval);
    if (to_int(p.x) == to_int(q.x)) return 0;
    const int grid_line = to_int(max(p.x, q.x));
    return hash(2 * grid_line + (steep ? 1 : 0), to_int(p.y / 6 + to_unit(hash(grid_line)))) | 1U;
  }

  /// Nothing here depends on which way the line runs.
  BURIN_FN void draw_by_place(const StrokeRun& run) const {
    const int last = run.count - 1;
    const float beyond = 0.5F * jitter.overlap * jitter.interval / step;
    std::uint32_t first_line = 0;
    for (int first = 0, i = 1; i <= last; ++i) {
      const std::uint32_t grid_line =
          grid_line_between(exact.points[run.first + i - 1].at, exact.points[run.first + i].at);
      if (i < last && (grid_line == 0 || i - first < 3 || last - i < 3)) continue;
      const std::uint32_t last_line = i < last ? grid_line : 0;
      const float ends[2] = {max(to_float(first) - beyond, 0.0F), min(to_float(i) + beyond, to_float(last))};
      const int start = first_line > last_line ? 0 : 1;
      draw(run, i, hash(max(first_line, last_line), jitter.seed), ends[start], ends[1 - start]);
      first = i;
      first_line = grid_line;
    }
  }

  BURIN_FN void operator()(int index) const {
    const StrokeRun run = exact.runs[index];
    if (run.count < 2) return;
    if (jitter.by_place) return draw_by_place(run);
    const float interval = jitter.interval / step;
    const float last = to_float(run.count - 1);
    const float phase = run.start + interval * to_unit(hash(static_cast<std::uint32_t>(run.key), jitter.seed));
    for (int number = to_int(::floorf(phase / interval - jitter.overlap)); to_float(number) * interval - phase < last;
         ++number) {
      const float from = to_float(number) * interval - phase;
      const float to = min(from + interval * (1 + jitter.overlap), last);
      if (to - max(from, 0.0F) < min(0.2F * interval, 0.45F * last)) continue;
      const float ends[2] = {max(from, 0.0F), to};
      const int start = ends_darker(run, ends[0], ends[1]) ? 1 : 0;
      draw(run, number, hash(hash(static_cast<std::uint32_t>(run.key), jitter.seed), number), ends[start],
           ends[1 - start]);
    }
  }
};

}  // namespace burin
