// Copies a finished picture, and composites over it (Porter and Duff, "Compositing Digital Images").
#pragma once

#include "cuda/field/edit_layers.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// Writes a picture with no padding between its rows, as into a buffer that OpenGL shares.
struct CopyPixels {
  static constexpr const char* name = "copy_pixels";
  ColorView from;
  int* to;

  BURIN_FN void operator()(Int3 pixel) const { to[pixel.y * from.size.x + pixel.x] = from(pixel.x, pixel.y); }
};

/// Lays a patch of lettering over a finished picture.
struct CompositeLabel {
  static constexpr const char* name = "composite_label";
  const int* patch;  ///< Premultiplied, row by row.
  Int2 corner, size;
  ColorView color;

  BURIN_FN void operator()(Int3 item) const {
    const Paint<float> letter = Paint<float>::unpack(patch[item.y * size.x + item.x]);
    if (letter.alpha <= 0) return;
    int& pixel = color(corner.x + item.x, corner.y + item.y);
    const Paint<float> below = Paint<float>::unpack(pixel);
    const float alpha = mix(below.alpha, 1.0F, letter.alpha);
    pixel = pack_color(letter.over(below.color * below.alpha) * (1 / alpha), alpha);
  }
};

/// Composites one picture over another of the same size.
struct CompositePicture {
  static constexpr const char* name = "composite_picture";
  ColorView above, color;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int<F> own = above.at(row.column(), row.row());
    color.store(row, composite_over(unpack_color<F>(own), unpack_alpha<F>(own), color.at(row.column(), row.row())));
  }
};

}  // namespace burin
