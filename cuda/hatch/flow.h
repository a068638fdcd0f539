// All that line placement knows of the surface: a direction and a darkness for each pixel.
#pragma once

#include "cuda/hatch/directions.h"
#include "cuda/raycast/shade.h"

namespace burin {

struct FlowSample {
  Float2 direction;  ///< Of unit length. Its sign means nothing.
  float darkness;    ///< From 0 to 1; negative where no line may pass.
};

/// One word for each pixel, so that a step of a streamline is one fetch: 12 bits for each component of
/// the direction, and 8 for the darkness, of which 0 is a barrier.
struct Flow {
  ImageView<int> pixels;

  template <class F>
  BURIN_FN void store(Row<F> row, const Vec2<F>& direction, F darkness, Mask<F> open) const {
    const Int<F> x = to_int(direction.x * 2047.0F + 2048.5F) & 4095;
    const Int<F> y = to_int(direction.y * 2047.0F + 2048.5F) & 4095;
    const Int<F> level = to_int(saturate(darkness) * 254.0F + 1.5F);
    pixels.store(row, select(open, level | (x << 8) | (y << 20), Int<F>(0)));
  }

  [[nodiscard]] BURIN_FN FlowSample at(const Float2& pixel) const {
    const bool inside =
        pixel.x >= 0 && pixel.y >= 0 && pixel.x < to_float(pixels.size.x) && pixel.y < to_float(pixels.size.y);
    return unpack(inside ? pixels(to_int(pixel.x), to_int(pixel.y)) : 0);
  }

  [[nodiscard]] BURIN_FN static FlowSample unpack(int word) {
    const Float2 direction{to_float(((word >> 8) & 4095) - 2048), to_float(((word >> 20) & 4095) - 2048)};
    return {direction * (1.0F / 2047), to_float((word & 255) - 1) * (1.0F / 254)};
  }
};

/// The light in a drawing, from 0 to 1. The lit side gets more of the range than in a photograph, and
/// a form darkens a little as it turns away, so that it stays round where it meets the paper.
template <class F>
BURIN_FN F drawn_tone(F direct, F openness, F normal_z) {
  const F turned = square(1.0F - abs(normal_z));
  return occluded_tone(direct * (0.62F + 0.38F * direct * direct) + 0.1F * (1.0F - direct),
                       openness * (0.6F + 0.4F * openness)) *
         (1.0F - 0.16F * turned);
}

struct MakeFlow {
  static constexpr const char* name = "make_flow";
  Projection camera;
  SurfaceImages surface;
  Planes openness;
  Planes outline;  ///< Positive on the near side of a depth jump.
  Planes bend;
  float bend_darkens;  ///< How much darker a crease is.
  AxisCells axes;
  Flow flow;

  /// Both sides of a depth jump are barred, so that no step can pass over it.
  template <class F>
  [[nodiscard]] BURIN_FN Mask<F> at_jump(Row<F> row, F depth) const {
    constexpr float faint = 0.3F;  // Lines pass over weaker jumps, which are seldom drawn.
    const F nearer = depth - 3.0F * camera.pixel_mm(depth);
    const auto behind = [&](int dx, int dy) {
      return outline.load(row, dx, dy) > faint && surface.depth.load(row, dx, dy) < nearer;
    };
    return outline.load(row) > faint || behind(1, 0) || behind(-1, 0) || behind(0, 1) || behind(0, -1);
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F depth = surface.depth.load(row);
    if (!any_lane(is_surface(depth))) return flow.pixels.store(row, Int<F>(0));
    const Vec2<F> direction = axes.sample(row.centre(), depth, camera.pixel_mm(depth));
    const F darkness = 1.0F - drawn_tone(surface.tone.load(row), openness.load(row), surface.normal.plane(2).load(row));
    flow.store(row, direction, darkness + bend_darkens * saturate(abs(bend.load(row)) - 0.4F),
               is_surface(depth) && !at_jump(row, depth));
  }
};

}  // namespace burin
