// A downsampled, Gaussian-filtered copy of a volume. Hatching takes its curvature from it, since second derivatives of
// the scan itself are noisy. See Gerl, "Volume Hatching for Illustrative Visualization", section 3.3.
#pragma once

#include "cuda/field/field.h"

namespace burin {

/// Resamples a field on another grid. Halfway between voxel centres, that averages them.
struct Resample {
  static constexpr const char* name = "resample";
  Field field;
  Affine<float> to_world;
  Int3 first, size;  ///< The part of that grid.
  float* values;

  BURIN_FN void operator()(Int3 cell) const {
    values[cell_index(size, cell)] = field.value(to_world(vec_cast<float>(first + cell)));
  }
};

/// A Gaussian along one axis of a grid.
struct BlurVoxels {
  static constexpr const char* name = "blur_voxels";
  static constexpr int radius = 3;
  const float* from;
  float* to;
  Int3 size;
  Int3 along;                ///< A unit step on the axis.
  float weight[radius + 1];  ///< By distance; they sum to 1 over both sides.
  Int3 first;                ///< The launch's first cell.
  Int3 to_size, to_first;    ///< The grid that is written, and that cell's place in it.

  BURIN_FN void operator()(Int3 item) const {
    const Int3 cell = first + item;
    const int here = dot(cell, along);
    const int last = dot(size, along) - 1;
    const std::int64_t stride = cell_index(size, along);
    const std::int64_t index = cell_index(size, cell);
    float sum = weight[0] * from[index];
    BURIN_UNROLL
    for (int i = 1; i <= radius; ++i) {
      sum += weight[i] * (from[index - min(i, here) * stride] + from[index + min(i, last - here) * stride]);
    }
    to[cell_index(to_size, to_first + item)] = sum;
  }
};

}  // namespace burin
