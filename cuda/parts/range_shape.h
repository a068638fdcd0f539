// The field of a part that a range of values bounds. Its zero set is the scan's own isosurface wherever that is the
// part's border.
//
// Let g be how far a voxel's value lies within the range. Where the part is just the voxels with g ≥ 0, its field is g.
// Elsewhere pieces were dropped, holes filled, or borders drawn through the material. So the field is |g| · m, with m
// from -1 to 1: the part's share of the voxels nearby that are on the same side of the range. That is a normalised
// convolution (Knutsson and Westin, "Normalized and Differential Convolution"), and it leaves the isosurface alone.
#pragma once

#include "cuda/segment/select.h"

namespace burin {

/// A part's voxels in a box of the scan.
struct RangePart {
  VoxelView scan;
  Float2 range;
  Int3 first;
  MaskView mask;  ///< It has the box's size.

  [[nodiscard]] BURIN_FN float value(const Int3& cell) const {
    return voxel_value(scan, min_each(max_each(first + cell, Int3{}), scan.size - Int3{1, 1, 1}));
  }
};

/// Three counts of ten bits each, which one filter blurs together.
struct RangeCounts {
  static constexpr int in_range = 0, own_in_range = 10, own_beyond = 20;  ///< Their shifts.
  static constexpr int total = 9 * 9 * 9;                                 ///< Of the filter's weights.

  [[nodiscard]] BURIN_FN static float get(int counts, int shift) { return to_float((counts >> shift) & 1023); }
};

struct ClassifyVoxels {
  static constexpr const char* name = "classify_voxels";
  RangePart part;
  int* counts;

  BURIN_FN void operator()(Int3 cell) const {
    const float value = part.value(cell);
    const int own = part.mask.at(cell) ? 1 : 0;
    counts[cell_index(part.mask.size, cell)] = value >= part.range.x && value <= part.range.y
                                                   ? 1 << RangeCounts::in_range | own << RangeCounts::own_in_range
                                                   : own << RangeCounts::own_beyond;
  }
};

/// One axis of the filter 1 2 3 2 1, or across thick slices of 2 5 2.
struct BlurCounts {
  static constexpr const char* name = "blur_counts";
  Int3 size, along;
  bool thick;
  const int* from;
  int* to;

  BURIN_FN void operator()(Int3 cell) const {
    const int* own = from + cell_index(size, cell);
    const std::int64_t stride = cell_index(size, along);
    const int before = dot(cell, along);
    const int after = dot(size, along) - 1 - before;
    const auto pair = [&](int i) { return own[-min(i, before) * stride] + own[min(i, after) * stride]; };
    to[cell_index(size, cell)] = 3 * *own + 2 * pair(1) + (thick ? 2 * *own : pair(2));
  }
};

struct WeighRange {
  static constexpr const char* name = "weigh_range";
  static constexpr float min_size = 4e-5F;  ///< So that a value on the range's end keeps its sign in 16 bits.
  RangePart part;
  const int* counts;
  float per_value;
  float* field;

  /// Within the range, g is measured from the end that the values nearby cross. The min of the two would bend the
  /// interpolant, and give terraces.
  [[nodiscard]] BURIN_FN float depth_within(const Int3& cell, float value, bool near_an_end) const {
    Float2 around{value, value};
    for (int i = 0; near_an_end && i < 12; ++i) {
      const float other = part.value(cell + face_step(i % 6) * (1 + i / 6));
      around = {min(around.x, other), max(around.y, other)};
    }
    const float above_low = value - part.range.x;
    const float below_high = part.range.y - value;
    if (around.x < part.range.x) return around.y > part.range.y ? min(above_low, below_high) : above_low;
    if (around.y > part.range.y) return below_high;
    return max(above_low, below_high) > 1e30F ? min(above_low, below_high) : max(above_low, below_high);
  }

  BURIN_FN void operator()(Int3 cell) const {
    const std::int64_t index = cell_index(part.mask.size, cell);
    const float value = part.value(cell);
    const float beyond = max(part.range.x - value, value - part.range.y);
    const float in_range = RangeCounts::get(counts[index], RangeCounts::in_range);
    const float share =
        beyond <= 0 ? RangeCounts::get(counts[index], RangeCounts::own_in_range) / in_range
                    : RangeCounts::get(counts[index], RangeCounts::own_beyond) / (RangeCounts::total - in_range);
    // Each voxel keeps its side, so that nothing thin is lost. But one that touches the part may join it, since an
    // opening leaves such crumbs along the isosurface.
    bool inside = part.mask.at(cell);
    for (int side = 0; !inside && beyond <= 0 && share > 0.5F && side < 6; ++side)
      inside = part.mask.at(cell + face_step(side));
    const float depth = beyond > 0 ? beyond : depth_within(cell, value, in_range < RangeCounts::total);
    // Deep within a filled hole, or far from the part, the range's own isosurface must leave no valley of near zeros.
    const float own = RangeCounts::get(counts[index], RangeCounts::own_in_range) +
                      RangeCounts::get(counts[index], RangeCounts::own_beyond);
    const bool far_from_border = own == 0 ? in_range > 0 : own == RangeCounts::total && in_range < RangeCounts::total;
    const float size =
        clamp(depth * per_value * min(3.2F * abs(share - 0.5F), 1.0F), far_from_border ? 0.1F : min_size, 1.0F);
    field[index] = inside ? size : -size;
  }
};

/// The sum of the scan's values over each run of a part's voxels, and how many of those lie in the scan.
struct SumRuns {
  static constexpr const char* name = "sum_runs";
  struct Run {
    std::uint16_t x, y, z, length;
  };
  Field scan;
  Affine<float> to_world;  ///< Of the part's grid.
  bool same_grid;
  const Run* runs;
  Float2* sums;

  BURIN_FN void operator()(int index) const {
    const Run run = runs[index];
    Float2 sum;
    for (int x = run.x; x < run.x + run.length; ++x) {
      const Int3 voxel{x, run.y, run.z};
      if (same_grid) {
        sum = sum + Float2{voxel_value(scan.voxels, voxel), 1};
      } else if (const Float3 world = to_world(vec_cast<float>(voxel)); scan.margin(scan.to_voxel(world)) > -0.5F) {
        sum = sum + Float2{scan.value(world), 1};
      }
    }
    sums[index] = sum;
  }
};

}  // namespace burin
