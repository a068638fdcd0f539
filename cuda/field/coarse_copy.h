// Makes the smaller, blurred copy of a volume from which a drawing takes its curvature.
#pragma once

#include "cuda/field/field.h"

namespace burin {

/// Resamples a field on another grid. Halfway between voxel centres, that averages them.
struct Resample {
  static constexpr const char* name = "resample";
  Field field;
  Affine<float> to_world;
  Int3 size;
  float* values;

  BURIN_FN void operator()(Int3 cell) const {
    values[cell_index(size, cell)] = field.value(to_world(vec_cast<float>(cell)));
  }
};

/// A Gaussian along one axis of a grid.
struct BlurVoxels {
  static constexpr const char* name = "blur_voxels";
  static constexpr int reach = 3;
  const float* from;
  float* to;
  Int3 size;
  Int3 along;               ///< A unit step on the axis.
  float weight[reach + 1];  ///< By distance; they sum to 1 over both sides.

  BURIN_FN void operator()(Int3 cell) const {
    const int here = dot(cell, along);
    const int last = dot(size, along) - 1;
    const std::int64_t stride = cell_index(size, along);
    const std::int64_t index = cell_index(size, cell);
    float sum = weight[0] * from[index];
    BURIN_UNROLL
    for (int i = 1; i <= reach; ++i) {
      sum += weight[i] * (from[index - min(i, here) * stride] + from[index + min(i, last - here) * stride]);
    }
    to[index] = sum;
  }
};

}  // namespace burin
