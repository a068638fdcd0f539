// Which way the hatching runs (section 3.3 of the hatching paper).
//
// A stroke goes around the surface's least curved axis, as rings go around a cylinder. That axis has
// no sign, so it is kept as the tensor a aᵀ, in view space, on a grid of cells a few pixels wide.
// Averaging tensors then keeps what neighbours agree on. Where they disagree, the axis turns toward
// a fixed guide, and the strokes become the surface's sections by parallel planes.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/raycast/surface.h"
#include "cuda/warp/warped_field.h"

namespace burin {

struct AxisCells {
  static constexpr int tensor_planes = 6;
  int side = 1;  ///< In pixels.
  Planes depth;
  Planes tensor;
  Planes heading;  ///< Two planes: the cosine and sine of twice the strokes' angle in the picture.

  /// The pixel that stands for each cell.
  template <class F>
  [[nodiscard]] BURIN_FN Vec2<Int<F>> pixel(Row<F> row) const {
    return {row.column() * side + side / 2, row.row() * side + side / 2};
  }

  template <class F>
  [[nodiscard]] BURIN_FN Symmetric3<F> load(Row<F> row) const {
    const Vec3<F> a = tensor.load3(row);
    const Vec3<F> b = tensor.plane(3).load3(row);
    return {a.x, a.y, a.z, b.x, b.y, b.z};
  }

  template <class F>
  BURIN_FN void store(Row<F> row, const Symmetric3<F>& t) const {
    tensor.store3(row, Vec3<F>{t.xx, t.xy, t.xz});
    tensor.plane(3).store3(row, Vec3<F>{t.yy, t.yz, t.zz});
  }

  /// The strokes' direction at a pixel: bilinear, but from the cells on the pixel's own side of a depth jump.
  template <class F>
  [[nodiscard]] BURIN_FN Vec2<F> sample(const Vec2<F>& pixel, F pixel_depth, F pixel_mm) const {
    const float per_pixel = 1.0F / to_float(side);
    const Vec2<F> p{max(pixel.x * per_pixel - 0.5F, F(0.0F)), max(pixel.y * per_pixel - 0.5F, F(0.0F))};
    const Vec2<Int<F>> first{to_int(p.x), to_int(p.y)};
    const Vec2<F> fraction{p.x - to_float(first.x), p.y - to_float(first.y)};
    const F per_mm = 0.5F * per_pixel / pixel_mm;
    Vec2<F> sum;
    BURIN_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
      const Int<F> x = min(first.x + corner % 2, Int<F>(depth.size.x - 1));
      const Int<F> y = min(first.y + corner / 2, Int<F>(depth.size.y - 1));
      const Int<F> index = y * depth.stride + x;
      const F apart = min(abs(gather(depth.data, index) - pixel_depth) * per_mm, F(100.0F));
      const F near =
          (corner % 2 == 0 ? 1.01F - fraction.x : fraction.x) * (corner < 2 ? 1.01F - fraction.y : fraction.y);
      const F weight = near / (1.0F + apart * apart);
      sum = sum + vec(gather(heading.data, index), gather(heading.plane(1).data, index)) * weight;
    }
    const Vec2<F> doubled = normalize(sum);
    return eigen(doubled.x, doubled.y, -doubled.x).direction;
  }
};

template <class F>
BURIN_FN Symmetric3<F> outer(const Vec3<F>& a, F weight) {
  const Vec3<F> w = a * weight;
  return {w.x * a.x, w.x * a.y, w.x * a.z, w.y * a.y, w.y * a.z, w.z * a.z};
}

