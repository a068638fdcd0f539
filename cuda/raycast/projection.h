#pragma once

#include "cuda/field/field.h"

namespace burin {

/// The depth of a pixel that shows nothing.
inline constexpr float no_depth = 1e18F;

template <class F>
BURIN_FN Mask<F> is_surface(F depth) {
  return depth < 0.5F * no_depth;
}

/// A camera, perspective or orthographic.
///
/// View space is right-handed and in millimetres: x right, y down as in the picture, z away from the
/// eye. Depth is z. Pixel positions put the top left pixel's centre at (0.5, 0.5).
struct Projection {
  Float3 eye;
  Mat3<float> to_view;                          ///< Rotates world directions. Its rows are right, down and forward.
  Float2 middle;                                ///< The pixel position of the view axis.
  float pixel_at_eye = 0, pixel_per_depth = 0;  ///< One of the two is zero.

  /// The side of a pixel at this depth.
  template <class F>
  [[nodiscard]] BURIN_FN F pixel_mm(F depth) const {
    return depth * pixel_per_depth + pixel_at_eye;
  }

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> view_point(const Vec2<F>& pixel, F depth) const {
    const Vec2<F> across = (pixel - middle) * pixel_mm(depth);
    return {across.x, across.y, depth};
  }

  /// The pixel position of a point in view space.
  [[nodiscard]] BURIN_FN Float2 pixel_of(const Float3& seen) const {
    return Float2{seen.x, seen.y} * (1 / pixel_mm(seen.z)) + middle;
  }

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> world_point(const Vec2<F>& pixel, F depth) const {
    return transpose(to_view) * view_point(pixel, depth) + eye;
  }

  /// The direction of a pixel's ray in view space, with z = 1.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> sight(const Vec2<F>& pixel) const {
    const Vec2<F> across = (pixel - middle) * pixel_per_depth;
    return {across.x, across.y, F(1.0F)};
  }

  template <class F>
  [[nodiscard]] BURIN_FN Ray<F> ray(const Vec2<F>& pixel) const {
    return {world_point(pixel, F(0.0F)), transpose(to_view) * normalize(sight(pixel))};
  }

  template <class F>
  [[nodiscard]] BURIN_FN F depth_along(const Ray<F>& ray, F t) const {
    return t * dot(ray.direction, to_view.z);
  }
};

}  // namespace burin
