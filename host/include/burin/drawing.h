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
  std::string part;  ///< The name of the part or tag that it draws, if it has one.

  bool operator==(const StrokeLayer&) const = default;
};

using Ring = std::vector<std::array<float, 2>>;

/// One line of level text.
struct TextRow {
  std::string text;
  std::array<float, 2> at{};  ///< On its baseline, where Lettering::align says.
  bool operator==(const TextRow&) const = default;
};

/// An area of one colour, as in a colour bar.
struct Swatch {
  Color color{};
  Ring outline;
  bool operator==(const Swatch&) const = default;
};

/// A label as it is seen, in pixels. Titles, measures and scale bars are lettering too.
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
  std::string part;                  ///< The name of the part that it labels, if any.
  std::vector<TextRow> rows;         ///< The same as `letters`, if the text is level.
  float align = 0.5;                 ///< The fraction of a row that lies left of its point.
  std::string family;                ///< The font's, if that is installed.
  bool italic = false, bold = false;
  std::vector<Swatch> swatches;
  std::vector<Ring> lines;  ///< Open, and as wide as a leader.
  std::optional<Color>
      halo;  ///< Of a thin border along its leader and lines; with none, of a faint one around its letters.
  bool operator==(const Lettering&) const = default;
};

/// The flat colour of what shows of a part, under that part's strokes.
struct Fill {
  int surface = 0;  ///< That of its strokes' layers. Fills are in this order too.
  std::string part;
  Color color{};
  double opacity = 1;
  std::vector<Ring> rings;  ///< Filled by the even-odd rule. None if the part has paint alone.
  /// Areas over the fill that have the paper's colour, each within the one before.
  std::vector<std::vector<Ring>> highlights;
  double highlight_opacity = 0;
  std::optional<Picture> paint;      ///< Over all that.
  std::array<float, 4> paint_box{};  ///< Left, top, width and height.
  bool operator==(const Fill&) const = default;
};

struct Drawing {
  std::array<int, 2> size{};
  std::optional<Color> paper;  ///< None for a transparent background.
  std::vector<StrokeLayer> layers;
  double width_mm = 0;
  std::optional<Picture> underlay;  ///< A colour wash or a raw contour image, between the paper and the strokes.
  std::vector<Lettering> labels;    ///< Over the strokes.
  std::vector<Fill> fills;

  bool operator==(const Drawing&) const = default;
};

// The next two take any drawing, also one that a program has changed or made, and throw if it is not well formed.
// A `width_mm` of 0 makes a pixel a 96th of an inch.

/// With a round pen on smooth paper, as vector files are. `scale` is the picture's pixels for each of the drawing's.
[[nodiscard]] Picture rasterise_drawing(const Drawing& drawing, double scale = 1);
/// Writes .png, .svg, .pdf, or .json for the strokes: all of the files, or none. `scale` is the PNG's.
void save_drawing(const Drawing& drawing, const std::vector<std::filesystem::path>& files, double scale = 1);

}  // namespace burin
