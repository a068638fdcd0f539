// What a renderer makes. Pixel (0, 0) is top left, and its centre is at (0.5, 0.5).
#pragma once

#include <burin/scene.h>

namespace burin {

struct Picture {
  std::array<int, 2> size{};
  std::vector<std::uint8_t> rgba;  ///< Four bytes for each pixel, row by row from the top.

  bool operator==(const Picture&) const = default;
};

/// The points of a stroke's centre line: x, y and the width there, in pixels. One point is a dot.
using Stroke = std::vector<std::array<float, 3>>;

enum class LayerKind : std::uint8_t { hatch, cross, contour, stipple };

struct StrokeLayer {
  LayerKind kind = LayerKind::hatch;
  double spacing = 0;  ///< The separating distance, in pixels; 0 for contours.
  std::vector<Stroke> strokes;
  std::vector<float> opacities;  ///< One for each stroke, or none if all are opaque.
  int surface = 0;               ///< Layers of one surface are consecutive, and later ones lie on top.
  Color color{0, 0, 0};

  bool operator==(const StrokeLayer&) const = default;
};

using Ring = std::vector<std::array<float, 2>>;

/// A label as it is seen, in pixels.
struct Lettering {
  std::string text;
  std::filesystem::path font;
  Color color{};
  std::array<float, 2> middle{};
  float height = 0;
  std::vector<Ring> letters;  ///< Filled by the non-zero rule.
  std::vector<Ring> seen;     ///< If there are any, it shows only within these.
  Ring leader;                ///< An open line that ends at the label's point.
  std::optional<Picture> image;
  std::array<float, 4> image_box{};  ///< Left, top, width and height.
  bool operator==(const Lettering&) const = default;
};

struct Drawing {
  std::array<int, 2> size{};
  std::optional<Color> paper;  ///< None for a transparent background.
  std::vector<StrokeLayer> layers;
  double width_mm = 0;
  std::optional<Picture> underlay;  ///< A colour wash or a raw contour image, between the paper and the strokes.
  std::vector<Lettering> labels;    ///< Over the strokes.

  bool operator==(const Drawing&) const = default;
};

}  // namespace burin
