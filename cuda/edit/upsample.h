// Fills a selection volume (section 4.1 of Bürger, Krüger and Westermann, "Direct Volume Editing").
#pragma once

#include "cuda/field/edit_layers.h"

namespace burin {

/// A box of a grid's voxels, `scale` times as fine. Its corners are voxels of that grid.
struct Upsampling {
  VoxelView from;
  Int3 first;
  int scale = 1;
  Int3 size;

  [[nodiscard]] BURIN_FN Float3 place(const Int3& cell) const {
    return vec_cast<float>(first) + vec_cast<float>(cell) * (1 / to_float(scale));
  }

  /// The three voxels along x around a cell, already filtered along y and z. Neighbouring cells share them.
  [[nodiscard]] BURIN_FN Float3 columns(const Int3& cell) const {
    const Float3 voxel = place(cell);
    const int x = quadratic_taps(voxel.x, from.size.x).first;
    const Taps<float, 3> y = quadratic_taps(voxel.y, from.size.y);
    const Taps<float, 3> z = quadratic_taps(voxel.z, from.size.z);
    return with_reader(from, [&](const auto& reader) {
      Float3 sum;
      BURIN_UNROLL
      for (int i = 0; i < 9; ++i) {
        float run[3];
        reader.read(reader.template locate<float>(
                        {x, clamp(y.first + i % 3, 0, from.size.y - 1), clamp(z.first + i / 3, 0, from.size.z - 1)}),
                    run);
        sum = sum + Float3{run[0], run[1], run[2]} * (y.weight[0][i % 3] * z.weight[0][i / 3]);
      }
      return sum;
    });
  }

  /// Tri-quadratic. In the outermost half voxel it passes into the trilinear value that lies beyond.
  [[nodiscard]] BURIN_FN float value(const Int3& cell, const Float3& around) const {
    const Int3 back = size - Int3{1, 1, 1} - cell;
    const int margin = min(min(min(cell.x, cell.y), min(cell.z, back.x)), min(back.y, back.z));
    const Taps<float, 3> x = fold_inward(quadratic_taps(place(cell).x, from.size.x), from.size.x);
    const float smooth = dot(around, Float3{x.weight[0][0], x.weight[0][1], x.weight[0][2]}) * from.scale + from.offset;
    return 2 * margin >= scale ? smooth
                               : mix(trilinear(from, place(cell)), smooth, to_float(2 * margin) / to_float(scale));
  }

  [[nodiscard]] BURIN_FN float value(const Int3& cell) const {
    return scale == 1 ? trilinear(from, place(cell)) : value(cell, columns(cell));
  }
};

/// The launch's x counts the coarse grid's voxels.
struct UpsampleValues {
  static constexpr const char* name = "upsample_values";
  Upsampling box;
  float* values;

  BURIN_FN void operator()(Int3 item) const {
    const int middle = item.x * box.scale;
    const Float3 around = box.scale > 1 ? box.columns({middle, item.y, item.z}) : Float3{};
    for (int x = max(middle - box.scale / 2, 0); x < min(middle + (box.scale + 1) / 2, box.size.x); ++x) {
      const Int3 cell{x, item.y, item.z};
      values[cell_index(box.size, cell)] = box.scale > 1 ? box.value(cell, around) : box.value(cell);
    }
  }
};

/// The layers that the coarse grid has.
struct UpsampleLayers {
  static constexpr const char* name = "upsample_layers";
  Upsampling box;
  EditGrid coarse;
  float band;
  float* erased;
  int *paint, *tags;

  BURIN_FN void operator()(Int3 cell) const {
    const Corners<float> corners(box.from.size, box.place(cell));
    const std::int64_t index = cell_index(box.size, cell);
    if (erased != nullptr) erased[index] = clamp(corners.trilinear(coarse.erased) - coarse.band + band, 0.0F, 2 * band);
    if (paint != nullptr) paint[index] = coarse.paint_at(corners).pack();
    if (tags != nullptr) tags[index] = coarse.tag(corners);
  }
};

}  // namespace burin
