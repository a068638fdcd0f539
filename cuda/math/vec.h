// Vectors and matrices for kernels. Components may be scalars or SIMD packets, in any mixture.
//
// Host code uses GLM. Kernels cannot: GLM asserts that its components are IEEE scalars, and has no product of a
// float matrix and a vector of packets. Matrices here are stored by rows, where GLM stores columns.
#pragma once

#include "cuda/math/lanes.h"

namespace burin {

template <class T>
struct Vec2 {
  T x{}, y{};

  bool operator==(const Vec2&) const = default;
};

template <class T>
struct Vec3 {
  T x{}, y{}, z{};

  BURIN_FN T& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  BURIN_FN const T& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

using Float2 = Vec2<float>;
using Float3 = Vec3<float>;
using Int2 = Vec2<int>;
using Int3 = Vec3<int>;

template <class T>
BURIN_FN Vec2<T> vec(const T& x, const T& y) {
  return {x, y};
}
template <class T>
BURIN_FN Vec3<T> vec(const T& x, const T& y, const T& z) {
  return {x, y, z};
}
template <class To, class From>
BURIN_FN Vec3<To> vec_cast(const Vec3<From>& v) {
  return {static_cast<To>(v.x), static_cast<To>(v.y), static_cast<To>(v.z)};
}

template <class A, class B>
BURIN_FN auto operator+(const Vec2<A>& a, const Vec2<B>& b) {
  return vec(a.x + b.x, a.y + b.y);
}
template <class A, class B>
BURIN_FN auto operator-(const Vec2<A>& a, const Vec2<B>& b) {
  return vec(a.x - b.x, a.y - b.y);
}
template <class A, class B>
BURIN_FN auto operator*(const Vec2<A>& a, B s) {
  return vec(a.x * s, a.y * s);
}
template <class T>
BURIN_FN Vec2<T> operator-(const Vec2<T>& a) {
  return {-a.x, -a.y};
}
template <class A, class B>
BURIN_FN auto dot(const Vec2<A>& a, const Vec2<B>& b) {
  return a.x * b.x + a.y * b.y;
}
template <class T>
BURIN_FN T cross(const Vec2<T>& a, const Vec2<T>& b) {
  return a.x * b.y - a.y * b.x;
}
template <class T>
BURIN_FN Vec2<T> perpendicular(const Vec2<T>& a) {
  return {-a.y, a.x};
}

template <class A, class B>
BURIN_FN auto operator+(const Vec3<A>& a, const Vec3<B>& b) {
  return vec(a.x + b.x, a.y + b.y, a.z + b.z);
}
template <class A, class B>
BURIN_FN auto operator-(const Vec3<A>& a, const Vec3<B>& b) {
  return vec(a.x - b.x, a.y - b.y, a.z - b.z);
}
template <class A, class B>
BURIN_FN auto operator*(const Vec3<A>& a, B s) {
  return vec(a.x * s, a.y * s, a.z * s);
}
template <class T>
BURIN_FN Vec3<T> operator-(const Vec3<T>& a) {
  return {-a.x, -a.y, -a.z};
}
template <class A, class B>
BURIN_FN auto dot(const Vec3<A>& a, const Vec3<B>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class A, class B>
BURIN_FN auto cross(const Vec3<A>& a, const Vec3<B>& b) {
  return vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
template <class M, class T>
BURIN_FN Vec3<T> select(const M& mask, const Vec3<T>& yes, const Vec3<T>& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}

template <class T>
BURIN_FN Vec3<T> min_each(const Vec3<T>& a, const Vec3<T>& b) {
  return {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)};
}
template <class T>
BURIN_FN Vec3<T> max_each(const Vec3<T>& a, const Vec3<T>& b) {
  return {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)};
}

template <class V>
BURIN_FN auto length(const V& v) {
  return sqrt(dot(v, v));
}

/// The zero vector stays zero.
template <class V>
BURIN_FN V normalize(const V& v) {
  using T = decltype(V::x);
  return v * (T(1.0F) / sqrt(dot(v, v) + T(1e-36F)));
}

/// A 3×3 matrix, as its rows.
template <class T>
struct Mat3 {
  Vec3<T> x, y, z;
};

template <class A, class B>
BURIN_FN auto operator*(const Mat3<A>& m, const Vec3<B>& v) {
  return vec(dot(m.x, v), dot(m.y, v), dot(m.z, v));
}
template <class T>
BURIN_FN Mat3<T> transpose(const Mat3<T>& m) {
  return {{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
}
template <class T>
BURIN_FN T determinant(const Mat3<T>& m) {
  return dot(m.x, cross(m.y, m.z));
}

/// p ↦ linear · p + offset.
template <class T>
struct Affine {
  Mat3<T> linear;
  Vec3<T> offset;

  template <class F>
  BURIN_FN auto operator()(const Vec3<F>& p) const {
    return linear * p + offset;
  }
};

template <class T>
BURIN_FN Affine<T> inverse(const Affine<T>& map) {
  const Mat3<T>& m = map.linear;
  const T scale = 1 / determinant(m);
  const Mat3<T> linear = transpose<T>({cross(m.y, m.z) * scale, cross(m.z, m.x) * scale, cross(m.x, m.y) * scale});
  return {linear, -(linear * map.offset)};
}

/// A symmetric 3×3 matrix.
template <class F>
struct Symmetric3 {
  F xx{}, xy{}, xz{}, yy{}, yz{}, zz{};

  /// aᵀ M b.
  template <class T>
  BURIN_FN F operator()(const Vec3<T>& a, const Vec3<T>& b) const {
    return (xx * b.x + xy * b.y + xz * b.z) * a.x + (xy * b.x + yy * b.y + yz * b.z) * a.y +
           (xz * b.x + yz * b.y + zz * b.z) * a.z;
  }
};

/// Eigenvalues of a symmetric 2×2 matrix, and the unit eigenvector of the greater one.
template <class F>
struct Eigen2 {
  F greater, lesser;
  Vec2<F> direction;
};

/// Solves [xx xy; xy yy] in closed form. Where the eigenvalues are equal the direction is +x.
template <class F>
BURIN_FN Eigen2<F> eigen(F xx, F xy, F yy) {
  const F mean = 0.5F * (xx + yy);
  const F half = 0.5F * (xx - yy);
  const F radius = sqrt(half * half + xy * xy);
  // Either row of the shifted matrix gives the eigenvector. Take the one that does not cancel.
  const Mask<F> upper = half >= 0.0F;
  const Vec2<F> direction{select(upper, half + radius + 1e-15F, xy), select(upper, xy, radius - half + 1e-15F)};
  return {mean + radius, mean - radius, normalize(direction)};
}

}  // namespace burin
