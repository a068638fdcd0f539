// What makes a drawing a finished figure. docs/sections.md, docs/lettering.md and docs/plates.md explain each key.
#pragma once

#include <burin/style.h>
#include <burin/volume.h>

#include <optional>
#include <string>
#include <vector>

namespace burin {

enum class CutType : std::uint8_t { plane, box, wedge, window };

/// A region of the deformed scene that is removed. Lengths are in millimetres, and angles in degrees.
struct Cut {
  CutType type = CutType::plane;
  std::optional<Vector> point;      ///< On the plane, or on the wedge's edge. By default the first volume's middle.
  std::optional<Vector> normal;     ///< Toward the side that a plane removes. By default the axis nearest the eye.
  Vector axis{0, 0, 1};             ///< Along the wedge's edge.
  std::optional<Vector> direction;  ///< Through the wedge's middle. By default the diagonal nearest the eye.
  std::optional<double> angle;      ///< Between opposite walls: by default 90 for a wedge, and 30 for a window.
  Vector from{}, to{};              ///< Opposite corners of a box.
  bool invert = false;              ///< The box or the wedge is what stays.
  std::vector<std::string> around;  ///< The parts that a window lays bare. Patterns, like the two lists below.
  double margin = 3;                ///< Around those.
  std::vector<std::string> only, spare;
  std::string name;     ///< For the user's own use.
  bool visible = true;  ///< False turns it off.
  bool operator==(const Cut&) const = default;
};

enum class CutFace : std::uint8_t {
  ruled,   ///< Light, straight lines, at another angle for each part.
  blank,   ///< Outlines and colours alone.
  values,  ///< The scan's values as line tone. Parts are ruled.
  stipple  ///< The same, in dots.
};

/// How cut faces are drawn.
struct Section {
  CutFace face = CutFace::ruled;
  std::optional<std::array<double, 2>> range;  ///< The values drawn darkest and lightest. By default from the scan.
  bool operator==(const Section&) const = default;
};

/// The middle of a text, in fractions of the picture's width and height from its top left.
using PagePlace = std::array<double, 2>;

/// The lettering of a part, a tag or a surface.
struct PartLabel {
  bool show = true;
  std::string text;                ///< By default its name.
  std::optional<PagePlace> place;  ///< By default it places itself.
  std::optional<bool> leader;      ///< By default it has one only if it does not fit on the part.
  bool operator==(const PartLabel&) const = default;
};

/// A scene's key `lettering`.
struct Typography {
  bool name_parts = false;          ///< Each part that shows is named, unless its own label says otherwise.
  bool leaders = false;             ///< No name lies on its part, unless its own label says so.
  bool numbers = false;             ///< Numbers stand for the names.
  std::vector<std::string> legend;  ///< The numbered parts' names, in order. By default those in view.
  bool show_legend = true;
  std::optional<double> size;                   ///< In points on paper. By default it goes with the picture's size.
  std::filesystem::path font = "serif-italic";  ///< Or "serif", "sans", or a font's file.
  std::optional<Color> color;
  bool measures = false, scale_bar = false, sides = false;
  std::string title, caption;
  bool operator==(const Typography&) const = default;
};

/// The subject of a picture. All else is context, and is drawn pale and grey.
struct Focus {
  std::vector<std::string> parts;  ///< Patterns. With none, all is drawn alike.
  double fade = 0;  ///< The fraction of the way from the drawing's edge to its middle where context fades.
  bool operator==(const Focus&) const = default;
};

enum class ColorMap : std::uint8_t { warm, cool, spectrum, diverging };

/// A table with a number for each part, which sets that part's colour.
struct PartData {
  std::filesystem::path path;
  std::string column;                          ///< Its heading. By default the first column of numbers.
  std::optional<ColorMap> colors;              ///< By default `diverging` for numbers of both signs, and else `warm`.
  std::optional<std::array<double, 2>> range;  ///< The numbers at the colour map's ends.
  std::string title;                           ///< Of the colour bar. By default the column's heading.
  bool bar = true;
  bool operator==(const PartData&) const = default;
};

}  // namespace burin
