#pragma once

#include <burin/drawing.h>

namespace burin {

/// The drawing for pens that are `pen_mm` wide: centre lines of that width, and no paper or underlay. Each
/// colour is one surface. Where a stroke is much fainter than the pen it is left out, so that the tone
/// comes from the number of lines. Strokes are ordered and turned to shorten the pen's travel.
[[nodiscard]] Drawing for_plotter(Drawing drawing, double pen_mm);

}  // namespace burin
