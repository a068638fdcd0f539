#pragma once

#include "cuda/edit/layers.h"

namespace burin {

/// Lays a patch of lettering over a finished picture.
struct LayLetters {
  static constexpr const char* name = "lay_letters";
  const int* patch;  ///< Premultiplied, row by row.
  Int2 corner, size;
  ColorView color;

  BURIN_FN void operator()(Int3 item) const {
    const Paint<float> letter = Paint<float>::unpack(patch[item.y * size.x + item.x]);
    if (letter.cover <= 0) return;
    int& pixel = color(corner.x + item.x, corner.y + item.y);
    const Paint<float> below = Paint<float>::unpack(pixel);
    const float cover = mix(below.cover, 1.0F, letter.cover);
    pixel = pack_color(letter.over(below.color * below.cover) * (1 / cover), cover);
  }
};

}  // namespace burin
