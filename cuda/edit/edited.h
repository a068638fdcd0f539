// An edited volume as one function of place: the scan's grid, the selection volumes within it, and the
// cutaway windows. Its functions are outlined, so that a scene without edits carries only the calls.
#pragma once

#include "cuda/edit/layers.h"

namespace burin {

/// The distance to a cut, where there is none.
inline constexpr float uncut = 1e9F;

/// The prism under a grid of surface particles, as two maps over the tangent plane at its centre.
struct WindowCut {
  Affine<float> to_map;         ///< To the maps' cells in x and y, and to millimetres above the plane in z.
  Int3 size;                    ///< Two slices.
  const float* maps = nullptr;  ///< The distance outside the window's rim, and then the surface's height.
  float depth = 0, lift = 0;    ///< How far it reaches below and above the surface.
  float spare = 3e38F;          ///< Matter from this value up stays.

  /// About the distance outside it.
  template <class F>
  [[nodiscard]] BURIN_FN F outside(const Vec3<F>& at) const {
    const Vec3<F> q = to_map(at);
    const Mask<F> over = q.x > 0.0F && q.y > 0.0F && q.x < to_float(size.x - 1) && q.y < to_float(size.y - 1);
    if (!any_lane(over)) return uncut;
    const Corners<F> corners(size, {q.x, q.y, 0.0F});
    const F height = q.z - corners.bilinear(maps, 1);
    return select(over, max(corners.bilinear(maps, 0), max(height - lift, -height - depth)), F(uncut));
  }
};

/// Distances are in millimetres, and negative where the matter is gone.
template <class F>
struct Matter {
  F value;
  F cut;     ///< To the nearest place where it ends.
  F face;    ///< The same, without the surfaces that a window spares: they are not cut faces.
  F window;  ///< The same, to windows' faces alone.
};

/// How the matter at a place is shown.
template <class F>
struct Dress {
  Paint<F> paint;
  Int<F> tag = 0;
  Int<F> look = 0;  ///< Which of the volume's transfer functions.
};

inline constexpr int most_selections = 4, most_windows = 8;

/// It lies in device memory.
struct Edited {
  EditGrid grids[1 + most_selections];  ///< Later ones lie over earlier ones.
  int grid_count = 1;
  WindowCut windows[most_windows];
  int window_count = 0;
  int tag_paints[1 + most_tags] = {}, tag_looks[1 + most_tags] = {};
  bool has_looks = false;

  template <class F>
  [[nodiscard]] BURIN_OUTLINED Matter<F> matter(const Vec3<F>& at) const {
    const EditGrid& scan = grids[0];
    F value = scan.field.value(at);
    F erasure = uncut;
    for (int i = 0; i < grid_count; ++i) {
      const Mask<F> inside = i == 0 ? Mask<F>(true) : grids[i].margin(at) >= -1e-3F;
      if (!any_lane(inside)) continue;
      const Corners<F> corners = grids[i].around(at);
      if (i > 0)
        value = select(inside, corners.trilinear(reinterpret_cast<const float*>(grids[i].field.voxels.data)), value);
      const F erased = grids[i].erased != nullptr ? corners.trilinear(grids[i].erased) : F(0.0F);
      erasure = select(inside, select(erased > 0.0F, grids[i].reach - erased, F(uncut)), erasure);
    }
    Matter<F> found{value, erasure, erasure, uncut};
    for (int i = 0; i < window_count; ++i) {
      const F outside = windows[i].outside(at);
      const F spared =
          (value - windows[i].spare) * (4 * scan.field.voxel_mm / (scan.field.high - scan.field.low + 1e-20F));
      found.cut = min(found.cut, max(outside, spared));
      found.window = select(outside > spared, min(found.window, outside), found.window);
    }
    found.face = min(erasure, found.window);
    return found;
  }

  /// How many of the scan's voxels a point lies within a selection volume.
  template <class F>
  [[nodiscard]] BURIN_FN F selected(const Vec3<F>& at) const {
    F margin = -uncut;
    for (int i = 1; i < grid_count; ++i) margin = max(margin, grids[i].margin(at));
    return margin;
  }

  /// A direction into the matter, across the nearest cut face.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED Vec3<F> face_slope(const Vec3<F>& at) const {
    const F step = select(selected(at) > 0.0F, F(0.2F * grids[grid_count - 1].reach), F(0.2F * grids[0].reach));
    const F here = matter(at).face;
    const auto rise = [&](const Vec3<F>& way) {
      const F before = matter(at - way).face;
      const F after = matter(at + way).face;
      return select(after < 0.5F * uncut, after, here) - select(before < 0.5F * uncut, before, here);
    };
    return {rise({step, 0.0F, 0.0F}), rise({0.0F, step, 0.0F}), rise({0.0F, 0.0F, step})};
  }

  /// The selection volumes' own gradient. Toward their borders it gives way to the scan's, so no seam shows.
  template <class F>
  [[nodiscard]] BURIN_OUTLINED Vec3<F> sharpened(const Vec3<F>& at, const Vec3<F>& of_scan) const {
    Vec3<F> gradient = of_scan;
    for (int i = 1; i < grid_count; ++i) {
      const F share = smoothstep(0.5F, 1.5F, grids[i].margin(at));
      if (any_lane(share > 0.0F)) gradient = mix(gradient, grids[i].field.quick_gradient(at), share);
    }
    return gradient;
  }

  template <class F>
  [[nodiscard]] BURIN_OUTLINED Dress<F> dress(const Vec3<F>& at) const {
    Dress<F> found;
    for (int i = 0; i < grid_count; ++i) {
      const Mask<F> inside = i == 0 ? Mask<F>(true) : grids[i].margin(at) >= -1e-3F;
      if (!any_lane(inside)) continue;
      const Corners<F> corners = grids[i].around(at);
      const Paint<F> paint = grids[i].coat(corners, tag_paints);
      const Int<F> tag = grids[i].tag(corners);
      const Int<F> look = gather(tag_looks, tag);
      found = {{select(inside, paint.color, found.paint.color), select(inside, paint.cover, found.paint.cover)},
               select(inside, tag, found.tag),
               select(inside, select(look > 0, look, Int<F>(grids[i].look)), found.look)};
    }
    return found;
  }
};

}  // namespace burin
