// An edited volume as one function of position: the scan's grid, its selection volumes and its cutaway windows (Bürger,
// Krüger and Westermann, "Direct Volume Editing", sections 4 and 5.2).
//
// Its functions are not inlined, so a kernel that finds no edits pays only for a test.
#pragma once

#include "cuda/field/edit_layers.h"

namespace burin {

/// The distance to a cut, where there is none.
inline constexpr float no_cut = 1e9F;

/// The prism under a grid of surface particles, as two maps over the tangent plane at its centre.
struct CutawayPrism {
  Affine<float> to_map;         ///< To the maps' cells in x and y, and to millimetres above the plane in z.
  Int3 size;                    ///< Two slices.
  const float* maps = nullptr;  ///< The distance outside the window's rim, and then the surface's height.
  float depth = 0, lift = 0;    ///< How far it reaches below and above the surface.
  float spare = 3e38F;          ///< Material from this value up stays.

  /// About the distance outside it.
  template <class F>
  [[nodiscard]] BURIN_FN F outside(const Vec3<F>& at) const {
    const Vec3<F> q = to_map(at);
    const Mask<F> over = q.x > 0.0F && q.y > 0.0F && q.x < to_float(size.x - 1) && q.y < to_float(size.y - 1);
    if (!any_lane(over)) return no_cut;
    const Corners<F> corners(size, {q.x, q.y, 0.0F});
    const F height = q.z - corners.bilinear(maps, 1);
    return select(over, max(corners.bilinear(maps, 0), max(height - lift, -height - depth)), F(no_cut));
  }
};

/// Distances are in millimetres, and negative where the material is gone.
template <class F>
struct EditedSample {
  F value;
  F cut;     ///< To the nearest place where it ends.
  F face;    ///< The same, without the surfaces that a window spares: they are not cut faces.
  F window;  ///< The same, to windows' faces alone.
};

/// The paint, tag and transfer function at a point.
template <class F>
struct Material {
  Paint<F> paint;
  Int<F> tag = 0;
  Int<F> transfer_index = 0;  ///< Which of the volume's transfer functions.
};

inline constexpr int max_selections = 4, max_windows = 8;

/// It lies in device memory.
struct EditedField {
  EditGrid grids[1 + max_selections];  ///< Later ones lie over earlier ones.
  int grid_count = 1;
  CutawayPrism windows[max_windows];
  int window_count = 0;
  int tag_paints[1 + max_tags] = {}, tag_transfers[1 + max_tags] = {};
  bool has_transfers = false;

  /// At several points that lie close together, so that a CPU fetches their voxels once.
  template <class F, int Count>
  BURIN_FN void sample_each(const Vec3<F> (&at)[Count], EditedSample<F> (&found)[Count]) const {
    const Field& scan = grids[0].field;
    Vec3<F> voxels[Count];
    F values[Count];
    for (int k = 0; k < Count; ++k) voxels[k] = scan.to_voxel(at[k]);
    trilinear(scan.voxels, voxels, values);
    for (int k = 0; k < Count; ++k) found[k] = {values[k], no_cut, no_cut, no_cut};
    for (int i = 0; i < grid_count; ++i) {
      const EditGrid& grid = grids[i];
      const auto inside = [&](int k) { return i == 0 ? Mask<F>(true) : grid.margin(at[k]) >= -1e-3F; };
      Mask<F> reached(false);
      for (int k = 0; k < Count; ++k) reached = reached || inside(k);
      if (!any_lane(reached)) continue;
      F erased[Count] = {};
      if (i > 0) grid.interpolate(reinterpret_cast<const float*>(grid.field.voxels.data), at, values);
      if (grid.erased != nullptr) grid.interpolate(grid.erased, at, erased);
      for (int k = 0; k < Count; ++k) {
        found[k].value = select(inside(k), values[k], found[k].value);
        found[k].cut = select(inside(k), select(erased[k] > 0.0F, grid.band - erased[k], F(no_cut)), found[k].cut);
      }
    }
    for (int k = 0; k < Count; ++k) found[k] = with_windows(at[k], found[k].value, found[k].cut);
  }

  template <class F>
  [[nodiscard]] BURIN_OUTLINED EditedSample<F> sample(const Vec3<F>& at) const {
    const Vec3<F> points[1] = {at};
    EditedSample<F> found[1];
    sample_each(points, found);
    return found[0];
  }

  /// `erasure` is the distance to the nearest one.
  template <class F>
  [[nodiscard]] BURIN_FN EditedSample<F> with_windows(const Vec3<F>& at, F value, F erasure) const {
    const Field& scan = grids[0].field;
    EditedSample<F> found{value, erasure, erasure, no_cut};
    for (int i = 0; i < window_count; ++i) {
      const F outside = windows[i].outside(at);
      const F spared = (value - windows[i].spare) * (4 * scan.voxel_mm / (scan.high - scan.low + 1e-20F));
      found.cut = min(found.cut, max(outside, spared));
      found.window = select(outside > spared, min(found.window, outside), found.window);
    }
    found.face = min(erasure, found.window);
    return found;
  }

  /// How many of the scan's voxels a point lies within a selection volume.
  template <class F>
  [[nodiscard]] BURIN_FN F selected(const Vec3<F>& at) const {
    F margin = -no_cut;
    for (int i = 1; i < grid_count; ++i) margin = max(margin, grids[i].margin(at));
    return margin;
  }

  /// A direction into the material, across the nearest cut face.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED Vec3<F> face_gradient(const Vec3<F>& at) const {
    const F step = select(selected(at) > 0.0F, F(0.2F * grids[grid_count - 1].band), F(0.2F * grids[0].band));
    const F here = sample(at).face;
    const auto rise = [&](const Vec3<F>& way) {
      const F before = sample(at - way).face;
      const F after = sample(at + way).face;
      return select(after < 0.5F * no_cut, after, here) - select(before < 0.5F * no_cut, before, here);
    };
    return {rise({step, 0.0F, 0.0F}), rise({0.0F, step, 0.0F}), rise({0.0F, 0.0F, step})};
  }

  /// The selection volumes' own gradient. Toward their borders it gives way to the scan's, so no seam shows.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED Vec3<F> selection_gradient(const Vec3<F>& at, const Vec3<F>& of_scan) const {
    Vec3<F> gradient = of_scan;
    for (int i = 1; i < grid_count; ++i) {
      const F fraction = smoothstep(0.5F, 1.5F, grids[i].margin(at));
      if (any_lane(fraction > 0.0F)) gradient = mix(gradient, grids[i].field.quick_gradient(at), fraction);
    }
    return gradient;
  }

  template <class F>
  [[nodiscard]] BURIN_OUTLINED Material<F> material(const Vec3<F>& at, bool with_tag_colors = true) const {
    Material<F> found;
    for (int i = 0; i < grid_count; ++i) {
      const Mask<F> inside = i == 0 ? Mask<F>(true) : grids[i].margin(at) >= -1e-3F;
      if (!any_lane(inside)) continue;
      const Corners<F> corners = grids[i].around(at);
      const Paint<F> paint = grids[i].paint_at(corners, with_tag_colors ? tag_paints : nullptr);
      const Int<F> tag = grids[i].tag(corners);
      const Int<F> transfer_index = gather(tag_transfers, tag);
      found = {{select(inside, paint.color, found.paint.color), select(inside, paint.alpha, found.paint.alpha)},
               select(inside, tag, found.tag),
               select(inside, select(transfer_index > 0, transfer_index, Int<F>(grids[i].transfer_index)),
                      found.transfer_index)};
    }
    return found;
  }
};

}  // namespace burin
