// Host code computes with GLM, in double precision. This header converts between that, the public library's arrays,
// and the kernels' vectors.
#pragma once

#include <burin/glm.h>

#include <numbers>

#include "cuda/math/vec.h"

namespace burin {

template <class T>
glm::dvec3 to_glm(const Vec3<T>& v) {
  return {static_cast<double>(v.x), static_cast<double>(v.y), static_cast<double>(v.z)};
}

template <class T>
Vector to_vector(const Vec3<T>& v) {
  return to_vector(to_glm(v));
}

template <class To>
Vec3<To> vec_cast(const glm::dvec3& v) {
  return {static_cast<To>(v.x), static_cast<To>(v.y), static_cast<To>(v.z)};
}

inline Float3 float3_of(const Vector& v) { return vec_cast<float>(to_glm(v)); }
inline Int2 int2_of(const std::array<int, 2>& v) { return {v[0], v[1]}; }

/// GLM's normalize() makes NaN of the zero vector.
inline glm::dvec3 normalize_or_zero(const glm::dvec3& v) { return glm::dot(v, v) > 0 ? glm::normalize(v) : v; }

inline glm::dmat3 diagonal_matrix(const glm::dvec3& d) { return {{d.x, 0, 0}, {0, d.y, 0}, {0, 0, d.z}}; }

inline glm::dvec3 column_lengths(const glm::dmat3& m) {
  return {glm::length(m[0]), glm::length(m[1]), glm::length(m[2])};
}

/// p ↦ linear · p + offset. For a voxel grid, the columns of `linear` are the steps along its axes.
struct AffineMap {
  glm::dmat3 linear{1};
  glm::dvec3 offset{0};

  glm::dvec3 operator()(const glm::dvec3& p) const { return linear * p + offset; }
};

inline AffineMap inverse(const AffineMap& map) {
  const glm::dmat3 linear = glm::inverse(map.linear);
  return {linear, -(linear * map.offset)};
}

inline AffineMap affine_of(const Matrix& rows) {
  const glm::dmat4 m = to_glm(rows);
  return {glm::dmat3(m), glm::dvec3(m[3])};
}

inline Matrix to_matrix(const AffineMap& map) {
  glm::dmat4 m(map.linear);
  m[3] = glm::dvec4(map.offset, 1);
  return to_matrix(m + 0.0);  // Adding zero turns -0 into 0.
}

/// For kernels, whose matrices are floats and are stored by rows.
inline Affine<float> narrow(const AffineMap& map) {
  const glm::dmat3 rows = glm::transpose(map.linear);
  return {{vec_cast<float>(rows[0]), vec_cast<float>(rows[1]), vec_cast<float>(rows[2])}, vec_cast<float>(map.offset)};
}

constexpr double radians(double degrees) { return degrees * std::numbers::pi / 180; }

/// Turns counter-clockwise about an axis.
inline glm::dmat3 rotation(const glm::dvec3& axis, double angle) { return {glm::rotate(glm::dmat4(1), angle, axis)}; }

}  // namespace burin
