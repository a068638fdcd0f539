// A separable Gaussian filter that stops at depth discontinuities, like the smoothing of directions in Gerl, "Volume
// Hatching for Illustrative Visualization", section 3.3.
#pragma once

#include "cuda/raycast/projection.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// One axis of a Gaussian that stays on its own surface: it stops at the first jump in depth, or change of body.
struct Smooth {
  static constexpr const char* name = "smooth";
  static constexpr int radius = 3;
  /// Depth that changes by more than this for each unit across the picture is a jump.
  static constexpr float steepest = 4;

  Projection camera;
  PlanarImage depth;
  PlanarImage body;  ///< As in GBuffer.
  PlanarImage from, to;
  int planes;
  Int2 step;                 ///< From one tap to the next.
  float step_pixels;         ///< Its length in the camera's pixels, which may be finer than the image's.
  float weight[radius + 1];  ///< By distance in taps.
  PlanarImage keep;          ///< The fraction of each pixel that stays as it is, or none.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F own = depth.load(row);
    if (!any_lane(is_surface(own))) {
      for (int plane = 0; plane < planes; ++plane) to.plane(plane).store(row, from.plane(plane).load(row));
      return;
    }

    const F jump = camera.pixel_mm(own) * (steepest * step_pixels);
    const F own_body = body.data != nullptr ? body.load(row) : F(0.0F);
    F taps[2][radius];
    F total = weight[0];
    BURIN_UNROLL
    for (int side = 0; side < 2; ++side) {
      Mask<F> joined = is_surface(own);
      F previous = own;
      BURIN_UNROLL
      for (int i = 1; i <= radius; ++i) {
        const Int2 offset = step * (side == 0 ? -i : i);
        const F next = depth.load(row, offset.x, offset.y);
        joined = joined && abs(next - previous) < jump;
        if (body.data != nullptr) joined = joined && abs(body.load(row, offset.x, offset.y) - own_body) < 0.5F;
        previous = next;
        taps[side][i - 1] = select(joined, F(weight[i]), F(0.0F));
        total += taps[side][i - 1];
      }
    }

    const F scale = 1.0F / total;
    for (int plane = 0; plane < planes; ++plane) {
      const PlanarImage source = from.plane(plane);
      F sum = source.load(row) * weight[0];
      BURIN_UNROLL
      for (int i = 1; i <= radius; ++i) {
        sum += source.load(row, -i * step.x, -i * step.y) * taps[0][i - 1] +
               source.load(row, i * step.x, i * step.y) * taps[1][i - 1];
      }
      to.plane(plane).store(row,
                            keep.data == nullptr ? sum * scale : mix(sum * scale, source.load(row), keep.load(row)));
    }
  }
};

}  // namespace burin
