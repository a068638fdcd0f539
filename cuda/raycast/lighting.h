// The lighting model: wrapped diffuse light, and the highlight of Blinn, "Models of Light Reflection for Computer
// Synthesized Pictures". All vectors have unit length, and are in one space.
#pragma once

#include "cuda/math/vec.h"

namespace burin {

/// Diffuse light from a broad lamp, which wraps around so that the shaded side keeps its form.
template <class F>
BURIN_FN F direct_light(const Vec3<F>& normal, const Float3& light) {
  constexpr float wrap = 0.45F;
  return saturate((dot(normal, light) + wrap) * (1.0F / (1.0F + wrap)));
}

/// A Blinn–Phong highlight of exponent 32. `halfway` lies between the light and the eye.
template <class F>
BURIN_FN F highlight(const Vec3<F>& normal, const Vec3<F>& halfway) {
  constexpr float min_cosine = 0.3F;  // Its power is 2e-17. That of a lower one could be subnormal, and slow.
  return square(square(square(square(square(max(dot(normal, halfway), F(min_cosine)))))));
}

/// A surface's colour is scaled by `diffuse`, and then `specular` white is added.
template <class F>
struct Lighting {
  F diffuse, specular;

  template <class T>
  BURIN_FN Vec3<F> operator()(const Vec3<T>& color) const {
    return color * diffuse + vec(specular, specular, specular);
  }
};

template <class F>
BURIN_FN Lighting<F> lighting(F tone, F gloss) {
  return {0.16F + 0.84F * tone, 0.14F * gloss};
}

}  // namespace burin
