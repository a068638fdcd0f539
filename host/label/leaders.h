#pragma once

#include <vector>

#include "cuda/math/vec.h"

namespace burin {

/// A label that stands beside the picture. All is in pixels.
struct Callout {
  Float2 anchor, size;
  Float2 middle;    ///< Of its text; this and what follows are the layout's.
  Float2 start;     ///< Of its line.
  float scale = 1;  ///< Less than 1 if a column is too full.
};

/// Puts callouts in two columns, outside the x from `extent.x` to `extent.y` where there is room, so that no two
/// overlap and no two lines cross.
void lay_out(std::vector<Callout>& callouts, const Int2& picture, const Float2& extent);

}  // namespace burin
