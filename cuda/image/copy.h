#pragma once

#include "cuda/runtime/image_view.h"

namespace burin {

/// Writes a picture with no padding between its rows, as into a buffer that OpenGL shares.
struct CopyPixels {
  static constexpr const char* name = "copy_pixels";
  ColorView from;
  int* to;

  BURIN_FN void operator()(Int3 pixel) const { to[pixel.y * from.size.x + pixel.x] = from(pixel.x, pixel.y); }
};

}  // namespace burin
