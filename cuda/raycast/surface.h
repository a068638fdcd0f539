// The first hit on a level surface, and the images that every surface style and drawing starts from.
#pragma once

#include "cuda/raycast/lighting.h"
#include "cuda/raycast/march.h"
#include "cuda/runtime/image_view.h"

namespace burin {

template <class F>
struct Hit {
  Mask<F> found;
  F t;
};

/// Narrows a crossing of `iso` between a sample below it and one above: some halvings, then false position.
template <class F, class Along>
BURIN_FN F refine_hit(const Along& along, float iso, int halvings, F before, F after, F excess_after) {
  F excess_before = along.excess(before, iso);
  F t = 0.5F * (before + after);
  for (int i = 0; i < halvings + 2; ++i) {
    const F excess = along.excess(t, iso);
    const Mask<F> inside = excess >= 0.0F;
    before = select(inside, before, t);
    excess_before = select(inside, excess_before, excess);
    after = select(inside, t, after);
    excess_after = select(inside, excess, excess_after);
    t = mix(before, after,
            i + 1 < halvings ? F(0.5F) : saturate(excess_before / min(excess_before - excess_after, F(-1e-30F))));
  }
  return t;
}

/// Where the trilinear value first reaches `iso`. A ray that enters the bounds in matter hits there.
/// One that enters a slab in matter must come out of it first.
template <class F, class AnyField>
BURIN_FN Hit<F> first_hit(const RaySetup<AnyField>& setup, const Ray<F>& ray, float iso, float start = 0) {
  const Span<F> whole = setup.field.clip(ray);
  const F per_depth = 1.0F / setup.camera.depth_along(ray, F(1.0F));
  const Span<F> span{max(whole.enter, setup.slab.x * per_depth), min(whole.leave, setup.slab.y * per_depth)};
  const auto along = setup.field.along(ray);
  Mask<F> found(false);
  Mask<F> buried = span.enter > whole.enter;
  if (any_lane(buried)) buried = buried && along.excess(span.enter, iso) >= 0.0F;
  int next_batch = -1;
  F before = 0.0F;
  F after = 0.0F;
  F excess = 0.0F;
  march(setup, ray, span, start, [&](const Batch<F>& batch) {
    F values[batch_size];
    along.sample(batch, values);
    if (batch.k > next_batch) buried = buried && batch.first >= batch.k;  // What was skipped was empty.
    next_batch = batch.k + batch_size;
    if (!any_lane(buried || (batch.live && max(max(values[0], values[1]), max(values[2], values[3])) >= iso)))
      return found;
    for (int i = 0; i < batch_size; ++i) {
      buried = buried && (!batch.due(i) || values[i] >= iso);
      const Mask<F> inside = batch.due(i) && !found && !buried && values[i] >= iso;
      before = select(inside, batch.t(i - 1), before);
      after = select(inside, batch.t(i), after);
      excess = select(inside, values[i] - iso, excess);
      found = found || inside;
    }
    return found;
  });
  if (!any_lane(found)) return {found, after};
  if constexpr (AnyField::has_edges) excess = along.excess(after, iso);  // Edges put kinks in the crossing.
  return {found, refine_hit(along, iso, AnyField::has_edges ? 3 : 1, before, after, excess)};
}

/// The unit normal at a hit, facing the ray's origin.
template <class F, class AnyField>
BURIN_FN Vec3<F> hit_normal(const RaySetup<AnyField>& setup, const Ray<F>& ray, F t) {
  const Vec3<F> world = ray(t);
  const Cap<F> cap = setup.field.cap(world);
  const Vec3<F> normal = select(cap.present, cap.normal, -normalize(setup.lit.gradient(world)));
  // On a silhouette the smooth normal can lean away from the eye, and in flat matter there is none.
  return normalize(normal - ray.direction * max(dot(normal, ray.direction) + 0.01F, F(0.0F)));
}

/// The planes that a ray cast leaves.
struct SurfaceImages {
  Planes depth;   ///< In millimetres, or no_depth.
  Planes normal;  ///< Three planes, in view space.
  Planes tone;    ///< The direct light, from 0 to 1. It is the plane after the normal's.
};

template <class AnyField>
struct CastSurface {
  static constexpr const char* name = "cast_surface";
  static constexpr int resident_blocks = AnyField::has_edges ? 2 : 5;
  RaySetup<AnyField> setup;
  float iso;
  Float3 light;  ///< Toward the light, in view space.
  SurfaceImages out;

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const Hit<F> hit = first_hit(setup, ray, iso, setup.head_start.of(tile));
    Vec3<F> normal;
    if (any_lane(hit.found)) {
      normal = select(hit.found, setup.camera.to_view * hit_normal(setup, ray, hit.t), normal);
    }
    out.depth.store(tile, select(hit.found, setup.camera.depth_along(ray, hit.t), F(no_depth)));
    out.normal.store3(tile, normal);
    out.tone.store(tile, select(hit.found, direct_light(normal, light), F(1.0F)));
  }
};

}  // namespace burin
