// A field seen through its edits and its warp, with gradients by the chain rule (Brunet, Nowak and Gleicher,
// "Integrating Dynamic Deformations into Interactive Volume Visualization", section 3.4). It has the interface of
// Field, so kernels take either.
#pragma once

#include "cuda/field/field.h"
#include "cuda/field/inverse_warp.h"
#include "cuda/field/warp_cache.h"

namespace burin {

template <class F, bool Edits = true>
struct WarpedAlong;

/// The value at a point. Distances are in voxels, and negative where there is no material.
template <class F>
struct WarpedSample {
  F value;
  F inside;  ///< To the nearest edge or cut.
  F face;    ///< The same, without the surfaces that a window spares.
};

struct WarpedField {
  static constexpr bool is_warped = true;

  Field source;
  WarpChain chain;
  /// A grid around the deformed volume, with no voxels. Rays are clipped to it, and skip by its blocks.
  Field box;
  /// The warp's derivatives are differences over this many millimetres. With a control grid it is the
  /// nodes' spacing: the differences of a trilinear function are then continuous, and the grid leaves no trace.
  float difference_mm = 1;
  bool has_cuts = false;
  bool interpolated = false;  ///< All its steps are splines or grids: costly, and never torn.
  float voxel_mm = 1, low = 0;
  const EditedField* edits = nullptr;  ///< Null if there is no paint, tag, erasure or selection volume.
  bool reshaped = false;               ///< The edits have cuts or selection volumes.
  int refinement = 0;                  ///< In a selection volume, a ray's step is halved so many times.

  [[nodiscard]] BURIN_FN const Field& grid() const { return box; }
  [[nodiscard]] BURIN_FN const VoxelView& source_voxels() const { return source.voxels; }
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> source_voxel(const Vec3<F>& world) const {
    return source.to_voxel(chain.to_source(world).at);
  }
  [[nodiscard]] BURIN_FN bool is_piecewise_linear(float step_mm) const {
    return !reshaped && !has_cuts && step_mm <= 0.51F * voxel_mm;
  }
  template <class F>
  [[nodiscard]] BURIN_FN Span<F> clip(const Ray<F>& ray) const {
    return box.clip(ray);
  }
  template <class F>
  [[nodiscard]] BURIN_FN WarpedAlong<F> along(const Ray<F>& ray) const {
    return {ray, {ray.origin, ray.origin}, 0.0F, {}, *this};
  }

  /// About how many voxels a point lies within the scan's edges and the cuts.
  template <class F>
  [[nodiscard]] BURIN_FN F depth_inside(const SourcePoint<F>& point) const {
    return min(source.margin(source.to_voxel(point.at)), point.cut * (1 / voxel_mm));
  }

  template <class F>
  [[nodiscard]] BURIN_FN WarpedSample<F> sample(const SourcePoint<F>& point) const {
    const F inside = depth_inside(point);
    if (!reshaped) return {source.value(point.at), inside, inside};
    const EditedSample<F> here = edits->sample(point.at);
    return {here.value, min(inside, here.cut * (1 / voxel_mm)), min(inside, here.face * (1 / voxel_mm))};
  }

  /// The same at a point of the deformed volume.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED WarpedSample<F> sample_at(const Vec3<F>& world) const {
    return sample(chain.to_source(world));
  }

  /// The values at several such points of a reshaped field, or no_value where there is no material.
  template <class F, int Count>
  BURIN_OUTLINED void reshaped_values(const Vec3<F> (&world)[Count], F (&values)[Count]) const {
    Vec3<F> at[Count];
    F inside[Count];
    for (int i = 0; i < Count; ++i) {
      const SourcePoint<F> point = chain.count == 0 ? SourcePoint<F>{world[i]} : chain.to_source(world[i]);
      at[i] = point.at;
      inside[i] = depth_inside(point);
    }
    EditedSample<F> found[Count];
    edits->sample_each(at, found);
    for (int i = 0; i < Count; ++i)
      values[i] = select(min(inside[i], found[i].cut) >= 0.0F, found[i].value, F(no_value));
  }

  /// A slope that puts the distance to a cut on a par with the values.
  [[nodiscard]] BURIN_FN float values_per_voxel() const { return 0.1F * (source.high - low) + 1e-6F; }

  template <class F>
  [[nodiscard]] BURIN_FN Mask<F> contains(const Vec3<F>& world) const {
    return sample(chain.to_source(world)).inside > -on_edge();
  }

  /// Outside, it is the volume's minimum.
  template <class F>
  [[nodiscard]] BURIN_FN F value(const Vec3<F>& world) const {
    const WarpedSample<F> here = sample(chain.to_source(world));
    return select(here.inside > -on_edge(), here.value, F(low));
  }

  /// Whether a selection volume may lie within `margin_mm`.
  template <class F>
  [[nodiscard]] BURIN_FN Mask<F> near_selection(const Vec3<F>& world, float margin_mm) const {
    return refinement == 0 ? Mask<F>(false) : edits->selected(chain.to_source(world).at) > -margin_mm / voxel_mm;
  }

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> gradient(const Vec3<F>& world) const {
    const Local<F> local = around(world, true);
    return local.jacobian_t * selection_gradient(local.point.at, source.gradient(local.point.at));
  }

