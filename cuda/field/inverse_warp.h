// Inverse warps, which map a point of the deformed volume to its source, after Brunet, Nowak and Gleicher, "Integrating
// Dynamic Deformations into Interactive Volume Visualization", section 3.
#pragma once

#include "cuda/field/cut_region.h"
#include "cuda/field/edited_field.h"
#include "cuda/math/trig.h"

namespace burin {

enum class WarpKind : std::uint8_t { shift, sine, twist, bend, fisheye, spline, grid, split, leafer, peel, clip };

BURIN_FN bool is_interpolated(WarpKind kind) { return kind == WarpKind::spline || kind == WarpKind::grid; }

/// Whether a step opens or removes part of the volume, and so is not continuous.
BURIN_FN bool cuts(WarpKind kind) {
  switch (kind) {
    case WarpKind::split:
    case WarpKind::leafer:
    case WarpKind::peel:
    case WarpKind::clip: return true;
    case WarpKind::shift:
    case WarpKind::sine:
    case WarpKind::twist:
    case WarpKind::bend:
    case WarpKind::fisheye:
    case WarpKind::spline:
    case WarpKind::grid: break;
  }
  return false;
}

/// A point mapped to its source.
template <class F>
struct SourcePoint {
  Vec3<F> at;
  F cut = no_cut;     ///< The distance to the nearest cut face; negative in a gap.
  Int<F> pieces = 0;  ///< A bit for each step: which of its two pieces the point belongs to.
};

struct WarpStep {
  WarpKind kind = WarpKind::shift;
  /// Into the step's own frame, whose z is its axis and whose x is its direction. For a grid, to its
  /// nodes. For a spline, its affine part.
  Affine<float> frame;
  float amount = 0, size = 1;

  const Float3* knots = nullptr;    ///< A thin-plate spline's.
  const Float3* weights = nullptr;  ///< The same; or a grid's displacements, x fastest.
  int count = 0;                    ///< Of knots, or of regions.
  Int3 nodes;
  const CutRegion* regions = nullptr;  ///< What a clip removes.

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> spline(const Vec3<F>& p) const {
    Vec3<F> moved = frame(p);
    for (int i = 0; i < count; ++i) moved = moved + weights[i] * length(p - knots[i]);
    return moved;
  }

  /// The same, with the rows of its transposed Jacobian, for less than differences would cost.
  template <class F>
  BURIN_OUTLINED Vec3<F> spline(const Vec3<F>& p, Mat3<F>& jacobian_t) const {
    Vec3<F> moved = frame(p);
    const Mat3<float> linear = transpose(frame.linear);
    Mat3<F> sum{vec_cast<F>(linear.x), vec_cast<F>(linear.y), vec_cast<F>(linear.z)};
    for (int i = 0; i < count; ++i) {
      const Vec3<F> arm = p - knots[i];
      const F distance = length(arm);
      const Vec3<F> weight = weights[i] * (1.0F / (distance + 1e-12F));
      moved = moved + weights[i] * distance;
      sum = {sum.x + weight * arm.x, sum.y + weight * arm.y, sum.z + weight * arm.z};
    }
    jacobian_t = sum;
    return moved;
  }

  /// Trilinear. Beyond the grid, the displacement at its edge goes on.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> displacement(const Vec3<F>& p) const {
    const Vec3<F> node = frame(p);
    const Between<F> x = between_voxels(node.x, nodes.x);
    const Between<F> y = between_voxels(node.y, nodes.y);
    const Between<F> z = between_voxels(node.z, nodes.z);
    const Offset<F> first = cell_index<F>(nodes, {x.first, y.first, z.first}) * 3;
    const auto corner = [&](int dx, int dy, int dz) {
      const auto* base = reinterpret_cast<const float*>(weights + cell_index(nodes, {dx, dy, dz}));
      return vec(gather(base, first), gather(base + 1, first), gather(base + 2, first));
    };
    const auto edge = [&](int dy, int dz) { return mix(corner(0, dy, dz), corner(1, dy, dz), x.fraction); };
    return mix(mix(edge(0, 0), edge(1, 0), y.fraction), mix(edge(0, 1), edge(1, 1), y.fraction), z.fraction);
  }

