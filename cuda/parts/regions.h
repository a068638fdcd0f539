// Colours a surface by an atlas. Labels are spread to the voxels near them by a separable distance transform (Saito
// and Toriwaki, "New Algorithms for Euclidean Distance Transformation of an n-Dimensional Digitized Picture with
// Applications"). A mode filter and a vote with B-spline weights then give smooth borders.
#pragma once

#include "cuda/field/bspline.h"

namespace burin {

/// While labels spread, a word holds a squared distance above the label. So the min of words is the nearest label.
inline constexpr int label_bits = 13;
inline constexpr int no_label_near = 1 << 29;

/// One axis of the transform.
struct SpreadLabels {
  static constexpr const char* name = "spread_labels";
  const int* from;
  int* to;
  Int3 size;
  Int3 along;  ///< A unit step on the axis.
  int radius;  ///< In voxels.
  int step_squared, max_squared;
  bool last;  ///< Then the distances are dropped.

  BURIN_FN void operator()(Int3 cell) const {
    const int here = dot(cell, along);
    const std::int64_t stride = cell_index(size, along);
    const std::int64_t index = cell_index(size, cell);
    int best = from[index];
    for (int i = -min(radius, here); best >> label_bits > 0 && i <= min(radius, dot(size, along) - 1 - here); ++i)
      best = min(best, from[index + i * stride] + (i * i * step_squared << label_bits));
    to[index] = !last ? best : (best >> label_bits > max_squared ? 0 : best & ((1 << label_bits) - 1));
  }
};

/// The label with the most weight within two voxels, among a voxel's own and those of its six neighbours.
struct SmoothLabels {
  static constexpr const char* name = "smooth_labels";
  const int* from;
  int* to;
  Int3 size;

  [[nodiscard]] BURIN_FN int at(const Int3& cell) const {
    return from[cell_index(size, min_each(max_each(cell, Int3{}), size - Int3{1, 1, 1}))];
  }

  BURIN_FN void operator()(Int3 cell) const {
    const int candidates[7] = {at(cell),
                               at(cell - Int3{1, 0, 0}),
                               at(cell + Int3{1, 0, 0}),
                               at(cell - Int3{0, 1, 0}),
                               at(cell + Int3{0, 1, 0}),
                               at(cell - Int3{0, 0, 1}),
                               at(cell + Int3{0, 0, 1})};
    int best = candidates[0];
    bool uniform = true;
    BURIN_UNROLL
    for (const int candidate : candidates) uniform = uniform && (candidate == best || candidate == 0);
    int votes[7] = {};
    for (int i = 0; !uniform && best != 0 && i < 125; ++i) {
      const Int3 offset{i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2};
      const int label = at(cell + offset);
      BURIN_UNROLL
      for (int k = 0; k < 7; ++k) votes[k] += label == candidates[k] && label != 0 ? 13 - dot(offset, offset) : 0;
    }
    int max_votes = 0;
    BURIN_UNROLL
    for (int k = 0; k < 7; ++k) {
      best = votes[k] > max_votes ? candidates[k] : best;
      max_votes = max(max_votes, votes[k]);
    }
    to[cell_index(size, cell)] = best;
  }
};

/// Labels from 1, and 0 for none. Its outer two layers of voxels are 0.
struct LabelGrid {
  const int* labels = nullptr;
  Int3 size;
  Affine<float> to_voxel;

  /// Of the eight labels around a point, the one with the most weight under the cubic B-spline.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED Int<F> at(const Vec3<F>& world) const {
    const Vec3<F> voxel = to_voxel(world);
    const auto taps = [&](int axis) {
      return cubic_taps(clamp(voxel[axis], 1.0F, to_float(size[axis]) - 2.01F), size[axis]);
    };
    const Taps<F, 4> x = taps(0);
    const Taps<F, 4> y = taps(1);
    const Taps<F, 4> z = taps(2);
    const Offset<F> first = cell_index<F>(size, {x.first, y.first, z.first});
    const auto label = [&](int dx, int dy, int dz) { return gather(labels + cell_index(size, {dx, dy, dz}), first); };
    Int<F> candidates[8];
    Int<F> differences = 0;
    BURIN_UNROLL
    for (int k = 0; k < 8; ++k) {
      candidates[k] = label(1 + k % 2, 1 + k / 2 % 2, 1 + k / 4);
      differences = differences | (candidates[k] - candidates[0]);
    }
    if (!any_lane(!(differences == 0))) return candidates[0];

    F votes[8] = {};
    BURIN_UNROLL_ON_GPU(16)
    for (int row = 0; row < 16; ++row) {
      BURIN_UNROLL
      for (int i = 0; i < 4; ++i) {
        const Int<F> own = label(i, row % 4, row / 4);
        const F weight = x.weight[0][i] * y.weight[0][row % 4] * z.weight[0][row / 4];
        BURIN_UNROLL
        for (int k = 0; k < 8; ++k) votes[k] += select(own == candidates[k], weight, F(0.0F));
      }
    }
    Int<F> best = candidates[0];
    F max_votes = 0.0F;
    BURIN_UNROLL
    for (int k = 0; k < 8; ++k) {
      best = select(votes[k] > max_votes, candidates[k], best);
      max_votes = max(max_votes, votes[k]);
    }
    return best;
  }
};

}  // namespace burin