  /// Within a voxel of an edge or a cut, it points in from that face.
  template <class F, bool Edits = true>
  [[nodiscard]] BURIN_FN Vec3<F> quick_gradient(const Vec3<F>& world) const {
    const Local<F> local = around(world, false);
    const Vec3<F> of_source = source.quick_gradient(local.point.at);
    const Vec3<F> gradient = local.jacobian_t * (Edits ? selection_gradient(local.point.at, of_source) : of_source);
    if (chain.count == 0 && edits == nullptr) return gradient;
    const F face = Edits ? sample(local.point).face : depth_inside(local.point);
    return any_lane(face < 1.0F) ? select(face < 1.0F, outward<F, Edits>(local, face) * (-1 / voxel_mm), gradient)
                                 : gradient;
  }

  template <class F>
  [[nodiscard]] BURIN_FN Derivatives<F> derivatives(const Vec3<F>& world) const {
    return deformed(world, source.derivatives(chain.count == 0 ? world : chain.to_source(world).at));
  }

  /// From those at the point's source, by the chain rule: with u the warp, J its Jacobian, and g and H the
  /// source's derivatives, they are Jᵀg and JᵀHJ + ∇²(g · u).
  template <class F>
  [[nodiscard]] BURIN_FN Derivatives<F> deformed(const Vec3<F>& world, const Derivatives<F>& d) const {
    if (chain.count == 0) return d;
    const Local<F> local = around(world, true);
    const auto second_difference = [&](const Float3& way) {
      const auto rise = [&](float sign) {
        return dot(d.gradient,
                   chain.to_source(world + way * (sign * difference_mm), &local.point.pieces).at - local.point.at);
      };
      return (rise(1) + rise(-1)) * (1 / square(difference_mm));
    };
    const auto mixed = [&](const Float3& a, const Float3& b) {
      return 0.25F * (second_difference(a + b) - second_difference(a - b));
    };
    const Float3 x{1, 0, 0};
    const Float3 y{0, 1, 0};
    const Float3 z{0, 0, 1};
    const Mat3<F>& j = local.jacobian_t;
    return {j * d.gradient,
            {d.hessian(j.x, j.x) + second_difference(x), d.hessian(j.x, j.y) + mixed(x, y),
             d.hessian(j.x, j.z) + mixed(x, z), d.hessian(j.y, j.y) + second_difference(y),
             d.hessian(j.y, j.z) + mixed(y, z), d.hessian(j.z, j.z) + second_difference(z)}};
  }

  template <class F>
  [[nodiscard]] BURIN_FN Cap<F> cap(const Vec3<F>& world) const {
    const F face = sample_at(world).face;
    return {face < on_edge(), any_lane(face < on_edge()) ? outward(around(world, true), face) : Vec3<F>{}};
  }

 private:
  /// In voxels. A hit on a warped edge is found by search, and so less exactly.
  [[nodiscard]] BURIN_FN float on_edge() const { return chain.count == 0 && !reshaped ? 0.004F : 0.03F; }

  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> selection_gradient(const Vec3<F>& at, const Vec3<F>& of_source) const {
    return refinement > 0 ? edits->selection_gradient(at, of_source) : of_source;
  }

  template <class F>
  struct Local {
    SourcePoint<F> point;
    Mat3<F> jacobian_t;  ///< Jᵀ: each row is the change of the source point along a world axis.
    Vec3<F> cut_gradient;
  };

  template <class F>
  [[nodiscard]] BURIN_FN Local<F> around(const Vec3<F>& world, bool central) const {
    Local<F> local{{world}, {{1.0F, 0.0F, 0.0F}, {0.0F, 1.0F, 0.0F}, {0.0F, 0.0F, 1.0F}}, {}};
    if (chain.count == 0) return local;
    if (!central && chain.count == 1 && chain.steps[0].kind == WarpKind::spline) {
      local.point.at = chain.steps[0].spline(world, local.jacobian_t);
      return local;
    }
    local.point = chain.to_source(world);
    const float per_mm = (central ? 0.5F : 1.0F) / difference_mm;
    const auto slope = [&](const Float3& way, F& cut) {
      const SourcePoint<F> after = chain.to_source(world + way * difference_mm, &local.point.pieces);
      const SourcePoint<F> before =
          central ? chain.to_source(world - way * difference_mm, &local.point.pieces) : local.point;
      cut = select(max(after.cut, before.cut) < 0.5F * no_cut, after.cut - before.cut, F(0.0F));
      return (after.at - before.at) * per_mm;
    };
    local.jacobian_t = {slope({1, 0, 0}, local.cut_gradient.x), slope({0, 1, 0}, local.cut_gradient.y),
                        slope({0, 0, 1}, local.cut_gradient.z)};
    return local;
  }

