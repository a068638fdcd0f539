// The one function of world position through which every kernel sees a volume.
#pragma once

#include "cuda/field/bspline.h"

namespace burin {

/// A half-line in world space. `direction` has unit length, so t is in millimetres.
template <class F>
struct Ray {
  Vec3<F> origin, direction;

  BURIN_FN Vec3<F> operator()(F t) const { return origin + direction * t; }
};

/// The stretch of a ray from `enter` to `leave`. It is empty where enter > leave.
template <class F>
struct Span {
  F enter, leave;
};

/// Where a point lies on the field's bounds, and the outward normal there.
template <class F>
struct Cap {
  Mask<F> present;
  Vec3<F> normal;
};

/// A finite stand-in for 1/x, so that a ray along an axis makes no NaN.
template <class F>
BURIN_FN F reciprocal(F x) {
  return 1.0F / select(abs(x) < 1e-20F, F(1e-20F), x);
}

/// The value of a sample outside the volume, or in a cut.
inline constexpr float no_value = -3e38F;

/// A march evaluates a warp that has no cuts once in so many samples.
inline constexpr int segment_samples = 8;

/// The field's values along one ray.
template <class F>
struct FieldAlong {
  const VoxelView& voxels;
  Ray<F> in_voxels;

  /// Positive in material that is above `iso`.
  [[nodiscard]] BURIN_FN F level_set(F t, float iso) const { return trilinear(voxels, in_voxels(t)) - iso; }

  /// Precise enough for a march, but not for placing a hit.
  template <class Batch, int Count>
  BURIN_FN void sample(const Batch& batch, F (&values)[Count]) const {
    const Vec3<F> at[Count] = {in_voxels(batch.t(0)), in_voxels(batch.t(1)), in_voxels(batch.t(2)),
                               in_voxels(batch.t(3))};
    quick_trilinear(voxels, at, values);
  }
};

/// The field is bounded by the box through the outermost voxel centres, and empty beyond it. Samplers
/// clamp to that box: callers clip their rays to it.
struct Field {
  /// Whether a ray can meet the end of the material within its clipped span.
  static constexpr bool is_warped = false;  ///< Kernels take a Field or a WarpedField, and tell them apart by this.

  VoxelView voxels;
  Affine<float> to_voxel;   ///< From world millimetres.
  float voxel_mm = 1;       ///< The smallest spacing.
  float low = 0, high = 1;  ///< The range of the values.

  /// The grid whose blocks rays skip by.
  [[nodiscard]] BURIN_FN const Field& grid() const { return *this; }

  [[nodiscard]] BURIN_FN const VoxelView& source_voxels() const { return voxels; }
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> source_voxel(const Vec3<F>& world) const {
    return to_voxel(world);
  }
  /// Whether a march reads just those voxels, on straight lines between every `segment_samples`-th sample.
  [[nodiscard]] BURIN_FN static bool is_piecewise_linear(float /*step_mm*/) { return true; }

  /// Trilinear, in the file's physical units.
  template <class F>
  [[nodiscard]] BURIN_FN F value(const Vec3<F>& world) const {
    return trilinear(voxels, to_voxel(world));
  }

  template <class F>
  [[nodiscard]] BURIN_FN FieldAlong<F> along(const Ray<F>& ray) const {
    return {voxels, {to_voxel(ray.origin), to_voxel.linear * ray.direction}};
  }

  /// From the cubic B-spline, along world axes, in value ranges per millimetre.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> gradient(const Vec3<F>& world) const {
    return to_world_axes(cubic_derivatives<1>(voxels, to_voxel(world)).gradient);
  }

  /// The gradient from the quadratic B-spline: 27 voxels in place of 64.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> quick_gradient(const Vec3<F>& world) const {
    return to_world_axes(quadratic_gradient(voxels, to_voxel(world)));
  }

  /// The gradient and the Hessian. With J the map to voxels, they are Jᵀg and JᵀHJ.
  template <class F>
  [[nodiscard]] BURIN_FN Derivatives<F> derivatives(const Vec3<F>& world) const {
    const Derivatives<F> d = cubic_derivatives<2>(voxels, to_voxel(world));
    const Mat3<float> axes = transpose(to_voxel.linear);
    const auto second = [&](const Float3& a, const Float3& b) { return d.hessian(a * ranges_per_stored(), b); };
    return {to_world_axes(d.gradient),
            {second(axes.x, axes.x), second(axes.x, axes.y), second(axes.x, axes.z), second(axes.y, axes.y),
             second(axes.y, axes.z), second(axes.z, axes.z)}};
  }

  /// How many voxels a voxel position lies within the bounds.
  template <class F>
  [[nodiscard]] BURIN_FN F margin(const Vec3<F>& voxel) const {
    const Vec3<F> each = margins(voxel);
    return min(each.x, min(each.y, each.z));
  }

  /// An object that the scan's edge cuts is closed there by a flat cap.
  template <class F>
  [[nodiscard]] BURIN_FN Cap<F> cap(const Vec3<F>& world) const {
    const Vec3<F> voxel = to_voxel(world);
    const Vec3<F> each = margins(voxel);
    const F nearest = margin(voxel);
    Vec3<F> outward;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      outward[axis] = select(each[axis] > nearest, F(0.0F), select(voxel[axis] < 0.5F, F(-1.0F), F(1.0F)));
    }
    return {nearest < on_bounds, normalize(transpose(to_voxel.linear) * outward)};
  }

  /// The part of a ray within the bounds, from a voxel in front of its origin.
  template <class F>
  [[nodiscard]] BURIN_FN Span<F> clip(const Ray<F>& ray) const {
    const Vec3<F> origin = to_voxel(ray.origin);
    const Vec3<F> direction = to_voxel.linear * ray.direction;
    Span<F> span{F(voxel_mm), F(1e30F)};
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const F per_voxel = reciprocal(direction[axis]);
      const F a = -origin[axis] * per_voxel;
      const F b = (to_float(voxels.size[axis] - 1) - origin[axis]) * per_voxel;
      span = {max(span.enter, min(a, b)), min(span.leave, max(a, b))};
    }
    return span;
  }

 private:
  static constexpr float on_bounds = 0.004F;  ///< In voxels: well above the rounding in a ray.

  /// Derivatives are scaled to the value range, so that their squares neither overflow nor vanish.
  [[nodiscard]] BURIN_FN float ranges_per_stored() const { return high > low ? voxels.scale / (high - low) : 0.0F; }

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> to_world_axes(const Vec3<F>& stored_gradient) const {
    return transpose(to_voxel.linear) * (stored_gradient * ranges_per_stored());
  }

  /// The distance in voxels to the nearer face on each axis.
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> margins(const Vec3<F>& voxel) const {
    return {min(voxel.x, to_float(voxels.size.x - 1) - voxel.x), min(voxel.y, to_float(voxels.size.y - 1) - voxel.y),
            min(voxel.z, to_float(voxels.size.z - 1) - voxel.z)};
  }
};

}  // namespace burin
