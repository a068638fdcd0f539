// The first hit on an isosurface, and the G-buffer that every surface style and drawing starts from (Gerl, "Volume
// Hatching for Illustrative Visualization", section 3.1.1).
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
BURIN_FN F refine_hit(const Along& along, float iso, int halvings, F before, F after, F level_after) {
  F level_before = along.level_set(before, iso);
  F t = 0.5F * (before + after);
  for (int i = 0; i < halvings + 2; ++i) {
    const F level_set = along.level_set(t, iso);
    const Mask<F> inside = level_set >= 0.0F;
    before = select(inside, before, t);
    level_before = select(inside, level_before, level_set);
    after = select(inside, t, after);
    level_after = select(inside, level_set, level_after);
    t = mix(before, after,
            i + 1 < halvings ? F(0.5F) : saturate(level_before / min(level_before - level_after, F(-1e-30F))));
  }
  return t;
}

/// Where the trilinear value first reaches `iso`. A ray that enters the bounds in material hits there.
/// One that enters a slab in material must come out of it first.
template <class F, class AnyField>
BURIN_FN Hit<F> first_hit(const RaySetup<AnyField>& setup, const Ray<F>& ray, float iso, float start = 0) {
  const Span<F> whole = setup.field.clip(ray);
  const F per_depth = 1.0F / setup.camera.depth_along(ray, F(1.0F));
  const Span<F> span{max(whole.enter, setup.slab.x * per_depth), min(whole.leave, setup.slab.y * per_depth)};
  const auto along = setup.field.along(ray);
  Mask<F> found(false);
  Mask<F> buried = span.enter > whole.enter;
  if (any_lane(buried)) buried = buried && along.level_set(span.enter, iso) >= 0.0F;
  int next_batch = -1;
  F before = 0.0F;
  F after = 0.0F;
  F level_set = 0.0F;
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
      level_set = select(inside, values[i] - iso, level_set);
      found = found || inside;
    }
    return found;
  });
  if (!any_lane(found)) return {found, after};
  if constexpr (AnyField::has_edges) level_set = along.level_set(after, iso);  // Edges put kinks in the crossing.
  return {found, refine_hit(along, iso, AnyField::has_edges ? 3 : 1, before, after, level_set)};
}

/// The unit normal at a hit, facing the ray's origin.
template <class F, class AnyField>
BURIN_FN Vec3<F> hit_normal(const RaySetup<AnyField>& setup, const Ray<F>& ray, F t) {
  const Vec3<F> world = ray(t);
  const Cap<F> cap = setup.field.cap(world);
  const Vec3<F> normal = select(cap.present, cap.normal, -normalize(setup.lit.gradient(world)));
  // On a silhouette the smooth normal can lean away from the eye, and in flat material there is none.
  return normalize(normal - ray.direction * max(dot(normal, ray.direction) + 0.01F, F(0.0F)));
}

/// The planes that a ray cast writes.
struct GBuffer {
  PlanarImage depth;   ///< In millimetres, or no_depth.
  PlanarImage normal;  ///< Three planes, in view space.
  PlanarImage tone;    ///< The direct light, from 0 to 1. It is the plane after the normal's.
};

template <class AnyField>
struct CastSurface {
  static constexpr const char* name = "cast_surface";
  static constexpr int resident_blocks = AnyField::has_edges ? 2 : 5;
  RaySetup<AnyField> setup;
  float iso;
  Float3 light;  ///< Toward the light, in view space.
  GBuffer out;

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const Ray<F> ray = setup.camera.ray(tile.centre());
    const Hit<F> hit = first_hit(setup, ray, iso, setup.ray_start.of(tile));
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
