// Points, lines and grids of the deformed volume, after Brunet, Nowak and Gleicher, "Integrating Dynamic
// Deformations into Interactive Volume Visualization", section 4.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/field/warped_field.h"

namespace burin {

struct FieldSample {
  float value;
  Curvature<float> shape;
};

/// The value and the isosurface's shape at each of a list of world points. Outside the field's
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
      samples[index].shape = curvature(field.deformed(world, finest(field.chain.to_source(world).at)));
  }
};

/// A line is a grid of one row, and a slice a grid of one layer.
struct SampleGrid {
  static constexpr const char* name = "sample_grid";
  static constexpr int resident_blocks = 2;
  static constexpr int value = -1, tag = -2;
  static constexpr int paint = -3;  ///< Red, green, blue and opacity as a whole number, with six bits each.
  WarpedField field;
  Affine<float> to_world;
  Int3 size;
  int component;  ///< One of those above, or else that of the way back to the source.
  float* values;

  BURIN_FN void operator()(Int3 cell) const {
    const Float3 world = to_world(vec_cast<float>(cell));
    float& out = values[cell_index(size, cell)];
    if (component == tag || component == paint) {
      const Material<float> own = field.edits != nullptr && field.contains(world)
                                      ? field.edits->material(field.chain.to_source(world).at)
                                      : Material<float>{};
      const auto bits = [](float share) { return to_int(63 * saturate(share) + 0.5F); };
      const Float3& color = own.paint.color;
      out = to_float(component == tag
                         ? own.tag
                         : bits(color.x) | bits(color.y) << 6 | bits(color.z) << 12 | bits(own.paint.alpha) << 18);
    } else {
      out = component == value ? field.value(world) : (field.chain.to_source(world).at - world)[component];
    }
  }
};

}  // namespace burin
