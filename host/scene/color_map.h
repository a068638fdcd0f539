#pragma once

#include <burin/plate.h>

namespace burin {

/// What a colour bar shows.
struct ColorScale {
  ColorMap colors = ColorMap::warm;
  std::array<double, 2> range{0, 1};
  std::string title;
  bool under = false, over = false;  ///< Whether any number lies beyond that end.
  bool operator==(const ColorScale&) const = default;
};

/// For a fraction from 0 to 1. Lightness changes at an even rate, in Ottosson's Oklab, and never hides a black line.
[[nodiscard]] Color map_color(ColorMap colors, double fraction);

/// 1, 2 or 5 times a power of ten: the largest that is at most `limit`.
[[nodiscard]] double round_step(double limit);

}  // namespace burin
