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
  static constexpr int on_cut_face = 1 << 23, on_section = 1 << 24;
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
  LabelGrid regions;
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
  PlanarImage paint;  ///< Four planes: the paint, over the part's colour.
  PlanarImage fine;   ///< 1 within a selection volume.
  ImageView<int> ids;

  template <class F>
  struct Sample {
    Int<F> id = 0, color = 0;
    Paint<F> paint;
    F selected = 0.0F;
  };

  template <class F>
  BURIN_FN void cover(Sample<F>& sample, Int<F> index, bool with_color) const {
    const Int<F> id = gather(&looks->id, index * 2);
    const Int<F> color = gather(&looks->color, index * 2);
    const Mask<F> inherits = (id & PartId::pass_mask) == PartId::pass_mask;
    const Int<F> own = select(inherits, id & (sample.id | ~PartId::pass_mask), id);
    if (with_color) sample.color = select(id >= 0 && !(color == 0), color, sample.color);
    sample.id = select(id >= 0, own, sample.id);
  }

  template <class F>
  [[nodiscard]] BURIN_FN Sample<F> sample_body(int index, const Vec3<F>& world) const {
    const WarpedField& field = bodies[index].field;
    const BodyLooks& table = body_looks[index];
    Sample<F> sample{looks[table.own].id, looks[table.own].color};
    if (table.first_region < 0 && field.edits == nullptr) return sample;
    const Vec3<F> at = field.chain.to_source(world).at;
    if (table.first_region >= 0) cover(sample, table.regions.at(at) + table.first_region, true);
    if (field.edits == nullptr) return sample;

    const Material<F> material = field.edits->material(at, soft_tags);
    if (table.first_tag >= 0) cover(sample, material.tag + table.first_tag, !soft_tags);
    const EditedSample<F> here = field.edits->sample(at);
    const float near = 0.03F * field.voxel_mm;
    sample.id = sample.id | select(here.face < near, Int<F>(PartId::on_cut_face), Int<F>(0)) |
                select(here.window < near, Int<F>(PartId::on_section), Int<F>(0));
    sample.paint = material.paint;
    sample.selected = smoothstep(0.5F, 2.0F, field.edits->selected(at));
    return sample;
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    const Mask<F> hit = is_surface(z);
    const Vec3<F> world = camera.world_point(row.centre(), select(hit, z, F(0.0F)));
    Paint<F> color;
    F selected = 0.0F;
    Int<F> id = -1;
    const Int<F> indices = surface.body.data == nullptr ? Int<F>(0) : to_int(surface.body.load(row));
    for_each_body(indices, hit, [&](int index, Mask<F> lanes) {
      Sample<F> own = sample_body(index, world);
      own.paint.add(Paint<F>::unpack(own.color), 1.0F - own.paint.alpha);
      color.add(own.paint, select(lanes, F(1.0F), F(0.0F)));
      selected = select(lanes, own.selected, selected);
      id = select(lanes, own.id, id);
    });
    paint.store3(row, color.color);
    paint.plane(3).store(row, color.alpha);
    fine.store(row, selected);
    ids.store(row, id);
  }
};

/// The images that keep one pass's strokes to their parts of a drawing. Either may be absent.
struct Regions {
  ImageView<int> ids;      ///< See PartId. Negative where there is no surface.
  ImageView<int> margins;  ///< Not zero around lettering.
  int pass = 0;

  [[nodiscard]] bool any() const { return ids.data != nullptr || margins.data != nullptr; }
  [[nodiscard]] BURIN_FN int at(int x, int y) const {
    return ids.data != nullptr ? ids.at(x, y) : pass << PartId::pass_shift;
  }

  /// Whether this pass may draw on a pixel.
  [[nodiscard]] BURIN_FN bool is_open(int x, int y) const {
    return (at(x, y) & PartId::pass_mask) == pass << PartId::pass_shift &&
           (margins.data == nullptr || margins(x, y) == 0);
  }

  /// Whether an outline runs between two pixels of a surface.
  [[nodiscard]] BURIN_FN static bool parts_differ(int id, int other) {
    return (id | other) >= 0 && ((id ^ other) & PartId::part_mask) != 0 && ((id | other) & PartId::outlined) != 0;
  }
};

}  // namespace burin
