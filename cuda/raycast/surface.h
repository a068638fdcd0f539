// The first hit on an isosurface, and the G-buffer that every surface style and drawing starts from (Gerl, "Volume
// Hatching for Illustrative Visualization", section 3.1.1).
#pragma once

#include "cuda/field/body.h"
#include "cuda/raycast/footprints.h"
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

/// Where a cut face meets the surface at a sharp angle, the lip is thinner than a step. Samples would catch it in
/// bands, like the teeth of a saw. So this looks at the face itself, wherever a ray passes through one.
template <class F>
struct LipSearch {
  Mask<F> was_gone{false};  ///< The sample before the batch was in a cut, or outside the scan.
  F before = 0.0F;          ///< The sample before the lip.

  /// The first lip before any sample of the batch that reaches `iso`. `follows` says that no sample was skipped.
  BURIN_FN Hit<F> find(const WarpedAlong<F>& along, float iso, const Batch<F>& batch, const F (&values)[batch_size],
                       Mask<F> searching, bool follows) {
    if (!follows) was_gone = along.at(batch.t(-1)).inside < 0.0F;
    Mask<F> crosses(false);
    F kept = 0.0F;
    F gone = 0.0F;
    for (int i = 0; i < batch_size; ++i) {
      const Mask<F> is_gone = values[i] <= no_value;
      searching = searching && !(batch.due(i) && values[i] >= iso);
      const Mask<F> changes = (is_gone && !was_gone) || (!is_gone && was_gone);
      const Mask<F> here = searching && !crosses && batch.due(i) && changes && batch.t(i) > batch.t(i - 1);
      before = select(here, batch.t(i - 1), before);
      kept = select(here, select(is_gone, batch.t(i - 1), batch.t(i)), kept);
      gone = select(here, select(is_gone, batch.t(i), batch.t(i - 1)), gone);
      crosses = crosses || here;
      was_gone = is_gone;
    }
    if (!any_lane(crosses)) return {crosses, kept};
    constexpr int halvings = 5;
    F value = no_value;
    for (int i = 0; i < halvings; ++i) {
      const F t = 0.5F * (kept + gone);
      const WarpedSample<F> here = along.at(t);
      kept = select(here.inside >= 0.0F, t, kept);
      value = select(here.inside >= 0.0F, here.value, value);
      gone = select(here.inside >= 0.0F, gone, t);
    }
    return {crosses && value >= iso, kept};
  }
};