  /// The z axis curves toward +x, by `amount` radians for each millimetre.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> bend(const Vec3<F>& q) const {
    const Vec2<F> from_centre{1.0F - amount * q.x, amount * q.z};
    return {(2.0F * q.x - amount * (q.x * q.x + q.z * q.z)) / (1.0F + length(from_centre)), q.y,
            angle_of(from_centre) * (1 / amount)};
  }

  /// The layer above z = 0 is rolled up from x = 0, on a cylinder of radius `size`, through `amount` radians.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> roll(const Vec3<F>& q) const {
    const Vec2<F> arm{size - q.z, q.x};
    F around = angle_of(arm);
    around = min(select(around < -0.5F * pi, around + 2 * pi, around), F(amount));
    const Vec2<F> unrolled = turn(arm, -around);
    return {around * size + unrolled.y, q.y, size - unrolled.x};
  }

  template <class F>
  [[nodiscard]] BURIN_FN Mask<F> in_second_piece(const Vec3<F>& q) const {
    if (kind != WarpKind::peel) return q.x > 0.0F;
    // The gap under a flap belongs to the nearer face, so that the distance to the cut has no jump at either.
    return (q.x > 0.0F && q.z > 0.0F && roll(q).z > -q.z) || q.z > size;
  }

  /// In the step's frame.
  template <class F>
  BURIN_FN Vec3<F> inverse_map(const Vec3<F>& q, Mask<F> second, F& cut) const {
    const F side = select(second, F(1.0F), F(-1.0F));
    switch (kind) {
      case WarpKind::shift: return {q.x - amount, q.y, q.z};
      case WarpKind::sine: return {q.x - amount * sine(q.z * (2 * pi / size)), q.y, q.z};
      case WarpKind::bend: return bend(q);
      case WarpKind::fisheye:
        return q * (1.0F - (1 - 1 / amount) * square(saturate(1.0F - dot(q, q) * (1 / (size * size)))));
      case WarpKind::split: cut = side * q.x - 0.5F * amount; return {side * cut, q.y, q.z};
      case WarpKind::peel: {
        const Vec3<F> flap = roll(q);
        cut = select(second, flap.z, select(q.x > 0.0F, -q.z, F(no_cut)));
        return select(second, flap, q);
      }
      case WarpKind::twist:
      case WarpKind::leafer: {  // Its two leaves open about the z axis.
        const Vec2<F> turned = turn(vec(q.x, q.y), kind == WarpKind::twist ? -amount * q.z : side * (0.5F * amount));
        if (kind == WarpKind::leafer) cut = side * turned.x;
        return {turned.x, turned.y, q.z};
      }
      case WarpKind::clip:
      case WarpKind::spline:
      case WarpKind::grid: break;  // WarpChain evaluates these in world space.
    }
    return q;
  }
};

/// Steps in the order in which a point goes back through them.
struct WarpChain {
  const WarpStep* steps = nullptr;
  int count = 0;

  /// With `pieces`, the point is mapped as if it lay on the same side of each cut as another. Differences
  /// then never straddle a cut.
  template <class F>
  BURIN_OUTLINED SourcePoint<F> to_source(const Vec3<F>& world, const Int<F>* pieces = nullptr) const {
    SourcePoint<F> point{world};
    for (int i = 0; i < count; ++i) {
      const WarpStep& step = steps[i];
      if (step.kind == WarpKind::clip) {
        for (int k = 0; k < step.count; ++k) point.cut = min(point.cut, step.regions[k].distance(point.at));
        continue;
      }
      if (is_interpolated(step.kind)) {
        point.at = step.kind == WarpKind::spline ? step.spline(point.at) : point.at + step.displacement(point.at);
        continue;
      }
      const Vec3<F> local = step.frame(point.at);
      const Mask<F> second = pieces != nullptr ? (*pieces & (1 << i)) > 0 : step.in_second_piece(local);
      F cut = no_cut;
      point.at = point.at + transpose(step.frame.linear) * (step.inverse_map(local, second, cut) - local);
      point.cut = min(point.cut, cut);
      point.pieces = point.pieces | select(second, Int<F>(1 << i), Int<F>(0));
    }
    return point;
  }
};

}  // namespace burin
