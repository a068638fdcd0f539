// Maximum intensity projection (Wallis, Miller, Lerner and Kleerup, "Three-Dimensional Display in Nuclear Medicine").
// Rays skip the blocks whose max is below their own so far.
#pragma once

#include "cuda/raycast/march.h"
#include "cuda/runtime/image_view.h"

namespace burin {

template <class AnyField>
struct CastMaximum {
  static constexpr const char* name = "cast_maximum";
  static constexpr int resident_blocks = AnyField::is_warped ? 2 : 0;
  RaySetup<AnyField> setup;
  const float* block_high;  ///< Each block's max value. Null turns skipping off.
  Float2 window;            ///< The values shown as the background and as `color`.
  Backdrop background;
  Float3 brightest;
  ColorView color;
  PlanarImage depth;  ///< Of the max sample.

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    if (!setup.share.has(tile)) return;
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const BlockWalk<F> walk(setup.field.grid(), ray);
    const auto along = setup.along(ray, tile);
    F greatest = window.x;
    F where = no_depth;

    const auto clear_until = [&](F t) {
      if (block_high == nullptr) return t;
      const Vec3<Int<F>> block = walk.block_at(t);
      return select(gather(block_high, walk.index(block)) <= greatest, walk.leave(block, 1), t);
    };
    march(setup.limited(setup.field.clip(ray), ray, tile), setup.step_mm, setup.ray_start.of(tile), clear_until,
          [&](const Batch<F>& batch) {
            F values[batch_size];
            along.sample(batch, values);
            for (int i = 0; i < batch_size; ++i) {
              const Mask<F> greater = batch.due(i) && values[i] > greatest;
              greatest = select(greater, values[i], greatest);
              where = select(greater, setup.camera.depth_along(ray, batch.t(i)), where);
            }
            return greatest >= window.y;
          });

    const F level = saturate((greatest - window.x) / max(window.y - window.x, 1e-30F));
    color.store(tile, background.behind(brightest * level, level));
    depth.store(tile, where);
  }
};

}  // namespace burin
