#pragma once

#include <burin/drawing.h>

#include <vector>

#include "cuda/math/vec.h"

namespace burin {

/// Values at the centres of a box of pixels.
struct PixelPatch {
  Int2 first, size;
  std::vector<float> values;

  PixelPatch(const Int2& corner, const Int2& sides)
      : first(corner), size(sides), values(static_cast<std::size_t>(sides.x) * sides.y) {}
  /// By the picture's coordinates.
  [[nodiscard]] float& at(int x, int y) { return values[(y - first.y) * size.x + x - first.x]; }
  /// By a binomial of three pixels. The outermost pixels become 0.
  void blur();
};

/// The outlines of the areas above a level, by marching squares. The patch's outermost pixels must be below it.
[[nodiscard]] std::vector<Ring> trace_outlines(const PixelPatch& patch, float level, float tolerance);

}  // namespace burin
