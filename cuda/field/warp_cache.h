// A cache of a costly warp along a sparse lattice of rays, filled once for each picture. The rays between them
// interpolate the ends of their linear segments from it.
#pragma once

#include "cuda/runtime/image_view.h"

namespace burin {

/// Where the segments of a cache of rays end, in source voxels.
struct WarpCache {
  PlanarImage ends;   ///< Three planes, with a row for each ray. It may be absent.
  int spacing = 4;    ///< In pixels. It is a multiple of a beam's side, so a tile lies within one cell.
  int across = 0;     ///< The rays in a row of the picture.
  int first_end = 0;  ///< The number of the segment that starts in column 0.

  [[nodiscard]] BURIN_FN bool present() const { return ends.data != nullptr; }

  /// One segment end of four rays. N is float for a cell that a packet shares.
  template <class N>
  struct Cell {
    Vec3<N> corners[4];

    /// `fraction` goes from 0 to 1 across the cell.
    template <class F>
    [[nodiscard]] BURIN_FN Vec3<F> operator()(const Vec2<F>& fraction) const {
      const auto edge = [&](int i) { return corners[i] + (corners[i + 1] - corners[i]) * fraction.x; };
      return mix(edge(0), edge(2), fraction.y);
    }
  };

  /// Where pixels lie in the cache: the ray at their cell's top left, and their way across it.
  template <class I, class F>
  struct Place {
    I ray;
    Vec2<F> fraction;
  };

  /// `inside` is any pixel position of the same cell, away from its sides.
  template <class N, class F>
  [[nodiscard]] BURIN_FN Place<Int<N>, F> place(const Vec2<N>& inside, const Vec2<F>& pixel) const {
    const float per_pixel = 1 / to_float(spacing);
    const Int<N> x = to_int(inside.x * per_pixel);
    const Int<N> y = to_int(inside.y * per_pixel);
    return {y * across + x, {pixel.x * per_pixel - to_float(x), pixel.y * per_pixel - to_float(y)}};
  }

  /// At the start of a segment. Segments beyond the cache lie outside the volume, and get its nearest end.
  template <class N>
  [[nodiscard]] BURIN_FN Cell<N> cell(Int<N> ray, Int<N> segment) const {
    const Int<N> index =
        min(ray, Int<N>(ends.size.y - across - 2)) * ends.stride + clamp(segment - first_end, 0, ends.size.x - 1);
    const auto corner = [&](int rays_on) {
      const auto read = [&](int axis) { return gather(&ends.plane(axis)(0, rays_on), index); };
      return Vec3<N>{read(0), read(1), read(2)};
    };
    return {{corner(0), corner(1), corner(across), corner(across + 1)}};
  }
};

}  // namespace burin
