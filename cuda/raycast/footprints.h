// For a picture of many bodies: where each can be seen, and how near. The blocks on the outside of a body's skip map
// are splatted into a coarse depth image of its own. A ray then marches only the bodies that it can hit, from where it
// can.
#pragma once

#include "cuda/field/body.h"
#include "cuda/field/minmax_grid.h"
#include "cuda/raycast/projection.h"
#include "cuda/runtime/list_view.h"

namespace burin {

/// The rectangle of cells that a body's bounding box covers.
struct BodyFootprint {
  static constexpr int side = 8;  ///< Of a cell, in pixels. A tile lies within one.
  Int2 first, size;
  int offset = -1;  ///< Of its depths. Negative if it has none, and may show at any depth.

  // A block's centre in view space, and half the sides of the box around it there.
  Affine<float> block_to_view;
  Float3 reach;
};

struct Footprints {
  const BodyFootprint* of_bodies = nullptr;
  int* depths = nullptr;  ///< The bits of positive floats, which are ordered as those are.

  static constexpr int far_byte = 0x5E;  ///< Four of these are a depth beyond no_depth.

  /// No ray of a tile meets a body before this depth.
  [[nodiscard]] BURIN_FN float nearest(int body, int x, int y) const {
    if (of_bodies == nullptr) return 0;
    const BodyFootprint& own = of_bodies[body];
    if (own.offset < 0) return 0;
    const Int2 cell = Int2{x / BodyFootprint::side, y / BodyFootprint::side} - own.first;
    if (cell.x < 0 || cell.y < 0 || cell.x >= own.size.x || cell.y >= own.size.y) return no_depth;
    float depth = 0;
    memcpy(&depth, &depths[own.offset + cell.y * own.size.x + cell.x], sizeof depth);
    return depth;
  }
};

struct OuterBlock {
  std::uint16_t body, x, y, z;
};

/// Lists the blocks that may show and that border on one which does not. A ray reaches all others through those.
struct ListOuterBlocks {
  static constexpr const char* name = "list_outer_blocks";
  const int* distance;
  Int3 size;
  int body;
  ListView<OuterBlock> blocks;

  BURIN_FN void operator()(Int3 block) const {
    const std::int64_t index = cell_index(size, block);
    if (distance[index] != 0) return;
    bool is_outer = false;
    std::int64_t stride = 1;
    BURIN_UNROLL
    for (int axis = 0; axis < 3; stride *= size[axis++]) {
      is_outer = is_outer || block[axis] == 0 || block[axis] == size[axis] - 1 ||
                 (distance[index - stride] | distance[index + stride]) != 0;
    }
    const auto narrow = [](int number) { return static_cast<std::uint16_t>(number); };
    if (is_outer) blocks.append({narrow(body), narrow(block.x), narrow(block.y), narrow(block.z)});
  }
};

struct SplatBlocks {
  static constexpr const char* name = "splat_blocks";
  const OuterBlock* blocks;
  Projection camera;
  Footprints footprints;

  BURIN_FN void operator()(int index) const {
    const OuterBlock block = blocks[index];
    const BodyFootprint& own = footprints.of_bodies[block.body];
    if (own.offset < 0) return;
    const Float3 centre = own.block_to_view(Float3{to_float(block.x), to_float(block.y), to_float(block.z)});
    const float near = max(centre.z - own.reach.z, 1e-3F);
    const Float2 scales{1 / camera.pixel_mm(near), 1 / camera.pixel_mm(centre.z + own.reach.z)};
    Int2 low;
    Int2 high;
    BURIN_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const auto cell = [&](float pixel) {
        const float place = ((axis == 0 ? camera.middle.x : camera.middle.y) + pixel) * (1.0F / BodyFootprint::side);
        return to_int(clamp(place + 1, 0.0F, 1e6F)) - 1 - (axis == 0 ? own.first.x : own.first.y);
      };
      const float from = centre[axis] - own.reach[axis];
      const float to = centre[axis] + own.reach[axis];
      (axis == 0 ? low.x : low.y) = max(cell(min(from * scales.x, from * scales.y)), 0);
      (axis == 0 ? high.x : high.y) =
          min(cell(max(to * scales.x, to * scales.y)), (axis == 0 ? own.size.x : own.size.y) - 1);
    }
    int bits = 0;
    memcpy(&bits, &near, sizeof bits);
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) {
        int& depth = footprints.depths[own.offset + y * own.size.x + x];
        if (atomic_load(depth) > bits) atomic_min(depth, bits);
      }
    }
  }
};

}  // namespace burin
