// Crops away a painted region to a depth under the surface (section V-A of Wu, Yauri Vidalón and Watanabe,
// "Snapping a Cursor on Volume Data"). The region's strokes are drawn out inward, along the surface's normals.
#pragma once

#include "cuda/edit/bricks.h"
#include "cuda/field/edit_layers.h"

namespace burin {

/// The normal under each segment, averaged over the brush. The far side of a thin shell does not count.
struct AimSegments {
  static constexpr const char* name = "aim_segments";
  Field field;
  Segment* segments;

  BURIN_FN void operator()(int index) const {
    Segment& segment = segments[index];
    const Float3 middle = (segment.from + segment.to) * 0.5F;
    Float3 sum;
    for (int i = 0; i < 125; ++i) {  // From the middle outward, since that decides the side.
      const auto out = [](int k) { return to_float(k % 2 == 0 ? -k / 2 : (k + 1) / 2); };
      const Float3 gradient =
          field.quick_gradient(middle + Float3{out(i % 5), out(i / 5 % 5), out(i / 25)} * (0.25F * segment.radius));
      if (dot(gradient, sum) >= 0) sum = sum + gradient;
    }
    segment.normal = -normalize(sum);
  }
};

struct CropBricks {
  static constexpr const char* name = "crop_bricks";
  BrickedStroke stroke;
  EditGrid grid;
  float iso, depth;
  int* words;

  /// How far a point lies under the surface that is first met from `above` over it. Failing that, `guess`.
  [[nodiscard]] BURIN_FN float under_surface(const Float3& at, const Float3& normal, float guess, float above) const {
    const float step = 0.5F * grid.field.voxel_mm * to_float(grid.scale);
    const float top = guess + above;
    float before = grid.field.value(at + normal * top) - iso;
    for (int i = 1; to_float(i) * step < 2 * above; ++i) {
      const float height = top - to_float(i) * step;
      const float level_set = grid.field.value(at + normal * height) - iso;
      if (level_set >= 0 && before < 0) return height + step * level_set / (level_set - before);
      before = level_set;
    }
    return guess;
  }

  /// The distance outside the cropped part.
  [[nodiscard]] BURIN_FN float outside(const Brick& brick, const Float3& at) const {
    float beside = grid.band;
    Float3 normal;
    Float3 sums;  // Of the depth under the path, of the radius, and of the weights.
    for (int i = brick.first; i < brick.first + brick.count; ++i) {
      const Segment& segment = stroke.segments[stroke.nearby[i]];
      const auto level = [&](const Float3& v) { return v - segment.normal * dot(v, segment.normal); };
      const Float3 along = level(segment.to - segment.from);
      const Float3 apart =
          at - mix(segment.from, segment.to, saturate(dot(at - segment.from, along) / (dot(along, along) + 1e-12F)));
      const float under = -dot(apart, segment.normal);
      const float aside = length(level(apart));
      if (under < -segment.radius - grid.band || under > depth + segment.radius + grid.band) continue;
      beside =
          segment.clears ? max(beside, min(segment.radius - aside, grid.band)) : min(beside, aside - segment.radius);
      const float weight = segment.clears ? 0 : square(max(segment.radius + 1.1F * grid.band - aside, 0.0F));
      normal = normal + segment.normal * weight;
      sums = sums + Float3{under, segment.radius, 1} * weight;
    }
    if (beside >= grid.band || sums.z <= 0) return grid.band;
    const Float3 mean = sums * (1 / sums.z);
    return max(max(beside, -mean.x - mean.y), under_surface(at, normalize(normal), mean.x, mean.y) - depth);
  }

  BURIN_FN void operator()(int item) const {
    const BrickCell cell(stroke.bricks, item, grid.field.voxels.size);
    if (!cell.exists) return;
    const float cut = outside(stroke.bricks[item / brick_cells], stroke.to_world(vec_cast<float>(cell.voxel)));
    words[item] =
        word_of(max(grid.erased[cell_index(grid.field.voxels.size, cell.voxel)], min(grid.band - cut, 2 * grid.band)));
  }
};

}  // namespace burin