  /// The normal of the nearest edge or cut.
  template <class F, bool Edits = true>
  [[nodiscard]] BURIN_FN Vec3<F> outward(const Local<F>& local, F face) const {
    const Mask<F> on_cut = local.point.cut * (1 / voxel_mm) < source.margin(source.to_voxel(local.point.at));
    const Mask<F> carved = face < depth_inside(local.point) - 1e-3F;
    Vec3<F> in_source = source.cap(local.point.at).normal;
    if (Edits && reshaped && any_lane(carved))
      in_source = select(carved, -edits->face_gradient(local.point.at), in_source);
    return normalize(select(on_cut && !carved, -local.cut_gradient, local.jacobian_t * in_source));
  }
};

template <class F, bool Edits>
struct WarpedAlong {
  Ray<F> ray;
  mutable Vec3<F> ends[2];  ///< In source voxels.
  mutable F seam;           ///< Negative where the warp tears between them.
  WarpCache::Place<int, F> place;
  const WarpedField& field;
  const WarpCache* cache = nullptr;            ///< If there is one, the ends come from `place` in it.
  mutable int known_k = -segment_samples - 1;  ///< The sample at which `ends` start.

  mutable bool within = false;  ///< All between them is in the scan, as it nearly always is.

  [[nodiscard]] BURIN_FN WarpedSample<F> at(F t) const { return field.sample_at(ray(t)); }

  /// Positive in material that is above `iso`. It is continuous across edges and cuts, so a hit can be refined there.
  [[nodiscard]] BURIN_FN F level_set(F t, float iso) const {
    const WarpedSample<F> here = at(t);
    return min(here.value - iso, here.inside * field.values_per_voxel());
  }

  /// Over four voxels, a warp with no cuts is straight to a small part of a voxel. So the march evaluates
  /// it at their ends alone. Hits, normals and probes evaluate it in full.
  template <class Batch, int Count>
  BURIN_FN void sample(const Batch& batch, F (&values)[Count]) const {
    if (Edits && field.reshaped) {
      if constexpr (Lanes<F>::count > 1) {
        const Vec3<F> points[Count] = {ray(batch.t(0)), ray(batch.t(1)), ray(batch.t(2)), ray(batch.t(3))};
        field.reshaped_values(points, values);
      } else {  // One at a time, they need fewer registers.
        BURIN_UNROLL
        for (int i = 0; i < Count; ++i) {
          const WarpedSample<F> here = at(batch.t(i));
          values[i] = select(here.inside >= 0.0F, here.value, F(no_value));
        }
      }
      return;
    }
    const auto world = [&](int i) { return ray(F(to_float(batch.k + i) * batch.step_mm)); };
    const auto edge_of = [&](const Vec3<F>& voxel, F cut) { return min(field.source.margin(voxel), cut); };
    const bool straight = field.is_piecewise_linear(batch.step_mm);
    const int offset = batch.k % segment_samples;
    if (const int start = batch.k - offset; straight && start != known_k) {
      const auto end = [&](int k) {
        return cache != nullptr ? cache->cell<float>(place.ray, k / segment_samples)(place.fraction)
                                : field.source_voxel(world(k - batch.k));
      };
      ends[0] = start == known_k + segment_samples ? ends[1] : end(start);
      ends[1] = end(start + segment_samples);
      known_k = start;
      // Behind a bend's centre the two ends of the volume meet, and nothing lies between them.
      constexpr float torn_voxels = 32;
      seam = square(torn_voxels) - dot(ends[1] - ends[0], ends[1] - ends[0]);
      within = !any_lane(min(edge_of(ends[0], seam), edge_of(ends[1], seam)) < 0.01F);
    }
    F room[Count];
    const auto voxel = [&](int i) {
      room[i] = seam;
      if (straight) return mix(ends[0], ends[1], to_float(offset + i) / segment_samples);
      const SourcePoint<F> point = field.chain.to_source(world(i));
      room[i] = point.cut;
      return field.source.to_voxel(point.at);
    };
    const Vec3<F> voxels[Count] = {voxel(0), voxel(1), voxel(2), voxel(3)};
    quick_trilinear(field.source.voxels, voxels, values);
    if (within) return;
    for (int i = 0; i < Count; ++i) values[i] = select(edge_of(voxels[i], room[i]) >= 0.0F, values[i], F(no_value));
  }
};

/// A WarpedField that has no edits. A kernel for it has no code for them, and so needs fewer registers.
struct UneditedField : WarpedField {
  static constexpr const EditedField* edits = nullptr;
  static constexpr int refinement = 0;

  template <class F>
  [[nodiscard]] BURIN_FN WarpedAlong<F, false> along(const Ray<F>& ray) const {
    return {ray, {ray.origin, ray.origin}, 0.0F, {}, *this};
  }
  template <class F>
  [[nodiscard]] BURIN_FN static Mask<F> near_selection(const Vec3<F>& /*world*/, float /*margin_mm*/) {
    return Mask<F>(false);
  }
  template <class F>
  [[nodiscard]] BURIN_FN Vec3<F> quick_gradient(const Vec3<F>& world) const {
    return WarpedField::quick_gradient<F, false>(world);
  }
};

}  // namespace burin
