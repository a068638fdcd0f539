// A separable Gaussian filter that stops at depth discontinuities, like the smoothing of directions in Gerl, "Volume
// Hatching for Illustrative Visualization", section 3.3.
#pragma once

#include "cuda/raycast/projection.h"
#include "cuda/runtime/patch.h"

namespace burin {

struct SmoothingTaps {
  static constexpr int max_radius = 14;
  int radius;
  int step;                      ///< From one tap to the next.
  float step_pixels;             ///< That in the camera's pixels, which may be finer than the image's.
  float weight[max_radius + 1];  ///< By distance in taps.
};

/// A Gaussian that stays on its own surface: along each axis it stops at the first jump in depth, or change of body.
/// Pixels that show no surface are copied, and must be finite. A patch's rows lie a step apart, so that its halo is
/// the same for any step: row y of layer z of the launch is row y · step + z of the image.
template <int Planes>
struct Smooth {
  static constexpr const char* name = "smooth";
  static constexpr int scratch_planes = Planes, max_halo = SmoothingTaps::max_radius;
  /// Depth that changes by more than this for each unit across the picture is a jump.
  static constexpr float steepest = 4;

  Projection camera;
  PlanarImage depth;
  PlanarImage body;  ///< As in GBuffer.
  PlanarImage from, to;
  SmoothingTaps taps;
  PlanarImage keep;  ///< The fraction of each pixel that stays as it is, or none.

  /// Along one axis. `tap(plane, i)` is the input i steps from the row.
  template <class F, bool Inner, class Tap>
  BURIN_FN void blur(Row<F, Inner> row, const Int2& step, const Tap& tap, F (&means)[Planes]) const {
    BURIN_UNROLL
    for (int plane = 0; plane < Planes; ++plane) means[plane] = tap(plane, 0);
    const F own = depth.load(row);
    if (!any_lane(is_surface(own))) return;
    const F jump = select(is_surface(own), camera.pixel_mm(own) * (steepest * taps.step_pixels), F(0.0F));
    const F own_body = body.data != nullptr ? body.load(row) : F(0.0F);
    F total = taps.weight[0];
    F sums[Planes];
    BURIN_UNROLL
    for (int plane = 0; plane < Planes; ++plane) sums[plane] = means[plane] * total;

    const F stopped = -no_depth;  // No depth is near this one, so a side that has stopped stays so.
    F previous[2] = {own, own};
    BURIN_UNROLL_ON_GPU(1)
    for (int i = 1; i <= taps.radius; ++i) {
      BURIN_UNROLL
      for (int side = 0; side < 2; ++side) {
        const int place = side == 0 ? -i : i;
        const Int2 offset = step * place;
        F next = depth.load(row, offset.x, offset.y);
        if (body.data != nullptr)
          next = select(abs(body.load(row, offset.x, offset.y) - own_body) < 0.5F, next, F(no_depth));
        const Mask<F> joined = abs(next - previous[side]) < jump;
        previous[side] = select(joined, next, stopped);
        const F weight = select(joined, F(taps.weight[i]), F(0.0F));
        total += weight;
        BURIN_UNROLL
        for (int plane = 0; plane < Planes; ++plane) sums[plane] += tap(plane, place) * weight;
      }
    }

    const F scale = 1.0F / total;
    const F kept = keep.data != nullptr ? keep.load(row) : F(0.0F);
    BURIN_UNROLL
    for (int plane = 0; plane < Planes; ++plane) means[plane] = mix(sums[plane] * scale, means[plane], kept);
  }

  template <class F>
  BURIN_FN void operator()(Patch<F> patch) const {
    const int reach = taps.radius * taps.step;
    const auto image_y = [&](int y) { return (patch.first.y + y) * taps.step + patch.first.z; };
    F means[Planes];
    patch.for_each(taps.radius, [&](Row<F, true> own) {
      with_row<F>(patch.first.x + own.x, clamp(image_y(own.y), 0, from.size.y - 1), from.size, reach, [&](auto row) {
        blur(row, {taps.step, 0}, [&](int plane, int i) { return from.plane(plane).load(row, i * taps.step); }, means);
      });
      BURIN_UNROLL
      for (int plane = 0; plane < Planes; ++plane) patch.scratch.plane(plane).store(own, means[plane]);
    });
    patch.barrier();
    patch.for_each(0, [&](Row<F, true> own) {
      if (image_y(own.y) >= to.size.y) return;
      with_row<F>(patch.first.x + own.x, image_y(own.y), to.size, reach, [&](auto row) {
        blur(row, {0, taps.step}, [&](int plane, int i) { return patch.scratch.plane(plane).load(own, 0, i); }, means);
        BURIN_UNROLL
        for (int plane = 0; plane < Planes; ++plane) to.plane(plane).store(row, means[plane]);
      });
    });
  }
};

}  // namespace burin
