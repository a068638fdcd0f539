// Adaptive sampling of the picture, after Levoy, "Volume Rendering by Adaptive Refinement".
//
// Where a voxel spans several pixels, neighbouring rays read nearly the same values. So rays are first cast through a
// lattice of every second pixel, across and down. These kernels interpolate the others, and mark the cells in which
// the picture bends too much for that. A second cast then replaces those: see RayShare in march.h.
#pragma once

#include "cuda/raycast/surface.h"

namespace burin {

/// One quantity at the 2×2 pixels of a cell. The first is the lattice's own.
template <class F>
struct CellValues {
  F pixels[4];
  F bend;  ///< The max second difference at the cell's corners.
};

/// Exact for cubics. `load(dx, dy)` reads the lattice, at the cell's four corners and their eight neighbours.
template <class F, class Load>
BURIN_FN CellValues<F> interpolate_cell(const Load& load) {
  F corner[4];
  F across[4];
  F down[4];
  F bend = 0.0F;
  BURIN_UNROLL
  for (int i = 0; i < 4; ++i) {
    const int x = i % 2;
    const int y = i / 2;
    corner[i] = load(x, y);
    across[i] = (load(x - 1, y) - corner[i]) + (load(x + 1, y) - corner[i]);
    down[i] = (load(x, y - 1) - corner[i]) + (load(x, y + 1) - corner[i]);
    bend = max(bend, max(abs(across[i]), abs(down[i])));
  }
  const auto sum = [](const F(&four)[4]) { return (four[0] + four[1]) + (four[2] + four[3]); };
  return {{corner[0], 0.5F * (corner[0] + corner[1]) - 0.0625F * (across[0] + across[1]),
           0.5F * (corner[0] + corner[2]) - 0.0625F * (down[0] + down[2]),
           0.25F * sum(corner) - 0.03125F * (sum(across) + sum(down))},
          bend};
}

template <class F, bool Inner>
BURIN_FN CellValues<F> interpolate_cell(const PlanarImage& lattice, Row<F, Inner> row) {
  return interpolate_cell<F>([&](int dx, int dy) { return lattice.load(row, dx, dy); });
}

/// Cells at the picture's edges lack neighbours, and are always rough.
template <class F, bool Inner>
BURIN_FN void mark_rough(const ImageView<int>& rough, Row<F, Inner> row, Mask<F> bends) {
  const Int<F> margin =
      min(min(row.column() - 1, rough.size.x - 3 - row.column()), Int<F>(min(row.y - 1, rough.size.y - 3 - row.y)));
  rough.store(row, select(bends || margin < 0, Int<F>(1), Int<F>(0)));
}

/// What a ray cast of the `volume` style writes.
struct CompositedImages {
  ColorView color;
  PlanarImage depth;  ///< Of the first sample that has any opacity. It may be absent.
};

struct InterpolateColors {
  static constexpr const char* name = "interpolate_colors";
  static constexpr int reach = 2;
  CompositedImages lattice, out;
  ImageView<int> rough;
  float max_depth_bend, max_color_bend;  ///< In millimetres, and in levels of 255.

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const CellValues<F> depth = interpolate_cell(lattice.depth, row);
    if (out.depth.data != nullptr) out.depth.store_cells(row, depth.pixels);
    Mask<F> bends = depth.bend > max_depth_bend;
    Int<F> pixels[4] = {0, 0, 0, 0};
    BURIN_UNROLL
    for (int shift = 0; shift < 32; shift += 8) {
      const CellValues<F> channel = interpolate_cell<F>(
          [&](int dx, int dy) { return to_float((lattice.color.load(row, dx, dy) >> shift) & 255); });
      bends = bends || channel.bend > max_color_bend;
      BURIN_UNROLL
      for (int i = 0; i < 4; ++i)
        pixels[i] = pixels[i] | (to_int(clamp(channel.pixels[i] + 0.5F, 0.0F, 255.0F)) << shift);
    }
    out.color.store_cells(row, pixels);
    mark_rough(rough, row, bends);
  }
};

/// The G-buffer of a single body.
struct InterpolateSurface {
  static constexpr const char* name = "interpolate_surface";
  static constexpr int reach = 2;
  GBuffer lattice, out;
  ImageView<int> rough;
  Float3 light;  ///< As in CastSurface.
  float max_depth_bend, max_normal_bend;

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const CellValues<F> depth = interpolate_cell(lattice.depth, row);
    out.depth.store_cells(row, depth.pixels);
    Mask<F> bends = depth.bend > max_depth_bend;

    const CellValues<F> normal[3] = {interpolate_cell(lattice.normal, row),
                                     interpolate_cell(lattice.normal.plane(1), row),
                                     interpolate_cell(lattice.normal.plane(2), row)};
    F planes[4][4];  // The normal's three, and the tone.
    BURIN_UNROLL
    for (int i = 0; i < 4; ++i) {
      const Vec3<F> unit = normalize(Vec3<F>{normal[0].pixels[i], normal[1].pixels[i], normal[2].pixels[i]});
      BURIN_UNROLL
      for (int axis = 0; axis < 3; ++axis) planes[axis][i] = unit[axis];
      planes[3][i] = select(is_surface(depth.pixels[0]), direct_light(unit, light), F(1.0F));
    }
    BURIN_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      out.normal.plane(axis).store_cells(row, planes[axis]);
      bends = bends || normal[axis].bend > max_normal_bend;
    }
    out.tone.store_cells(row, planes[3]);
    mark_rough(rough, row, bends);
  }
};

}  // namespace burin
