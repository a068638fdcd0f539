// Finds each pixel's part, colour and cut faces: the identifier image of Saito and Takahashi, "Comprehensible
// Rendering of 3-D Shapes", with the paint and tags of Bürger, Krüger and Westermann, "Direct Volume Editing".
#pragma once

#include "cuda/parts/regions.h"
#include "cuda/raycast/surface.h"

namespace burin {

/// The bit fields of a pixel of the ID image.
struct PartId {
  static constexpr int part_mask = 0xFFFF;            ///< The index among the layer's parts.
  static constexpr int pass_shift = 16;               ///< The index of the pass that draws its lines.
  static constexpr int pass_mask = 63 << pass_shift;  ///< With all bits set, the pass of what lies beneath.
  static constexpr int outlined = 1 << 22;
  /// Erasures have cut faces too. Sections are those of cuts, windows and warps.
  static constexpr int on_cut_face = 1 << 23, on_section = 1 << 24;
  static constexpr int context = 1 << 25;  ///< It is not the subject of the scene's focus.
  static constexpr int along = 1 << 26;    ///< Hatching runs along it.
};

/// How a body, a region of an atlas or a tag is drawn.
struct PartLook {
  int id = -1;    ///< Negative if it is drawn as what lies beneath.
  int color = 0;  ///< Premultiplied: see pack_color().
};

/// Where a body's looks are in the layer's table.
struct BodyLooks {
  int own = 0;
  int first_tag = -1, first_region = -1;  ///< Those of tag 0 and of label 0; negative for none.
  LabelGrid regions, regions_on_faces;    ///< The second is set only if it has cut faces.
  Float2 shown_values;  ///< The darkest and the lightest on a cut face. They are equal if it shows none.
};

struct SampleMaterial {
  static constexpr const char* name = "sample_material";
  static constexpr int resident_blocks = 2;
  const Body* bodies;
  const BodyLooks* body_looks;
  const PartLook* looks;
  bool soft_tags;  ///< Tags' colours are interpolated as paint is, and not taken from their looks.
  Projection camera;
  GBuffer surface;
  PlanarImage paint;   ///< Four planes: the paint, over the part's colour.
  PlanarImage fine;    ///< 1 within a selection volume.
  PlanarImage values;  ///< On a cut face that shows the scan's values, their lightness from 0 to 1. Elsewhere -1.
  ImageView<int> ids;

  template <class F>
  struct Sample {
    Int<F> id = 0, color = 0;
    Paint<F> paint;
    F selected = 0.0F, value = -1.0F;
  };

  template <class F>
  BURIN_FN void cover(Sample<F>& sample, Int<F> index, bool with_color) const {
    const Int<F> id = gather(&looks->id, index * 2);
    const Int<F> color = gather(&looks->color, index * 2);
    const Mask<F> inherits = (id & PartId::pass_mask) == PartId::pass_mask;
    const Int<F> own = select(inherits, (id & (sample.id | ~PartId::pass_mask)) | (sample.id & PartId::context), id);
    if (with_color) sample.color = select(id >= 0 && !(color == 0), color, sample.color);
    sample.id = select(id >= 0, own, sample.id);
  }

  template <class F>
  [[nodiscard]] BURIN_FN Sample<F> sample_body(int index, const Vec3<F>& world) const {
    const WarpedField& field = bodies[index].field;
    const BodyLooks& table = body_looks[index];
    Sample<F> sample{looks[table.own].id, looks[table.own].color};
    if (table.first_region < 0 && field.edits == nullptr && !field.has_cuts) return sample;
    const SourcePoint<F> point = field.chain.to_source(world);
    const EditedSample<F> here =
        field.edits != nullptr ? field.edits->sample(point.at) : EditedSample<F>{0.0F, no_cut, no_cut, no_cut};
    const float near = 0.03F * field.voxel_mm;
    const Mask<F> on_face = min(here.face, point.cut) < near;
    if (table.first_region >= 0) {
      Int<F> label = table.regions.at(point.at);
      if (table.regions_on_faces.labels != nullptr && any_lane(on_face))
        label = select(on_face, table.regions_on_faces.at(point.at), label);
      cover(sample, label + table.first_region, true);
    }
    if (field.edits != nullptr) {
      const Material<F> material = field.edits->material(point.at, soft_tags);
      if (table.first_tag >= 0) cover(sample, material.tag + table.first_tag, !soft_tags);
      sample.paint = material.paint;
      sample.selected = smoothstep(0.5F, 2.0F, field.edits->selected(point.at));
    }
    sample.id = sample.id | select(on_face, Int<F>(PartId::on_cut_face), Int<F>(0)) |
                select(min(here.window, point.cut) < near, Int<F>(PartId::on_section), Int<F>(0));
    if (const Float2 ends = table.shown_values; ends.x != ends.y && any_lane(on_face)) {
      const F value = field.edits != nullptr ? here.value : field.source.value(point.at);
      sample.value = select(on_face, saturate((value - ends.x) * (1 / (ends.y - ends.x))), sample.value);
    }
    return sample;
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    const Mask<F> hit = is_surface(z);
    const Vec3<F> world = camera.world_point(row.centre(), select(hit, z, F(0.0F)));
    Paint<F> color;
    F selected = 0.0F;
    F value = -1.0F;
    Int<F> id = -1;
    const Int<F> indices = surface.body.data == nullptr ? Int<F>(0) : to_int(surface.body.load(row));
    for_each_body(indices, hit, [&](int index, Mask<F> lanes) {
      Sample<F> own = sample_body(index, world);
      own.paint.add(Paint<F>::unpack(own.color), 1.0F - own.paint.alpha);
      color.add(own.paint, select(lanes, F(1.0F), F(0.0F)));
      selected = select(lanes, own.selected, selected);
      value = select(lanes, own.value, value);
      id = select(lanes, own.id, id);
    });
    paint.store3(row, color.color);
    paint.plane(3).store(row, color.alpha);
    fine.store(row, selected);
    values.store(row, value);
    ids.store(row, id);
  }
};

/// The images that keep one pass's strokes to their parts of a drawing. Any may be absent.
struct Regions {
  ImageView<int> ids;      ///< See PartId. Negative where there is no surface.
  ImageView<int> margins;  ///< Not zero around lettering. The lowest byte is zero where outlines go on.
  int pass = 0;
  PlanarImage presence;  ///< See FadeContext.

  [[nodiscard]] BURIN_FN float presence_at(int x, int y) const { return presence.data != nullptr ? presence(x, y) : 1; }
  [[nodiscard]] BURIN_FN bool is_lettered(int x, int y) const { return margins.data != nullptr && margins(x, y) != 0; }
  [[nodiscard]] bool any() const { return ids.data != nullptr || margins.data != nullptr; }
  [[nodiscard]] BURIN_FN int at(int x, int y) const {
    return ids.data != nullptr ? ids.at(x, y) : pass << PartId::pass_shift;
  }

  [[nodiscard]] BURIN_FN bool bars_outlines(int x, int y) const {
    return margins.data != nullptr && (margins(x, y) & 255) != 0;
  }

  /// Whether a pixel is this pass's.
  [[nodiscard]] BURIN_FN bool owns(int x, int y) const {
    return (at(x, y) & PartId::pass_mask) == pass << PartId::pass_shift;
  }

  /// Whether an outline runs between two pixels of a surface.
  [[nodiscard]] BURIN_FN static bool parts_differ(int id, int other) {
    return (id | other) >= 0 && ((id ^ other) & PartId::part_mask) != 0 && ((id | other) & PartId::outlined) != 0;
  }
};

}  // namespace burin
