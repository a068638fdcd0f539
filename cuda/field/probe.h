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

  [[nodiscard]] BURIN_FN const Field& finest(const Float3& world) const {
    for (int i = field.refinement > 0 ? field.edits->grid_count - 1 : 0; i > 0; --i) {
      if (field.edits->grids[i].margin(field.chain.trace(world).at) > 1) return field.edits->grids[i].field;
    }
    return field.source;
  }

  BURIN_FN void operator()(int index) const {
    const Float3 world = points[index];
    samples[index] = field.contains(world)
                         ? FieldSample{field.value(world), curvature(field.derivatives(world, finest(world)))}
                         : FieldSample{field.low, {}};
  }
};

}  // namespace burin
