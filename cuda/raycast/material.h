// Samples paint, tags and cut faces at each pixel of a G-buffer (Bürger, Krüger and Westermann, "Direct Volume
// Editing", section 3).
#pragma once
#include "cuda/field/warped_field.h"
#include "cuda/raycast/projection.h"

namespace burin {

/// Each pixel's region is its tag, with these flags.
inline constexpr int on_cut_face = 1 << 8, on_section = 1 << 9;

struct SampleMaterial {
  static constexpr const char* name = "sample_material";
  static constexpr int resident_blocks = 2;
  WarpedField field;
  Projection camera;
  PlanarImage depth;
  PlanarImage paint;  ///< Four planes.
  PlanarImage fine;   ///< 1 within a selection volume.
  ImageView<int> region;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = depth.load(row);
    const Mask<F> hit = is_surface(z);
    Paint<F> hit_paint;
    F selected = 0.0F;
    Int<F> flags = 0;
    if (any_lane(hit)) {
      const Vec3<F> at = field.chain.to_source(camera.world_point(row.centre(), select(hit, z, F(0.0F)))).at;
      const Material<F> material = field.edits->material(at);
      const EditedSample<F> here = field.edits->sample(at);
      const float near = 0.03F * field.voxel_mm;
      hit_paint.add(material.paint, select(hit, F(1.0F), F(0.0F)));
      selected = select(hit, smoothstep(0.5F, 2.0F, field.edits->selected(at)), selected);
      flags = select(hit,
                     material.tag | select(here.face < near, Int<F>(on_cut_face), flags) |
                         select(here.window < near, Int<F>(on_section), flags),
                     flags);
    }
    paint.store3(row, hit_paint.color);
    paint.plane(3).store(row, hit_paint.alpha);
    fine.store(row, selected);
    region.store(row, flags);
  }
};

/// The images that keep strokes to their parts of a drawing. Either may be absent.
struct Regions {
  ImageView<int> region;
  ImageView<int> margins;  ///< Not zero around lettering.

  [[nodiscard]] bool any() const { return region.data != nullptr || margins.data != nullptr; }
  [[nodiscard]] BURIN_FN bool is_margin(const Int3& pixel) const {
    return margins.data != nullptr && margins(pixel.x, pixel.y) != 0;
  }
  [[nodiscard]] BURIN_FN int at(int x, int y) const { return region.data != nullptr ? region.at(x, y) : 0; }
};

}  // namespace burin
