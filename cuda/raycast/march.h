// Traversal, apart from shading.
//
// Sample k of a ray lies at t = k · step, held within the ray's span so that the first and last lie on
// the bounds. Skipping leaves out only samples that show nothing and moves none, so it changes no
// pixel, and a lane's result does not depend on the other lanes of its packet.
#pragma once

#include "cuda/field/blocks.h"
#include "cuda/raycast/projection.h"

namespace burin {

/// What every ray-casting kernel needs.
struct RaySetup {
  Field field;
  Projection camera;
  float step_mm = 1;
  const int* block_distance = nullptr;  ///< See blocks.h. Null turns skipping off.
};

/// Marches a packet of rays in step.
///
/// `clear_until(t)` returns, for each lane, a t before which nothing shows; at most t if something may.
/// `visit(k, t, due)` takes sample k in the lanes that are due, and returns the lanes that are finished.
template <class F, class ClearUntil, class Visit>
BURIN_FN void march(const Span<F>& span, float step_mm, const ClearUntil& clear_until, const Visit& visit) {
  constexpr int never = 1 << 30;
  constexpr int samples_between_looks = 4;
  const auto sample_before = [&](F t) { return to_int(clamp(t * (1.0F / step_mm), 0.0F, 0.5F * to_float(never))); };
  const Int<F> first = sample_before(span.enter);
  const Int<F> last = sample_before(span.leave) + 1;

  Mask<F> live = span.enter <= span.leave;
  int k = least_lane(select(live, first, Int<F>(never)));
  for (int next_look = k; any_lane(live); live = live && last >= k) {
    const F t = clamp(F(to_float(k) * step_mm), span.enter, span.leave);
    if (k >= next_look) {
      // Stop a twentieth of a step short, against rounding.
      const F clear = clear_until(t) - 0.05F * step_mm;
      const Int<F> needed = select(first > k, first, select(clear > t, sample_before(clear) + 1, Int<F>(k)));
      const int leap = least_lane(select(live, needed, Int<F>(never)));
      if (leap > k) {
        k = leap;
        continue;
      }
      next_look = k + samples_between_looks;
    }
    const Mask<F> finished = visit(k, t, live && first <= k);
    live = live && !finished;
    ++k;
  }
}

/// Marches, leaping over the blocks that the distance map says are empty.
template <class F, class Visit>
BURIN_FN void march(const RaySetup& setup, const Ray<F>& ray, const Span<F>& span, const Visit& visit) {
  const BlockWalk<F> walk(setup.field, ray);
  const auto clear_until = [&](F t) {
    if (setup.block_distance == nullptr) return t;
    const Vec3<Int<F>> block = walk.block_at(t);
    const Int<F> distance = gather(setup.block_distance, walk.index(block));
    return select(distance > 0, walk.leave(block, distance), t);
  };
  march(span, setup.step_mm, clear_until, visit);
}

}  // namespace burin