/// Where the trilinear value first reaches `iso`. A ray that enters the bounds in material hits there.
/// One that enters a slab in material must come out of it first.
template <class AnyField, class F>
BURIN_FN Hit<F> first_hit(const Body& body, const Ray<F>& ray, const Span<F>& limits, float start) {
  const auto& field = field_as<AnyField>(body.field);
  const float iso = body.iso;
  const Span<F> whole = field.clip(ray);
  const Span<F> span{max(whole.enter, limits.enter), min(whole.leave, limits.leave)};
  if (!any_lane(span.enter <= span.leave)) return {Mask<F>(false), 0.0F};
  const auto along = field.along(ray);
  Mask<F> found(false);
  Mask<F> buried = span.enter > whole.enter;
  if (any_lane(buried)) buried = buried && along.level_set(span.enter, iso) >= 0.0F;
  int next_batch = -1;
  F before = 0.0F;
  F after = 0.0F;
  F level_set = 0.0F;
  [[maybe_unused]] LipSearch<F> lips;
  march(field, body.block_distance, body.step_mm, ray, span, start, [&](const Batch<F>& batch) {
    F values[batch_size];
    along.sample(batch, values);
    if (batch.k > next_batch) buried = buried && batch.first >= batch.k;  // What was skipped was empty.
    if constexpr (AnyField::is_warped) {
      if (field.has_cuts) {
        const bool follows = batch.k == next_batch && field.refinement == 0;
        const Hit<F> lip = lips.find(along, iso, batch, values, !found && !buried, follows);
        before = select(lip.found, lips.before, before);
        after = select(lip.found, lip.t, after);
        found = found || lip.found;
      }
    }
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
  if constexpr (AnyField::is_warped) level_set = along.level_set(after, iso);  // Edges put kinks in the crossing.
  return {found, refine_hit(along, iso, AnyField::is_warped ? 3 : 1, before, after, level_set)};
}

/// The unit normal at a hit, facing the ray's origin.
template <class AnyField, class F>
BURIN_FN Vec3<F> hit_normal(const Body& body, const Ray<F>& ray, F t) {
  const Vec3<F> world = ray(t);
  const Cap<F> cap = field_as<AnyField>(body.field).cap(world);
  const Vec3<F> normal = select(cap.present, cap.normal, -normalize(field_as<AnyField>(body.lit).gradient(world)));
  // On a silhouette the smooth normal can lean away from the eye, and in flat material there is none.
  return normalize(normal - ray.direction * max(dot(normal, ray.direction) + 0.01F, F(0.0F)));
}

/// The planes that a ray cast writes.
struct GBuffer {
  PlanarImage depth;   ///< In millimetres, or no_depth.
  PlanarImage normal;  ///< Three planes, in view space.
  PlanarImage tone;    ///< The direct light, from 0 to 1. It is the plane after the normal's.
  PlanarImage body;    ///< The index of the body that was hit. It is absent if there is only one.

  template <class F>
  [[nodiscard]] BURIN_FN Int<F> body_at(Int<F> x, Int<F> y) const {
    return body.data == nullptr ? Int<F>(0) : to_int(body.at(x, y));
  }

  template <class F>
  BURIN_FN void store(Tile<F> tile, F own_depth, const Vec3<F>& own_normal, F own_tone, Int<F> own_body) const {
    depth.store(tile, own_depth);
    normal.store3(tile, own_normal);
    tone.store(tile, own_tone);
    if (body.data != nullptr) body.store(tile, to_float(own_body));
  }
};

/// For each square of the picture, the bodies whose bounding boxes reach it, the nearest first.
struct BodyBins {
  static constexpr int side = 32;  ///< In pixels. A tile lies within one bin.
  struct Entry {
    int body;
    float min_depth;
  };
  const int* starts = nullptr;  ///< Where each bin's entries start, and the last one's end. Null for a single body.
  const Entry* entries = nullptr;
  int across = 0;
  Footprints footprints;

  /// The entries of a tile's bin.
  [[nodiscard]] BURIN_FN Int2 range(int x, int y) const {
    const int bin = y / side * across + x / side;
    return starts == nullptr ? Int2{0, 1} : Int2{starts[bin], starts[bin + 1]};
  }
  [[nodiscard]] BURIN_FN Entry entry(int index) const { return starts == nullptr ? Entry{0, 0} : entries[index]; }

  /// The entry whose footprint is the nearest at a tile, or -1 if none is known to be there.
  [[nodiscard]] BURIN_FN int likeliest(int x, int y) const {
    int best = -1;
    float best_depth = no_depth;
    const Int2 own = range(x, y);
    for (int i = own.x; footprints.of_bodies != nullptr && i < own.y && entries[i].min_depth < best_depth; ++i) {
      const float depth = footprints.nearest(entries[i].body, x, y);
      best = depth < best_depth ? i : best;
      best_depth = min(depth, best_depth);
    }
    return best;
  }
};

/// The nearest hit on any of several bodies.
template <class AnyField>
struct CastSurface {
  static constexpr const char* name = "cast_surface";
  static constexpr int resident_blocks = 3;
  const Body* bodies;
  BodyBins bins;
  Projection camera;
  RayStart ray_start;
  Float2 slab;           ///< Surfaces are sought between these depths.
  PlanarImage occluder;  ///< The depths of opaque surfaces, or none.
  float tolerance_mm;    ///< Hits this close are at one depth, as the cut faces of nested bodies are.
  Float3 light;          ///< Toward the light, in view space.
  GBuffer out;
  RayShare share;

  template <class F>
  BURIN_FN void operator()(Tile<F> tile) const {
    const SpacedTile<F> pixels = share.lattice.pixels(tile);
    if (!share.has(pixels)) return;
    if (!is_surface(ray_start.of(pixels))) return out.store(tile, F(no_depth), Vec3<F>{}, F(1.0F), Int<F>(-1));
    const Ray<F> ray = camera.ray(pixels.centre());
    const F per_depth = 1.0F / camera.depth_along(ray, F(1.0F));
    Span<F> limits{slab.x * per_depth, slab.y * per_depth};
    if (occluder.data != nullptr)
      limits.leave = min(limits.leave, occluder.at(pixels.column(), pixels.row()) * per_depth + tolerance_mm);

    const Int2 range = bins.range(pixels.x, pixels.y);
    F t = no_depth;
    F hidden_from = no_depth;
    Int<F> nearest = -1;
    // The likeliest body is marched first, since its hit spares most others. But it is judged in its turn, so that the
    // result is the same without footprints.
    const int likeliest = bins.likeliest(pixels.x, pixels.y);
    F likeliest_t = no_depth;
    for (int i = likeliest < 0 ? range.x : range.x - 1; i < range.y; ++i) {
      const BodyBins::Entry entry = bins.entry(i < range.x ? likeliest : i);
      if (i >= range.x && !any_lane(entry.min_depth * per_depth < min(limits.leave, hidden_from))) break;
      Hit<F> hit{is_surface(likeliest_t), likeliest_t};
      if (i < range.x || i != likeliest) {
        const F enter = bins.footprints.nearest(entry.body, pixels.x, pixels.y) * per_depth;
        if (!any_lane(enter < min(min(limits.leave, hidden_from), F(0.5F * no_depth)))) continue;
        // It ends on a sample, so that no sample before it moves.
        const Body& body = bodies[entry.body];
        const F last = to_float(to_int(min(hidden_from * (1 / body.step_mm), F(5e8F))) + 1) * body.step_mm;
        const float start = 0.0625F * to_float(min_lane(to_int(min(enter, F(1e8F)) * 16.0F)));
        hit = first_hit<AnyField>(body, ray, {limits.enter, min(limits.leave, last)}, max(start, ray_start.of(pixels)));
      }
      if (i < range.x) {
        likeliest_t = select(hit.found, hit.t, likeliest_t);
        hidden_from = likeliest_t + 4 * tolerance_mm;
        continue;
      }
      // Of two bodies at one depth, the later in the array shows.
      const Mask<F> wins = hit.found && hit.t < t + select(nearest < entry.body, F(tolerance_mm), F(-tolerance_mm));
      t = select(wins, hit.t, t);
      nearest = select(wins, Int<F>(entry.body), nearest);
      hidden_from = min(hidden_from, t + 4 * tolerance_mm);
    }

    const Mask<F> found = nearest >= 0;
    Vec3<F> normal;
    for_each_body(nearest, found, [&](int index, Mask<F> lanes) {
      normal =
          select(lanes, camera.to_view * hit_normal<AnyField>(bodies[index], ray, select(lanes, t, F(0.0F))), normal);
    });
    out.store(tile, select(found, camera.depth_along(ray, t), F(no_depth)), normal,
              select(found, direct_light(normal, light), F(1.0F)), nearest);
  }
};

}  // namespace burin
