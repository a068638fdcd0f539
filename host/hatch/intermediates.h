// A drawing's intermediate results, in host memory. They are those of its innermost surface.
#pragma once

#include "host/hatch/illustration.h"

namespace burin {

[[nodiscard]] FloatImage read_intermediate(const Illustration& drawn, Intermediate which);

/// A streamline as the placement left it.
struct PlacedLine {
  int layer = 0, round = 0;
  std::vector<Float2> points;
};

[[nodiscard]] std::vector<PlacedLine> read_streamlines(const Illustration& drawn);

}  // namespace burin
