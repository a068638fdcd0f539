// A smooth implicit surface for a label. The aim is that of Lempitsky, "Surface Extraction from Binary Volumes with
// Higher-Order Smoothness": the smoothest function whose sign agrees with the voxels.
//
// Blurring a label removes its steps, and with them all that is thin. So the blurred label is only the first guess
// for the level set f. Each iteration compares the label with the region f > 0, blurs the difference, and adds it:
//
//   f ← f + G ∗ (w · (label − H(f))),   with H a steep step and w a step size.
//
// This is Van Cittert's deconvolution with a threshold in the loop. f stays a sum of Gaussians, and so is smooth. It
// stops changing when the shape has the label's volume in every neighbourhood of the Gaussian's size. So a vessel
// becomes an even tube of the right cross-section, where constraints on single voxels would make beads.
#pragma once

#include "cuda/runtime/image_view.h"

namespace burin {

/// A 3D grid as an image, with its slices one below the other.
struct SliceStack {
  Int3 size;

  [[nodiscard]] BURIN_FN Int2 image_size() const { return {size.x, size.y * size.z}; }
  /// The position along axis 1 or 2 of a row of the image.
  [[nodiscard]] BURIN_FN int position(int row, int axis) const { return axis == 1 ? row % size.y : row / size.y; }
  [[nodiscard]] BURIN_FN int rows_per_step(int axis) const { return axis == 1 ? 1 : size.y; }
};

/// One axis of a Gaussian.
struct BlurShape {
  static constexpr const char* name = "blur_shape";
  static constexpr int max_radius = 8;
  SliceStack grid;
  PlanarImage from, to;
  int axis;
  int step, radius;              ///< Cells between taps, and taps on each side.
  float weight[max_radius + 1];  ///< By distance in taps.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    F sum = from.load(row) * weight[0];
    if (axis == 0) {
      for (int i = 1; i <= radius; ++i) sum += (from.load(row, -i * step) + from.load(row, i * step)) * weight[i];
    } else {
      // Whole packets are loaded, since padding lanes only reach padding lanes.
      const float* own = &from(row.x, row.y);
      const int before = grid.position(row.y, axis);
      const int after = (axis == 1 ? grid.size.y : grid.size.z) - 1 - before;
      const int stride = grid.rows_per_step(axis) * from.stride;
      for (int i = 1; i <= radius; ++i) {
        sum += (load_lanes<F>(own - min(i * step, before) * stride) + load_lanes<F>(own + min(i * step, after) * stride)) * weight[i];
      }
    }
    to.store(row, sum);
  }
};

/// Gives thin structures the min cross-section that the grid can hold in one piece, and sets f to its start.
struct StartShape {
  static constexpr const char* name = "start_shape";
  PlanarImage density;  ///< The label, blurred by one voxel.
  float min_density;
  PlanarImage target, level_set, residual;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F wanted = target.load(row) * clamp(min_density / (density.load(row) + 1e-6F), 1.0F, 4.0F);
    target.store(row, wanted);
    level_set.store(row, F(-0.5F));
    residual.store(row, wanted);
  }
};

/// Adds the blurred residual to f, and computes the next residual.
struct UpdateShape {
  static constexpr const char* name = "update_shape";
  PlanarImage target, level_set;
  PlanarImage correction, residual;  ///< They may be the same.
  float steepness;                   ///< Of H.
  float gain;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    constexpr float boost = 1.7F;  // Longer steps for cells far on the wrong side. Past 2 they would diverge.
    const F f = level_set.load(row) + correction.load(row);
    const F error = target.load(row) - saturate(0.5F + steepness * f);
    level_set.store(row, f);
    residual.store(row, error * gain + select(error * f < 0.0F, clamp(error, -1.0F, 1.0F) * abs(f) * boost, F(0.0F)));
  }
};

/// Interpolates between thick slices with a Catmull-Rom spline, which keeps the slices' own values.
struct UpsampleShape {
  static constexpr const char* name = "upsample_shape";
  SliceStack coarse, fine;
  PlanarImage from, to;
  int axis;  ///< 1 or 2.
  int factor;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const int place = fine.position(row.y, axis);
    const int other = fine.position(row.y, 3 - axis);
    const int last = (axis == 1 ? coarse.size.y : coarse.size.z) - 1;
    const auto tap = [&](int i) {
      const int own = clamp(place / factor + i, 0, last);
      return from.load(Row<F>{{row.x, own * coarse.rows_per_step(axis) + other * coarse.rows_per_step(3 - axis)}});
    };
    const float t = to_float(place % factor) / to_float(factor);
    const float s = 1 - t;
    to.store(row, tap(-1) * (-0.5F * t * s * s) + tap(0) * (1 + t * t * (1.5F * t - 2.5F)) +
                      tap(1) * (1 + s * s * (1.5F * s - 2.5F)) + tap(2) * (-0.5F * s * t * t));
  }
};

}  // namespace burin
