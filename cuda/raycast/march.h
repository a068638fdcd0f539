// Ray traversal with empty-space skipping and early ray termination (Levoy, "Efficient Ray Tracing of Volume Data").
//
// Sample k of a ray lies at t = k · step, held within the ray's span so that the first and last lie on
// the bounds. Skipping leaves out only samples that show nothing and moves none, so it changes no
// pixel, and a lane's result does not depend on the other lanes of its packet.
#pragma once

#include "cuda/field/minmax_grid.h"
#include "cuda/field/warp_cache.h"
#include "cuda/raycast/projection.h"
#include "cuda/runtime/image_view.h"

namespace burin {

/// Depth images between which a volume is sampled. Either may be absent.
struct DepthLimits {
  PlanarImage threshold;  ///< The noise threshold: nothing shows in front of where a ray first reaches it.
  PlanarImage occluder;   ///< Opaque surfaces.

  template <class F, class AnyTile>
  [[nodiscard]] BURIN_FN F start(const Projection& camera, const Ray<F>& ray, AnyTile tile) const {
    return threshold.data == nullptr ? F(0.0F)
                                     : threshold.at(tile.column(), tile.row()) / camera.depth_along(ray, F(1.0F));
  }
  template <class F, class AnyTile>
  [[nodiscard]] BURIN_FN F end(const Projection& camera, const Ray<F>& ray, AnyTile tile) const {
    return occluder.data == nullptr ? F(1e30F)
                                    : occluder.at(tile.column(), tile.row()) / camera.depth_along(ray, F(1.0F));
  }
};

/// For each square beam of rays, a t before which nothing shows, or no_depth. See beam_prepass.h.
struct RayStart {
  int log2_side = 2;  ///< A tile lies within one beam: so those for a lattice are twice as wide.
  PlanarImage clear;  ///< It may be absent.

  [[nodiscard]] BURIN_FN int side() const { return 1 << log2_side; }

  template <class AnyTile>
  [[nodiscard]] BURIN_FN float of(AnyTile tile) const {
    return clear.data == nullptr ? 0 : clear(tile.x >> log2_side, tile.y >> log2_side);
  }
};

/// A tile of pixels that lie `spacing` apart.
template <class F>
struct SpacedTile {
  int x, y, spacing;

  [[nodiscard]] BURIN_FN Int<F> column() const { return Tile<F>{}.column() * spacing + x; }
  [[nodiscard]] BURIN_FN Int<F> row() const { return Tile<F>{}.row() * spacing + y; }
  [[nodiscard]] BURIN_FN Vec2<F> centre() const { return {to_float(column()) + 0.5F, to_float(row()) + 0.5F}; }
};

/// The two steps of an adaptive cast: see lattice.h. By default a launch casts every pixel.
struct RayLattice {
  int spacing = 1;       ///< Between the pixels of the picture that are cast. They are stored side by side.
  ImageView<int> rough;  ///< If present, a square of 4×4 pixels is cast only if one of its four cells is 1.

  template <class F>
  [[nodiscard]] BURIN_FN SpacedTile<F> pixels(Tile<F> tile) const {
    return {tile.x * spacing, tile.y * spacing, spacing};
  }

  [[nodiscard]] BURIN_FN bool has(int x, int y) const {
    if (rough.data == nullptr) return true;
    const int* cells = &rough(x / 4 * 2, y / 4 * 2);
    // The cells at the picture's edges are rough, and what lies beyond them is not set.
    return cells[0] != 0 || (cells[1] | cells[rough.stride] | cells[rough.stride + 1]) != 0;
  }
};

/// The pixels that a launch casts. Two launches share the picture of an edited volume: see raycast/edited_region.h.
struct RayShare {
  static constexpr int side = 8;  ///< Of a bin, in pixels. A tile lies within one.
  ImageView<int> bins;            ///< 1 where a ray may meet an edit. If it is absent, the launch casts all pixels.
  int edited = 0;                 ///< The bins that it takes.
  RayLattice lattice;

  template <class AnyTile>
  [[nodiscard]] BURIN_FN bool has(AnyTile tile) const {
    return lattice.has(tile.x, tile.y) && (bins.data == nullptr || bins(tile.x / side, tile.y / side) == edited);
  }
};

/// What every ray-casting kernel needs.
template <class AnyField>
struct RaySetup {
  AnyField field;
  AnyField lit;  ///< Whose gradient shades: the same, or its blurred copy.
  Projection camera;
  float step_mm = 1;
  const int* block_distance = nullptr;  ///< See minmax_grid.h. Null turns skipping off.
  RayShare share;
  RayStart ray_start;
  DepthLimits limits;
  WarpCache cache;

  template <class F, class AnyTile>
  [[nodiscard]] BURIN_FN auto along(const Ray<F>& ray, AnyTile tile) const {
    auto values = field.along(ray);
    if constexpr (AnyField::is_warped) {
      values.cache = cache.present() ? &cache : nullptr;
      values.place = cache.place(Float2{to_float(tile.x) + 0.5F, to_float(tile.y) + 0.5F}, tile.centre());
    }
    return values;
  }

