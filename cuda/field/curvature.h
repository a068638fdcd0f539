// Curvature of the isosurface through a point, after Kindlmann, Whitaker, Tasdizen and Möller,
// "Curvature-Based Transfer Functions for Direct Volume Rendering".
//
// Their geometry tensor is G = -P H P / |g|, where P projects onto the tangent plane. In a basis of
// that plane it is a symmetric 2×2 matrix, whose eigenproblem has a closed form.
#pragma once

#include "cuda/field/field.h"

namespace burin {

/// In world space. Curvatures are in 1/mm, k1 ≥ k2, and positive on a bright ball.
template <class F>
struct Curvature {
  Vec3<F> normal;  ///< Toward lower values; zero where the field is flat.
  F k1, k2;
  Vec3<F> dir1, dir2;
};

/// The curvature from a field's derivatives.
template <class F>
BURIN_FN Curvature<F> curvature(const Derivatives<F>& d) {
  const F slope = length(d.gradient);
  const Mask<F> sloped =
      slope > 1e-7F * sqrt(square(d.hessian.xx) + square(d.hessian.yy) + square(d.hessian.zz)) + 1e-12F;
  const F scale = select(sloped, -1.0F / slope, F(0.0F));
  const Vec3<F> normal = d.gradient * scale;

  const Vec3<F> aside = select(abs(normal.x) < 0.7F, Vec3<F>{1.0F, 0.0F, 0.0F}, Vec3<F>{0.0F, 1.0F, 0.0F});
  const Vec3<F> u = normalize(cross(normal, aside));
  const Vec3<F> v = cross(normal, u);
  const Eigen2<F> k = eigen(d.hessian(u, u) * scale, d.hessian(u, v) * scale, d.hessian(v, v) * scale);

  const Vec3<F> dir1 = u * k.direction.x + v * k.direction.y;
  return {normal, k.greater, k.lesser, dir1, cross(normal, dir1)};
}

}  // namespace burin
