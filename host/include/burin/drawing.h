// What a renderer makes. Pixel (0, 0) is top left, and its centre is at (0.5, 0.5).
#pragma once

#include <burin/scene.h>

namespace burin {

struct Picture {
  std::array<int, 2> size{};
  std::vector<std::uint8_t> rgba;  ///< Four bytes for each pixel, row by row from the top.

  bool operator==(const Picture&) const = default;
};

/// The points of a stroke's centre line: x, y and the width there, in pixels.
using Stroke = std::vector<std::array<float, 3>>;

enum class LayerKind : std::uint8_t { hatch, cross, contour };

struct StrokeLayer {
  LayerKind kind = LayerKind::hatch;
  double spacing = 0;  ///< The separating distance, in pixels; 0 for contours.
  std::vector<Stroke> strokes;

  bool operator==(const StrokeLayer&) const = default;
};

struct Drawing {
  std::array<int, 2> size{};
  Color paper{1, 1, 1};
  Color ink{0, 0, 0};
  std::vector<StrokeLayer> layers;

  bool operator==(const Drawing&) const = default;
};

}  // namespace burin
