// A G-buffer at a lower resolution, for light that varies slowly. Its results come back to the pixels as in Kopf and
// others, "Joint Bilateral Upsampling".
#pragma once

#include "cuda/raycast/surface.h"

namespace burin {

/// The four cells around each pixel of a row, weighted bilinearly, but mostly on the pixel's own side of a depth jump.
template <class F>
class CellWeights {
 public:
  /// Each cell stands for the pixel at `side / 2` within it.
  template <bool Inner>
  BURIN_FN CellWeights(const PlanarImage& cell_depth, int side, Row<F, Inner> row, F depth, F pixel_mm) {
    const float per_pixel = 1.0F / to_float(side);
    const F x = max(to_float(row.column() - side / 2) * per_pixel, F(0.0F));
    const float y = max(to_float(row.y - side / 2) * per_pixel, 0.0F);
    const Int<F> left = to_int(x);
    const int top = to_int(y);
    const F across = x - to_float(left);
    const float down = y - to_float(top);
    const F per_mm = 0.5F * per_pixel / pixel_mm;
    F total = 0.0F;
    BURIN_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
      indices_[corner] = min(left + corner % 2, Int<F>(cell_depth.size.x - 1)) +
                         min(top + corner / 2, cell_depth.size.y - 1) * cell_depth.stride;
      const F apart = min(abs(gather_run(cell_depth.data, indices_[corner]) - depth) * per_mm, F(1000.0F));
      const F near = ((corner % 2 == 0 ? 1.0F - across : across) + 1e-3F) * ((corner < 2 ? 1.0F - down : down) + 1e-3F);
      weights_[corner] = near / square(1.0F + apart * apart);
      total += weights_[corner];
    }
    per_total_ = 1.0F / total;
  }

  [[nodiscard]] BURIN_FN F sample(const PlanarImage& cells) const {
    F sum = 0.0F;
    BURIN_UNROLL
    for (int corner = 0; corner < 4; ++corner) sum += gather_run(cells.data, indices_[corner]) * weights_[corner];
    return sum * per_total_;
  }

  /// Whether any of them lies on the pixel's surface.
  [[nodiscard]] BURIN_FN Mask<F> is_near() const { return per_total_ < 1e5F; }

 private:
  Int<F> indices_[4];
  F weights_[4], per_total_;
};

struct SurfaceCells {
  int side = 1;       ///< In pixels.
  Projection camera;  ///< Whose pixels are the cells.
  GBuffer surface;
  PlanarImage visibility;
};

struct SampleCells {
  static constexpr const char* name = "sample_cells";
  GBuffer pixels;
  SurfaceCells cells;

  BURIN_FN void operator()(Int3 cell) const {
    const Int2 at{min(cell.x * cells.side + cells.side / 2, pixels.depth.size.x - 1),
                  min(cell.y * cells.side + cells.side / 2, pixels.depth.size.y - 1)};
    const bool is_hit = is_surface(cells.surface.depth(cell.x, cell.y) = pixels.depth(at.x, at.y));
    BURIN_UNROLL
    for (int plane = 0; plane < 4; ++plane)  // The tone follows the normal.
      cells.surface.normal.plane(plane)(cell.x, cell.y) = is_hit ? pixels.normal.plane(plane)(at.x, at.y) : 0;
    if (pixels.body.data != nullptr) cells.surface.body(cell.x, cell.y) = pixels.body(at.x, at.y);
  }
};

struct UpsampleVisibility {
  static constexpr const char* name = "upsample_visibility";
  Projection camera;
  PlanarImage depth;
  SurfaceCells cells;
  PlanarImage visibility;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = depth.load(row);
    if (!any_lane(is_surface(z))) return visibility.store(row, F(1.0F));
    const CellWeights<F> around(cells.surface.depth, cells.side, row, z, camera.pixel_mm(z));
    visibility.store(row, select(is_surface(z), around.sample(cells.visibility), F(1.0F)));
  }
};

}  // namespace burin
