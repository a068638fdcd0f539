// A drawing on the device: strokes of varying width and opacity, in pixels.
#pragma once

#include "cuda/runtime/list_view.h"

namespace burin {

struct StrokePoint {
  Float2 at;
  float width, opacity;
  int stroke;  ///< -1 in a point that belongs to none.
};

/// Its points are consecutive. One point alone is a dot.
struct StrokeRun {
  /// Orders a layer's strokes, the same way on any number of threads. Below 2⁵⁶. Its low 40 bits stay
  /// with a line from frame to frame, and seed all that is random about it.
  std::uint64_t key;
  int first, count;
  int layer;
  float start;  ///< How many points its line has lost from its start in earlier frames.
};

inline constexpr std::uint64_t identity_bits = (std::uint64_t{1} << 40U) - 1;

struct Strokes {
  ListView<StrokeRun> runs;
  ListView<StrokePoint> points;

  /// Makes a stroke whose points the caller must then write. Returns its index, or -1 if there is no room.
  [[nodiscard]] BURIN_FN int add(std::uint64_t key, int count, int layer, float start = 0) const {
    const int first = points.reserve(count);
    if (first < 0) return -1;
    const int stroke = runs.append({key, first, count, layer, start});
    for (int i = 0; stroke < 0 && i < count; ++i) points[first + i].stroke = -1;
    return stroke;
  }
};

/// The fraction of its width that a stroke has at `distance` from an end that tapers over `length`.
BURIN_FN float taper(float distance, float length, float at_tip) {
  return mix(at_tip, 1.0F, 1.0F - square(1.0F - saturate(distance / length)));
}

}  // namespace burin