/// Each cell's least curved axis, weighted by how clearly the surface has one.
struct SampleAxes {
  static constexpr const char* name = "sample_axes";
  static constexpr int resident_blocks = 2;
  WarpedField field;   ///< The one that was hit.
  WarpedField coarse;  ///< The one whose curvature is followed.
  Projection camera;
  Planes depth;
  float flat;   ///< Curvatures well below this, in 1/mm, count as none.
  float sharp;  ///< Those well above this are too fine for strokes to follow.
  AxisCells cells;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec2<Int<F>> pixel = cells.pixel(row);
    const F z = depth.at(pixel.x, pixel.y);
    Symmetric3<F> tensor;
    if (any_lane(is_surface(z))) {
      const Vec2<F> centre{to_float(pixel.x) + 0.5F, to_float(pixel.y) + 0.5F};
      const Vec3<F> world = camera.world_point(centre, select(is_surface(z), z, F(0.0F)));
      const Curvature<F> shape = curvature(coarse.derivatives(world));
      const F most = max(abs(shape.k1), abs(shape.k2));
      const F least = min(abs(shape.k1), abs(shape.k2));
      const F clarity = (most - least) / (most + flat) / (1.0F + square(most / sharp));
      const Vec3<F> axis = camera.to_view * select(abs(shape.k1) > abs(shape.k2), shape.dir2, shape.dir1);
      tensor = outer(axis, select(is_surface(z) && !field.cap(world).present, clarity, F(0.0F)));
    }
    cells.depth.store(row, z);
    cells.store(row, tensor);
  }
};

/// Keeps the averaged axis where the neighbours agreed on it, and puts the guide in its place elsewhere.
struct GuideAxes {
  static constexpr const char* name = "guide_axes";
  AxisCells cells;
  Float3 guide;      ///< In view space.
  Float2 agreement;  ///< The guide alone up to x, the surface's own axis alone from y.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Symmetric3<F> t = cells.load(row);
    const F trace = t.xx + t.yy + t.zz;
    const F squares = square(t.xx) + square(t.yy) + square(t.zz) + 2.0F * (square(t.xy) + square(t.xz) + square(t.yz));
    const F agreed = sqrt(max(2.0F * squares - trace * trace, F(0.0F)));  // λ1 − λ2, as λ3 is about 0.
    const F trust = smoothstep(agreement.x, agreement.y, agreed);
    const F own = trust / (trace + 1e-12F);
    // A surface that faces along the guide has no clear sections. There, lines of equal depth take over.
    constexpr float level = 0.05F;
    const Symmetric3<F> g = outer(vec_cast<F>(guide), 1.0F - trust);
    cells.store(row, Symmetric3<F>{t.xx * own + g.xx, t.xy * own + g.xy, t.xz * own + g.xz, t.yy * own + g.yy,
                                   t.yz * own + g.yz, t.zz * own + g.zz + level * (1.0F - trust)});
  }
};

/// Each cell's heading: the direction in the picture of normal × axis.
struct ProjectAxes {
  static constexpr const char* name = "project_axes";
  /// Seen edge on, every tangent runs along the outline. Tipping normals toward the eye by this much lets
  /// strokes reach the outline without a hook.
  static constexpr float tipping = 0.2F;
  Projection camera;
  Planes normal;
  AxisCells cells;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec2<Int<F>> pixel = cells.pixel(row);
    const Vec3<F> sight = camera.sight(vec(to_float(pixel.x), to_float(pixel.y)));
    const Vec3<F> n{normal.at(pixel.x, pixel.y), normal.plane(1).at(pixel.x, pixel.y),
                    normal.plane(2).at(pixel.x, pixel.y)};
    const Vec3<F> tipped = n - sight * (tipping * square(1.0F - abs(dot(n, sight))));
    const Vec3<F> to_x = cross(Vec3<F>{1.0F, 0.0F, -sight.x}, tipped);
    const Vec3<F> to_y = cross(Vec3<F>{0.0F, 1.0F, -sight.y}, tipped);
    const Symmetric3<F> axis = cells.load(row);
    const Vec2<F> doubled = normalize(vec(axis(to_x, to_x) - axis(to_y, to_y), 2.0F * axis(to_x, to_y)));
    cells.heading.store(row, doubled.x);
    cells.heading.plane(1).store(row, doubled.y);
  }
};

}  // namespace burin
