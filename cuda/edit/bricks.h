// Edits touch only the bricks near the brush, as the bounding box does in Bürger, Krüger and Westermann, "Direct Volume
// Editing", section 3.
//
// A kernel writes the bricks' new contents to a buffer, which is then swapped with the layer. The buffer then holds the
// old contents, and a second swap undoes the edit.
#pragma once

#include "cuda/runtime/voxel_view.h"

namespace burin {

inline constexpr int brick_side = 8, brick_cells = brick_side * brick_side * brick_side;

struct Brick {
  Int3 corner;
  int first, count;  ///< Its part of the list of nearby segments.
};

/// A launch over bricks has an item for each of their cells.
struct BrickCell {
  Int3 voxel;
  bool exists;  ///< A brick may stick out of the grid.

  BURIN_FN BrickCell(const Brick* bricks, int item, const Int3& size)
      : voxel(bricks[item / brick_cells].corner +
              Int3{item % brick_side, item / brick_side % brick_side, item / (brick_side * brick_side) % brick_side}),
        exists(voxel.x < size.x && voxel.y < size.y && voxel.z < size.z) {}
};

struct SwapBricks {
  static constexpr const char* name = "swap_bricks";
  const Brick* bricks;
  Int3 size;
  int *layer, *other;

  BURIN_FN void operator()(int item) const {
    const BrickCell cell(bricks, item, size);
    if (!cell.exists) return;
    int& word = layer[cell_index(size, cell.voxel)];
    const int old = word;
    word = other[item];
    other[item] = old;
  }
};

BURIN_FN int word_of(float number) {
  int word = 0;
  memcpy(&word, &number, sizeof word);
  return word;
}

/// A piece of a stroke's path.
struct Segment {
  Float3 from, to;
  float radius = 0;
  bool clears = false;  ///< For a crop: it painted over the region.
  Float3 normal;        ///< For a crop: the surface's.
};

/// A stroke, sorted into bricks.
struct BrickedStroke {
  const Brick* bricks;
  const int* nearby;  ///< Indices of segments, rising within each brick.
  const Segment* segments;
  Affine<float> to_world;
};

}  // namespace burin
