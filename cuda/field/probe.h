#pragma once

#include "cuda/field/curvature.h"
#include "cuda/warp/warped_field.h"

namespace burin {

struct FieldSample {
  float value;
  Curvature<float> shape;
};

/// The value and the level surface's shape at each of a list of world points. Outside the field's
/// bounds the value is the volume's minimum, and there is no shape.
struct ProbeField {
  static constexpr const char* name = "probe_field";
  static constexpr int resident_blocks = 2;
  WarpedField field;
  const Float3* points;
  FieldSample* samples;

  /// Of the finest grid at a point of the source.
  [[nodiscard]] BURIN_OUTLINED Derivatives<float> finest(const Float3& at) const {
    int i = field.refinement > 0 ? field.edits->grid_count - 1 : 0;
    while (i > 0 && field.edits->grids[i].margin(at) <= 1) --i;
    return i > 0 ? field.edits->grids[i].field.derivatives(at) : field.source.derivatives(at);
  }

  BURIN_FN void operator()(int index) const {
    const Float3 world = points[index];
    samples[index] = {field.value(world), {}};
    if (field.contains(world))
      samples[index].shape = curvature(field.deformed(world, finest(field.chain.trace(world).at)));
  }
};

}  // namespace burin
