// An outline that is drawn on the picture, as a solid: a prism, or a pyramid from the eye.
#pragma once

#include "cuda/edit/brush.h"

namespace burin {

struct LassoSolid {
  Affine<float> to_plane;  ///< To x and y on the outline's plane, from the eye's foot, and to the depth behind it.
  const Float2* points;
  int count;
  float spread;  ///< One over the eye's distance from the plane; 0 for a prism.
  float slant;   ///< The cosine of the steepest side's angle.
  float depth;

  /// About the distance outside it, in millimetres, and never more. The inside follows the even-odd rule.
  [[nodiscard]] BURIN_FN float outside(const Float3& world) const {
    const Float3 local = to_plane(world);
    const float scale = max(1 + local.z * spread, 1e-3F);
    const Float2 at = Float2{local.x, local.y} * (1 / scale);
    float least = 1e30F;
    bool inside = false;
    for (int i = 0, before = count - 1; i < count; before = i++) {
      const Float2 along = points[i] - points[before];
      const Float2 apart = at - points[before];
      const Float2 aside = apart - along * saturate(dot(apart, along) / (dot(along, along) + 1e-20F));
      least = min(least, dot(aside, aside));
      const bool spans = (points[before].y > at.y) != (points[i].y > at.y);
      inside = inside != (spans && (cross(along, apart) > 0) == (along.y > 0));
    }
    return max(sqrt(least) * scale * (inside ? -slant : slant), local.z - depth);
  }
};

/// Erases or tags one side of a lasso. A brick whose `count` is 0 lies wholly on that side.
struct LassoBricks {
  static constexpr const char* name = "lasso_bricks";
  const Brick* bricks;
  Affine<float> to_world;
  EditGrid grid;
  LassoSolid lasso;
  float side;  ///< 1 for the outside, and -1 for the inside.
  EditLayer layer;
  int tag;
  int* words;

  BURIN_FN void operator()(int item) const {
    const BrickCell cell(bricks, item, grid.field.voxels.size);
    if (!cell.exists) return;
    const std::int64_t index = cell_index(grid.field.voxels.size, cell.voxel);
    const float depth =
        bricks[item / brick_cells].count == 0 ? grid.band : side * lasso.outside(to_world(vec_cast<float>(cell.voxel)));
    words[item] = layer == EditLayer::tags ? (depth > 0 ? tag : grid.tags[index])
                                           : word_of(max(grid.erased[index], min(grid.band + depth, 2 * grid.band)));
  }
};

}  // namespace burin
