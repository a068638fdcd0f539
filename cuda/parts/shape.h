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
//
// A thick part starts with a wide Gaussian. Narrower ones then add only what stands out from the voxels' noise.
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

  /// Rows are short, so many packets reach past an end, and a gather is slow. They load what lies beyond, and replace
  /// it. So `from` must have another plane before it and after it.
  template <class F>
  [[nodiscard]] BURIN_FN F beside(Row<F> row, int offset) const {
    const float* line = &from(0, row.y);
    const int last = grid.size.x - 1;
    if constexpr (Lanes<F>::count == 1) return line[clamp(row.x + offset, 0, last)];
    const F values = load_lanes<F>(line + row.x + offset);
    const Int<F> x = row.column() + offset;
    return offset < 0 ? select(x < 0, F(line[0]), values) : select(x < last, values, F(line[last]));
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const float* own = &from(row.x, row.y);
    F sum = load_lanes<F>(own) * weight[0];
    if (axis == 0) {
      for (int i = 1; i <= radius; ++i) sum += (beside(row, -i * step) + beside(row, i * step)) * weight[i];
    } else {
      // Whole packets are loaded, since padding lanes only reach padding lanes.
      const int before = grid.position(row.y, axis);
      const int after = (axis == 1 ? grid.size.y : grid.size.z) - 1 - before;
      const int stride = grid.rows_per_step(axis) * from.stride;
      for (int i = 1; i <= radius; ++i) {
        sum +=
            (load_lanes<F>(own - min(i * step, before) * stride) + load_lanes<F>(own + min(i * step, after) * stride)) *
            weight[i];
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
  float dead_zone;  ///< So much of the correction is taken for the noise of the voxels, and is left out.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    constexpr float boost = 1.7F;  // Longer steps for cells far on the wrong side. Past 2 they would diverge.
    const auto own = [&](const PlanarImage& plane) { return load_lanes<F>(&plane(row.x, row.y)); };
    const F f = own(level_set) + (own(correction) - clamp(own(correction), -dead_zone, dead_zone));
    const F error = own(target) - saturate(0.5F + steepness * f);
    level_set.store(row, f);
    residual.store(row, error * gain + select(error * f < 0.0F, clamp(error, -1.0F, 1.0F) * abs(f) * boost, F(0.0F)));
  }
};

/// Resamples one axis with a Catmull-Rom spline, from the cells' centres to `factor` samples for each cell. The first
/// and the last sample lie on the grid's outer faces, so a part that reaches the end of the scan is cut off just there.
struct UpsampleShape {
  static constexpr const char* name = "upsample_shape";
  SliceStack coarse, fine;
  PlanarImage from, to;
  int axis;
  int factor;  ///< 1 for the axis 0.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const float place = axis == 0 ? 0.5F : to_float(fine.position(row.y, axis)) / to_float(factor) + 0.5F;
    const int next = to_int(place);
    const auto tap = [&](int i) {
      if (axis == 0) return from.load(row, i - 1);
      const int own = clamp(next - 1 + i, 0, (axis == 1 ? coarse.size.y : coarse.size.z) - 1);
      return from.load(Row<F>{
          {row.x, own * coarse.rows_per_step(axis) + fine.position(row.y, 3 - axis) * coarse.rows_per_step(3 - axis)}});
    };
    const float t = place - to_float(next);
    const float s = 1 - t;
    to.store(row, tap(-1) * (-0.5F * t * s * s) + tap(0) * (1 + t * t * (1.5F * t - 2.5F)) +
                      tap(1) * (1 + s * s * (1.5F * s - 2.5F)) + tap(2) * (-0.5F * s * t * t));
  }
};

}  // namespace burin
