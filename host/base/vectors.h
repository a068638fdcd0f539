// Between the public library's arrays and the kernels' vectors.
#pragma once

#include <burin/volume.h>

#include <numbers>

#include "cuda/runtime/vec.h"

namespace burin {

inline Double3 double3(const Vector& v) { return {v[0], v[1], v[2]}; }
inline Float3 float3_of(const Vector& v) { return vec_cast<float>(double3(v)); }
inline Int2 int2_of(const std::array<int, 2>& v) { return {v[0], v[1]}; }

template <class T>
Vector to_vector(const Vec3<T>& v) {
  return {static_cast<double>(v.x), static_cast<double>(v.y), static_cast<double>(v.z)};
}

inline Affine<double> affine_of(const Matrix& m) {
  const auto row = [&](std::size_t i) { return Double3{m.at(i)[0], m.at(i)[1], m.at(i)[2]}; };
  return {{row(0), row(1), row(2)}, {m[0][3], m[1][3], m[2][3]}};
}

inline Double3 column_lengths(const Mat3<double>& matrix) {
  const Mat3<double> columns = transpose(matrix);
  return {length(columns.x), length(columns.y), length(columns.z)};
}

constexpr double radians(double degrees) { return degrees * std::numbers::pi / 180; }

/// Turns `v` counter-clockwise about a unit axis, by Rodrigues' formula.
inline Double3 rotated(const Double3& v, const Double3& axis, double angle) {
  return v * std::cos(angle) + cross(axis, v) * std::sin(angle) + axis * (dot(axis, v) * (1 - std::cos(angle)));
}

}  // namespace burin
