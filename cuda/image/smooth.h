// A separable Gaussian filter that stops at depth discontinuities, like the smoothing of directions in Gerl, "Volume
// Hatching for Illustrative Visualization", section 3.3.
#pragma once

#include "cuda/raycast/projection.h"
#include "cuda/runtime/image_view.h"

namespace burin {

struct SmoothingTaps {
  static constexpr int max_radius = 14;
  int radius;
  Int2 step;                     ///< From one tap to the next.
  float step_pixels;             ///< Its length in the camera's pixels, which may be finer than the image's.
  float weight[max_radius + 1];  ///< By distance in taps.
};

/// One axis of a Gaussian that stays on its own surface: it stops at the first jump in depth, or change of body.
/// Pixels that show no surface may be left as they are, and must be finite.
template <int Planes>
struct Smooth {
  static constexpr const char* name = "smooth";
  /// Depth that changes by more than this for each unit across the picture is a jump.
  static constexpr float steepest = 4;

  Projection camera;
  PlanarImage depth;
  PlanarImage body;  ///< As in GBuffer.
  PlanarImage from, to;
  SmoothingTaps taps;
  PlanarImage keep;  ///< The fraction of each pixel that stays as it is, or none.
  int reach = taps.radius * (taps.step.x + taps.step.y);

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const F own = depth.load(row);
    if (!any_lane(is_surface(own))) return;
    const F jump = camera.pixel_mm(own) * (steepest * taps.step_pixels);
    const F own_body = body.data != nullptr ? body.load(row) : F(0.0F);
    F total = taps.weight[0];
    F sums[Planes];
    BURIN_UNROLL
    for (int plane = 0; plane < Planes; ++plane) sums[plane] = from.plane(plane).load(row) * total;

    Mask<F> joined[2] = {is_surface(own), is_surface(own)};
    F previous[2] = {own, own};
    BURIN_UNROLL_ON_GPU(1)
    for (int i = 1; i <= taps.radius; ++i) {
      BURIN_UNROLL
      for (int side = 0; side < 2; ++side) {
        const Int2 offset = taps.step * (side == 0 ? -i : i);
        const F next = depth.load(row, offset.x, offset.y);
        joined[side] = joined[side] && abs(next - previous[side]) < jump;
        if (body.data != nullptr)
          joined[side] = joined[side] && abs(body.load(row, offset.x, offset.y) - own_body) < 0.5F;
        previous[side] = next;
        const F weight = select(joined[side], F(taps.weight[i]), F(0.0F));
        total += weight;
        BURIN_UNROLL
        for (int plane = 0; plane < Planes; ++plane)
          sums[plane] += from.plane(plane).load(row, offset.x, offset.y) * weight;
      }
    }

    const F scale = 1.0F / total;
    BURIN_UNROLL
    for (int plane = 0; plane < Planes; ++plane) {
      const F mean = sums[plane] * scale;
      to.plane(plane).store(row, keep.data == nullptr ? mean : mix(mean, from.plane(plane).load(row), keep.load(row)));
    }
  }
};

}  // namespace burin