  template <class F, class AnyTile>
  [[nodiscard]] BURIN_FN Span<F> limited(const Span<F>& span, const Ray<F>& ray, AnyTile tile) const {
    return {max(span.enter, limits.start(camera, ray, tile)), min(span.leave, limits.end(camera, ray, tile))};
  }
};

/// Samples are taken four at a time, so that their fetches overlap.
inline constexpr int batch_size = 4;

/// Samples k to k + 3 of a packet of rays. k is a multiple of 4.
template <class F>
struct Batch {
  Span<F> span;
  Mask<F> live;
  Int<F> first, last;  ///< Each ray's samples.
  float step_mm;
  int k = 0;

  /// In a selection volume each step up to a sample is halved `halvings` times, and a batch becomes several parts.
  int halvings = 0, part = 0;

  /// Sample -1 is the one before the batch.
  [[nodiscard]] BURIN_FN float unclamped_t(int i) const {
    if (halvings == 0) return to_float(k + i) * step_mm;
    return (to_float(k - 1) + to_float(part * batch_size + i + 1) / to_float(1 << halvings)) * step_mm;
  }
  [[nodiscard]] BURIN_FN F t(int i) const { return clamp(F(unclamped_t(i)), span.enter, span.leave); }
  [[nodiscard]] BURIN_FN Mask<F> due(int i) const {
    const int sample = k + ((part * batch_size + i) >> halvings);
    return live && first <= sample && last >= sample;
  }
};

/// Visits a batch whole for the lanes that are not `fine`, and in parts for the others.
template <class F, class Visit>
BURIN_FN Mask<F> visit_in_parts(const Batch<F>& batch, Mask<F> fine, int halvings, const Visit& visit) {
  if (!any_lane(fine)) return visit(batch);
  Mask<F> finished(false);
  for (int part = -1; part < 1 << halvings; ++part) {
    Batch<F> own = batch;
    own.live = batch.live && !finished && (part < 0 ? !fine : fine);
    own.halvings = part < 0 ? 0 : halvings;
    own.part = max(part, 0);
    if (!any_lane(own.live)) continue;
    const Mask<F> ended = visit(own);
    finished = finished || (ended && own.live);
  }
  return finished;
}

/// A single ray leaves the parts to march(), which calls again for each. A loop here would make a GPU spill registers.
template <class Visit>
BURIN_FN bool visit_in_parts(Batch<float>& batch, bool fine, int halvings, const Visit& visit) {
  if (batch.part == 0 && fine) batch.halvings = halvings;
  return visit(batch);
}

/// Marches a packet of rays in step.
///
/// Nothing shows before the t `start`.
/// `clear_until(t)` returns, for each lane, a t before which nothing shows; at most t if something may.
/// `visit(batch)` takes the samples that are due, and returns the lanes that are finished.
template <class F, class ClearUntil, class Visit>
BURIN_FN void march(const Span<F>& span, float step_mm, float start, const ClearUntil& clear_until,
                    const Visit& visit) {
  constexpr int never = 1 << 30;
  const auto sample_before = [&](F t) { return to_int(clamp(t * (1.0F / step_mm), 0.0F, 0.5F * to_float(never))); };
  Batch<F> batch{span, span.enter <= span.leave, sample_before(span.enter), sample_before(span.leave) + 1, step_mm};
  int k = max(min_lane(select(batch.live, batch.first, Int<F>(never))), min_lane(sample_before(F(start))));
  batch.live = batch.live && batch.last >= k;
  int next_check = start > 0 ? k + 2 * batch_size + 1 : 0;  // The prepass usually ends just before a hit.
  for (int backoff = 0; any_lane(batch.live); batch.live = batch.live && batch.last >= k) {
    if (k >= next_check) {
      const F t = clamp(F(to_float(k) * step_mm), span.enter, span.leave);
      const F clear = clear_until(t) - 0.05F * step_mm;  // A little short, against rounding.
      const Int<F> needed =
          select(batch.first > k, batch.first, select(clear > t, sample_before(clear) + 1, Int<F>(k)));
      const int skip_to = min_lane(select(batch.live, needed, Int<F>(never)));
      if (skip_to > k) {
        k = skip_to;
        backoff = 0;
        continue;
      }
      backoff = min(backoff + batch_size + 1, 6 * batch_size);  // Deep in the material, a check seldom finds a skip.
      next_check = k + backoff;
    }
    batch.k = k - k % batch_size;
    const Mask<F> finished = visit(batch);
    batch.live = batch.live && !finished;
    if (++batch.part < 1 << batch.halvings) continue;
    batch.part = batch.halvings = 0;
    k = batch.k + batch_size;
  }
}

/// Marches, skipping over the blocks that the distance map says are empty.
template <class F, class AnyField, class Visit>
BURIN_FN void march(const AnyField& field, const int* block_distance, float step_mm, const Ray<F>& ray,
                    const Span<F>& span, float start, const Visit& visit) {
  const BlockWalk<F> walk(field.grid(), ray);
  const auto clear_until = [&](F t) { return block_distance == nullptr ? t : walk.clear_until(block_distance, t); };
  if constexpr (AnyField::is_warped) {
    // The finer samples lie before the one that they replace, so the check starts there too.
    const float back = field.refinement > 0 ? step_mm : 0;
    march(
        span, step_mm, start, [&](F t) { return clear_until(t - back); },
        [&](Batch<F>& batch) {
          return visit_in_parts(batch, field.near_selection(ray(batch.t(1)), 3 * step_mm), field.refinement, visit);
        });
  } else {
    march(span, step_mm, start, clear_until, visit);
  }
}

}  // namespace burin
