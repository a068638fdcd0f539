// Intermediate results as pictures for people.
#pragma once

#include <burin/drawing.h>

#include "host/hatch/intermediates.h"

namespace burin {

[[nodiscard]] Picture paint_stage(const FloatImage& image, Intermediate which);

/// The lines of the rounds up to `round`, with that round's own in red.
[[nodiscard]] Picture paint_lines(const std::vector<PlacedLine>& lines, const std::array<int, 2>& size, int round);

}  // namespace burin
