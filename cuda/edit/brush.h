// Spherical brushes (section 3 of Bürger, Krüger and Westermann, "Direct Volume Editing").
//
// A voxel's weight comes from its distance to the whole path, and is applied once. So a stroke has no gaps,
// and neither the spacing of its points nor a pause changes it.
#pragma once

#include "cuda/edit/bricks.h"
#include "cuda/edit/upsample.h"

namespace burin {

/// The per-voxel arrays that edits write. See EditGrid.
enum class EditLayer : std::uint8_t { values, erased, paint, tags };

/// What a stroke does to one layer.
enum class BrushOp : std::uint8_t {
  thin,  ///< A soft erase, which lowers the values.
  restore,
  offset,
  smooth,
  erase,
  unerase,
  smooth_erasure,
  replace,
  blend,
  lighten,  ///< Additive paint.
  wipe,     ///< Removes paint.
  tag
};

BURIN_FN EditLayer layer_of(BrushOp op) {
  switch (op) {
    case BrushOp::thin:
    case BrushOp::restore:
    case BrushOp::offset:
    case BrushOp::smooth: return EditLayer::values;
    case BrushOp::erase:
    case BrushOp::unerase:
    case BrushOp::smooth_erasure: return EditLayer::erased;
    case BrushOp::replace:
    case BrushOp::blend:
    case BrushOp::lighten:
    case BrushOp::wipe: return EditLayer::paint;
    case BrushOp::tag: break;
  }
  return EditLayer::tags;
}

struct BrushBricks {
  static constexpr const char* name = "brush_bricks";
  static constexpr int resident_blocks = 2;
  BrickedStroke stroke;
  EditGrid grid;
  Upsampling scan;  ///< The unedited values, on this grid.
  BrushOp op;
  float radius, core;  ///< The weight is full up to `core`.
  float strength;
  float offset;
  Float3 color;
  int tag;
  Float3 blur;  ///< For smoothing: the weight of a voxel's neighbour along each axis, over its own.
  int* words;

  /// In a selection volume, the brush stops short of the transition at the border.
  [[nodiscard]] BURIN_FN float distance(const Brick& brick, const Int3& voxel) const {
    const Float3 at = stroke.to_world(vec_cast<float>(voxel));
    float least = 1e30F;
    for (int i = brick.first; i < brick.first + brick.count; ++i) {
      const Segment& segment = stroke.segments[stroke.nearby[i]];
      const Float3 along = segment.to - segment.from;
      const Float3 apart =
          at - segment.from - along * saturate(dot(at - segment.from, along) / (dot(along, along) + 1e-20F));
      least = min(least, dot(apart, apart));
    }
    if (grid.scale == 1) return sqrt(least);
    const float room = (grid.field.margin(vec_cast<float>(voxel)) - 0.5F * to_float(grid.scale)) * grid.field.voxel_mm;
    return max(sqrt(least), radius - room);
  }

  /// A Gaussian of five taps a side. In a selection volume they spread over half of the scan's voxel each.
  [[nodiscard]] BURIN_OUTLINED float smoothed(const float* layer, const Int3& voxel) const {
    const Int3 size = grid.field.voxels.size;
    const int stride = max(grid.scale / 4, 1);
    const auto tap = [](float neighbour, int i) {
      return i == 0 ? 1 : (i * i == 1 ? neighbour : square(square(neighbour)));
    };
    Float2 sum;
    for (int row = 0; row < 25; ++row) {
      const Int2 step{row % 5 - 2, row / 5 - 2};
      const float* line = layer + cell_index(size, {0, clamp(voxel.y + step.x * stride, 0, size.y - 1),
                                                    clamp(voxel.z + step.y * stride, 0, size.z - 1)});
      const float weight = tap(blur.y, step.x) * tap(blur.z, step.y);
      BURIN_UNROLL
      for (int i = -2; i <= 2; ++i)
        sum = sum + Float2{line[clamp(voxel.x + i * stride, 0, size.x - 1)], 1} * (weight * tap(blur.x, i));
    }
    return sum.x / sum.y;
  }

  [[nodiscard]] BURIN_FN float new_value(const Int3& voxel, std::int64_t index, float weight) const {
    const auto* values = reinterpret_cast<const float*>(grid.field.voxels.data);
    float value = values[index];
    if (op == BrushOp::offset && offset > 0 && grid.erased != nullptr) {
      // Material is added to what is seen, so erased material must not come back with it.
      const float erased = grid.erased[index];
      if (weight > 0 || erased > grid.band)
        value = mix(value, grid.field.low, smoothstep(0.7F * grid.band, 1.5F * grid.band, erased));
    }
    if (weight <= 0) return value;
    if (op == BrushOp::offset) return clamp(value + offset * weight, grid.field.low, grid.field.high);
    const float wanted =
        op == BrushOp::thin ? grid.field.low : (op == BrushOp::restore ? scan.value(voxel) : smoothed(values, voxel));
    return weight >= 1 ? wanted : mix(value, wanted, weight);
  }

  [[nodiscard]] BURIN_FN float new_erasure(const Int3& voxel, std::int64_t index, float depth, float weight) const {
    const float old = grid.erased[index];
    const float own = clamp(grid.band + depth, 0.0F, 2 * grid.band);
    if (op == BrushOp::erase) return max(old, own);
    if (op == BrushOp::smooth_erasure) return weight > 0 ? mix(old, smoothed(grid.erased, voxel), weight) : old;
    // An erasure that lies within the brush goes whole, so that retracing it leaves no scar.
    return old <= own + 1e-3F * grid.band ? 0 : min(old, 2 * grid.band - own);
  }

  [[nodiscard]] BURIN_FN int new_paint(std::int64_t index, float weight) const {
    const Paint<float> old = Paint<float>::unpack(grid.paint[index]);
    if (op == BrushOp::lighten) return Paint<float>{old.color + color * weight, old.alpha}.pack();
    const float fraction = op == BrushOp::blend ? 0.5F * weight : weight;
    Paint<float> mixed;
    mixed.add(old, 1 - fraction);
    if (op != BrushOp::wipe) mixed.add({color, 1}, fraction);
    return mixed.pack();
  }

  BURIN_FN void operator()(int item) const {
    const BrickCell cell(stroke.bricks, item, grid.field.voxels.size);
    if (!cell.exists) return;
    const std::int64_t index = cell_index(grid.field.voxels.size, cell.voxel);
    const float depth = radius - distance(stroke.bricks[item / brick_cells], cell.voxel);
    const float weight = strength * smoothstep(0.0F, max(radius - core, 1e-6F), depth);
    switch (layer_of(op)) {
      case EditLayer::values: words[item] = word_of(new_value(cell.voxel, index, weight)); break;
      case EditLayer::erased: words[item] = word_of(new_erasure(cell.voxel, index, depth, weight)); break;
      case EditLayer::paint: words[item] = new_paint(index, weight); break;
      case EditLayer::tags: words[item] = depth > 0 ? tag : grid.tags[index]; break;
    }
  }
};

}  // namespace burin
