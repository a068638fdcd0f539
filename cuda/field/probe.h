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

  BURIN_FN void operator()(int index) const {
    const Float3 world = points[index];
    samples[index] = field.contains(world) ? FieldSample{field.value(world), curvature(field.derivatives(world))}
                                           : FieldSample{field.low, {}};
  }
};

}  // namespace burin
