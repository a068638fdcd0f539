#pragma once

#include <type_traits>

#include "cuda/field/warped_field.h"

namespace burin {

/// Something with a surface: an isosurface of a scan, or a part's own field. Kernels take an array of them.
struct Body {
  WarpedField field;
  WarpedField lit;     ///< Whose gradient shades: the same, or the blurred copy.
  WarpedField coarse;  ///< The blurred copy, for curvature. It is set only if a pass needs it.
  const int* block_distance = nullptr;
  float iso = 0;
  float step_mm = 1;
  bool closed = false;  ///< It lies wholly within its grid, as a part does.
};

/// Plain kernels see only the source, which is right if there is no warp or cut.
template <class AnyField>
BURIN_FN const AnyField& field_as(const WarpedField& field) {
  if constexpr (AnyField::is_warped) {
    return field;  // NOLINT(bugprone-return-const-ref-from-parameter): it is a cast.
  } else {
    return field.source;
  }
}

/// Calls `visit(index, lanes)` once for each body that the `live` lanes have.
template <class I, class M, class Visit>
BURIN_FN void for_each_body(I indices, M live, const Visit& visit) {
  if constexpr (std::is_same_v<M, bool>) {  // A GPU's compiler would keep the loop, and spill registers.
    if (live) visit(indices, live);
  } else {
    while (any_lane(live)) {
      const int index = min_lane(select(live, indices, I(1 << 30)));
      const M lanes = live && indices == index;
      visit(index, lanes);
      live = live && !lanes;
    }
  }
}

}  // namespace burin
