// Trigonometry for any lane type, good to about 1e-7. CUDA's own takes a path in double precision for
// large angles.
#pragma once

#include "cuda/math/vec.h"

namespace burin {

/// For angles up to a few thousand turns.
template <class F>
BURIN_FN F sine(F radians) {
  F turns = radians * (0.5F / pi);
  turns = turns - to_float(to_int(clamp(turns, -1e6F, 1e6F) + select(turns < 0.0F, F(-0.5F), F(0.5F))));
  const F x = (2 * pi) * clamp(turns, -0.5F - turns, 0.5F - turns);  // Mirrored into a quarter turn either way.
  const F s = x * x;
  return x *
         (1.0F + s * (-1.0F / 6 + s * (1.0F / 120 + s * (-1.0F / 5040 + s * (1.0F / 362880 - s * (1.0F / 39916800))))));
}

/// A vector turned counter-clockwise.
template <class F>
BURIN_FN Vec2<F> turn(const Vec2<F>& v, std::type_identity_t<F> radians) {
  return v * sine(radians + 0.5F * pi) + perpendicular(v) * sine(radians);
}

/// The angle of a vector, from -π to π.
template <class F>
BURIN_FN F angle_of(const Vec2<F>& v) {
  const F small = min(abs(v.x), abs(v.y));
  const F t = small / (max(abs(v.x), abs(v.y)) + length(v) + 1e-30F);  // The tangent of half an angle within 45°.
  const F s = t * t;
  F series = 0.0F;
  BURIN_UNROLL
  for (int n = 15; n > 0; n -= 2) series = 1.0F / to_float(n) - s * series;
  const F octant = 2.0F * t * series;
  const F quadrant = select(abs(v.y) > abs(v.x), 0.5F * pi - octant, octant);
  const F half = select(v.x < 0.0F, pi - quadrant, quadrant);
  return select(v.y < 0.0F, -half, half);
}

}  // namespace burin
