// The direction field that hatching follows, after Gerl, "Volume Hatching for Illustrative Visualization", section 3.3.
//
// A stroke runs around the surface's least curved axis, as rings run around a cylinder. That axis has no sign, so it is
// stored as the orientation tensor a aᵀ, in view space, on a grid of cells a few pixels wide, weighted by the
// curvature's anisotropy. The tensors are smoothed. Where their coherence λ1 − λ2 is low, a fixed guide axis takes
// over, and the strokes become the surface's sections by parallel planes.
#pragma once

#include "cuda/field/curvature.h"
#include "cuda/field/warped_field.h"
#include "cuda/math/trig.h"
#include "cuda/raycast/cells.h"
#include "cuda/raycast/material.h"
#include "cuda/raycast/surface.h"

namespace burin {

struct OrientationTensors {
  static constexpr int tensor_planes = 7;
  int side = 1;  ///< In pixels.
  PlanarImage depth;
  PlanarImage tensor;   ///< A seventh plane follows, and is smoothed with it. See the next two kernels.
  PlanarImage heading;  ///< Two planes: the cosine and sine of twice the strokes' angle in the picture.
  PlanarImage body;     ///< As in GBuffer.

  /// The pixel that stands for each cell.
  template <class F>
  [[nodiscard]] BURIN_FN Vec2<Int<F>> pixel(Row<F> row) const {
    return {row.column() * side + side / 2, row.row() * side + side / 2};
  }

  template <class F>
  [[nodiscard]] BURIN_FN Symmetric3<F> load(Row<F> row) const {
    const Vec3<F> a = tensor.load3(row);
    const Vec3<F> b = tensor.plane(3).load3(row);
    return {a.x, a.y, a.z, b.x, b.y, b.z};
  }

  template <class F>
  BURIN_FN void store(Row<F> row, const Symmetric3<F>& t) const {
    tensor.store3(row, Vec3<F>{t.xx, t.xy, t.xz});
    tensor.plane(3).store3(row, Vec3<F>{t.yy, t.yz, t.zz});
  }

  /// The strokes' direction at the pixels of a row.
  template <class F>
  [[nodiscard]] BURIN_FN Vec2<F> sample(Row<F> row, F pixel_depth, F pixel_mm) const {
    const CellWeights<F> around(depth, side, row, pixel_depth, pixel_mm);
    const Vec2<F> doubled = normalize(vec(around.sample(heading), around.sample(heading.plane(1))));
    return eigen(doubled.x, doubled.y, -doubled.x).direction;
  }
};

template <class F>
BURIN_FN Symmetric3<F> outer(const Vec3<F>& a, F weight) {
  const Vec3<F> w = a * weight;
  return {w.x * a.x, w.x * a.y, w.x * a.z, w.y * a.y, w.y * a.z, w.z * a.z};
}

/// Each cell's least curved axis, weighted by the anisotropy of the curvature. The seventh plane is 1 where strokes are
/// to run along that axis.
struct SampleOrientation {
  static constexpr const char* name = "sample_orientation";
  static constexpr int resident_blocks = 2;
  const Body* bodies;
  Projection camera;
  GBuffer surface;
  float flat;          ///< Curvatures well below this, in 1/mm, count as none.
  float sharp;         ///< Those well above this are too fine for strokes to follow.
  ImageView<int> ids;  ///< See PartId. Without them, `along` holds everywhere.
  bool along;
  float bone;  ///< A scan that has this value just under its surface is hatched along.
  OrientationTensors cells;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec2<Int<F>> pixel = cells.pixel(row);
    const F z = surface.depth.at(pixel.x, pixel.y);
    const Int<F> indices = surface.body_at<F>(pixel.x, pixel.y);
    const Vec2<F> centre{to_float(pixel.x) + 0.5F, to_float(pixel.y) + 0.5F};
    const Vec3<F> world = camera.world_point(centre, select(is_surface(z), z, F(0.0F)));
    Vec3<F> axis;
    F weight = 0.0F;
    Mask<F> turned(along);
    if (ids.data != nullptr) turned = (max(ids.at(pixel.x, pixel.y), Int<F>(0)) & PartId::along) > 0;
    for_each_body(indices, is_surface(z), [&](int index, Mask<F> lanes) {
      const Curvature<F> shape = curvature(bodies[index].coarse.derivatives(world));
      const F k_max = max(abs(shape.k1), abs(shape.k2));
      const F k_min = min(abs(shape.k1), abs(shape.k2));
      const F anisotropy = (k_max - k_min) / (k_max + flat) / (1.0F + square(k_max / sharp));
      axis = select(lanes, camera.to_view * select(abs(shape.k1) > abs(shape.k2), shape.dir2, shape.dir1), axis);
      weight = select(lanes && !bodies[index].field.cap(world).present, anisotropy, weight);
      if (bone == no_depth || bodies[index].closed) return;
      const WarpedField& field = bodies[index].field;
      turned = turned || (lanes && field.value(world - shape.normal * (0.8F * max(field.voxel_mm, 1.5F))) > bone);
    });
    cells.tensor.plane(6).store(row, select(turned, F(1.0F), F(0.0F)));
    cells.depth.store(row, z);
    if (cells.body.data != nullptr) cells.body.store(row, to_float(indices));
    cells.store(row, outer(axis, weight));
  }
};

/// Keeps the smoothed tensor where its coherence is high, and blends to the guide axis elsewhere. The seventh plane
/// becomes the trust in the tensor.
struct GuideOrientation {
  static constexpr const char* name = "guide_orientation";
  OrientationTensors cells;
  Float3 guide;            ///< In view space.
  Float2 coherence_range;  ///< The guide alone up to x, the surface's own axis alone from y.

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    Symmetric3<F> t = cells.load(row);
    const F trace = t.xx + t.yy + t.zz;
    const F squares = square(t.xx) + square(t.yy) + square(t.zz) + 2.0F * (square(t.xy) + square(t.xz) + square(t.yz));
    const F coherence = sqrt(max(2.0F * squares - trace * trace, F(0.0F)));  // λ1 − λ2, as λ3 is about 0.
    const F trust = smoothstep(coherence_range.x, coherence_range.y, coherence);
    const F own = trust / (trace + 1e-12F);
    // Strokes that run around every direction across an axis run along that axis.
    const Mask<F> along = cells.tensor.plane(6).load(row) > 0.3F;
    const F sign = select(along, F(-1.0F), F(1.0F));
    const F whole = select(along, trace, F(0.0F));
    t = {whole + sign * t.xx, sign * t.xy, sign * t.xz, whole + sign * t.yy, sign * t.yz, whole + sign * t.zz};
    cells.tensor.plane(6).store(row, trust);
    // A surface that faces along the guide has no clear sections. There, lines of equal depth take over.
    constexpr float level = 0.05F;
    const Symmetric3<F> g = outer(vec_cast<F>(guide), 1.0F - trust);
    cells.store(row, Symmetric3<F>{t.xx * own + g.xx, t.xy * own + g.xy, t.xz * own + g.xz, t.yy * own + g.yy,
                                   t.yz * own + g.yz, t.zz * own + g.zz + level * (1.0F - trust)});
  }
};

/// Each cell's heading: the direction in the picture of normal × axis.
struct ProjectOrientation {
  static constexpr const char* name = "project_orientation";
  /// Seen edge on, every tangent runs along the silhouette. Tipping normals toward the eye by this much lets
  /// strokes reach the silhouette without a hook. Under the guide they are tipped so far that none faces along it,
  /// where the sections would close into a whorl.
  static constexpr float tipping = 0.2F, guided_tipping = 0.52F;
  Projection camera;
  PlanarImage normal;
  OrientationTensors cells;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec2<Int<F>> pixel = cells.pixel(row);
    const Vec3<F> sight = camera.sight(vec(to_float(pixel.x), to_float(pixel.y)));
    const Vec3<F> n{normal.at(pixel.x, pixel.y), normal.plane(1).at(pixel.x, pixel.y),
                    normal.plane(2).at(pixel.x, pixel.y)};
    const F slant = 1.0F - abs(dot(n, sight));
    const Vec3<F> tipped =
        n - sight * (slant * mix(F(guided_tipping), tipping * slant, cells.tensor.plane(6).load(row)));
    const Vec3<F> to_x = cross(Vec3<F>{1.0F, 0.0F, -sight.x}, tipped);
    const Vec3<F> to_y = cross(Vec3<F>{0.0F, 1.0F, -sight.y}, tipped);
    const Symmetric3<F> axis = cells.load(row);
    const Vec2<F> doubled = normalize(vec(axis(to_x, to_x) - axis(to_y, to_y), 2.0F * axis(to_x, to_y)));
    cells.heading.store(row, doubled.x);
    cells.heading.plane(1).store(row, doubled.y);
  }
};

struct DirectionSample {
  Float2 direction;  ///< Of unit length. Its sign means nothing.
  float darkness;    ///< From 0 to 1; negative where no line may pass.
};

/// One word for each pixel, so that a step of a streamline is one fetch: 12 bits for each component of
/// the direction, and 8 for the darkness, of which 0 is a barrier.
struct DirectionField {
  ImageView<int> pixels;

  template <class F>
  BURIN_FN void store(Row<F> row, const Vec2<F>& direction, F darkness, Mask<F> open) const {
    const Int<F> x = to_int(direction.x * 2047.0F + 2048.5F) & 4095;
    const Int<F> y = to_int(direction.y * 2047.0F + 2048.5F) & 4095;
    const Int<F> level = to_int(saturate(darkness) * 254.0F + 1.5F);
    pixels.store(row, select(open, level | (x << 8) | (y << 20), Int<F>(0)));
  }

  [[nodiscard]] BURIN_FN DirectionSample at(const Float2& pixel) const {
    const bool inside =
        pixel.x >= 0 && pixel.y >= 0 && pixel.x < to_float(pixels.size.x) && pixel.y < to_float(pixels.size.y);
    return unpack(inside ? pixels(to_int(pixel.x), to_int(pixel.y)) : 0);
  }

  [[nodiscard]] BURIN_FN static DirectionSample unpack(int word) {
    const Float2 direction{to_float(((word >> 8) & 4095) - 2048), to_float(((word >> 20) & 4095) - 2048)};
    return {direction * (1.0F / 2047), to_float((word & 255) - 1) * (1.0F / 254)};
  }
};

struct PackDirections {
  static constexpr const char* name = "pack_directions";
  Projection camera;
  GBuffer surface;
  PlanarImage darkness;
  PlanarImage silhouette, rim;  ///< As in EdgeImages.
  OrientationTensors axes;
  DirectionField directions;

  /// Both sides of a depth jump are barred, so that no step can pass over it.
  template <class F>
  [[nodiscard]] BURIN_FN Mask<F> at_jump(Row<F> row, F depth) const {
    // Lines pass over weaker jumps, which are seldom drawn. In deep shade a cluster of them would be a white hole.
    const F faint = mix(F(0.3F), F(0.62F), smoothstep(0.55F, 0.7F, darkness.load(row)));
    const F nearer = depth - 3.0F * camera.pixel_mm(depth);
    const auto behind = [&](int dx, int dy) {
      return silhouette.load(row, dx, dy) > faint && surface.depth.load(row, dx, dy) < nearer;
    };
    return silhouette.load(row) > faint || behind(1, 0) || behind(-1, 0) || behind(0, 1) || behind(0, -1);
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F depth = surface.depth.load(row);
    if (!any_lane(is_surface(depth))) return directions.pixels.store(row, Int<F>(0));
    const Vec2<F> direction = axes.sample(row, depth, camera.pixel_mm(depth));
    directions.store(row, direction, darkness.load(row),
                     is_surface(depth) && rim.load(row) >= 0.0F && !at_jump(row, depth));
  }
};

/// Bars lines from borders, from other passes' parts and from lettering. Cut faces get straight lines.
struct MaskDirections {
  static constexpr const char* name = "mask_directions";
  Regions regions;
  PlanarImage normal;
  Float3 light;        ///< Toward it, in view space.
  PlanarImage values;  ///< As in SampleMaterial, or none.
  int values_pass;     ///< The one that draws those.
  float lightest;      ///< The darkness of a ruling whose lines are all just wide enough to print.
  bool ruled;          ///< Otherwise sections that show no values are blank.
  DirectionField directions;

  /// The section of a face by parallel planes, so that its ruling turns where it does. For parts with neighbouring
  /// indices, those planes differ by the golden fraction of a half turn.
  [[nodiscard]] BURIN_FN Float2 ruling(int id, int x, int y) const {
    const Float2 across = turn(Float2{0.7071F, 0.7071F}, to_float((id & PartId::part_mask) * 55 % 144) * (pi / 144));
    const Float3 along =
        cross(Float3{normal(x, y), normal.plane(1)(x, y), normal.plane(2)(x, y)}, Float3{across.x, across.y, 0.4F});
    return normalize(Float2{along.x + 1e-6F, along.y});
  }

  BURIN_FN void operator()(Int3 pixel) const {
    DirectionSample own = DirectionField::unpack(directions.pixels(pixel.x, pixel.y));
    if (own.darkness < 0) return;
    const int id = regions.at(pixel.x, pixel.y);
    const float value = values.data != nullptr ? values(pixel.x, pixel.y) : -1;
    const auto borders = [&](int dx, int dy) {
      const int other = regions.at(pixel.x + dx, pixel.y + dy);
      return Regions::parts_differ(id, other) || (other >= 0 && ((id ^ other) & PartId::on_section) != 0);
    };
    const float presence = regions.presence_at(pixel.x, pixel.y);
    bool open = (value >= 0 ? regions.pass == values_pass : regions.owns(pixel.x, pixel.y)) &&
                !regions.is_lettered(pixel.x, pixel.y) && !borders(1, 0) && !borders(-1, 0) && !borders(0, 1) &&
                !borders(0, -1);
    if (value >= 0) {
      own = {{0.7071F, -0.7071F}, mix(0.9F, 0.06F, value)};
    } else if ((id & PartId::on_section) != 0) {
      // The direct light alone is the same all over a flat face, and so then is its ruling.
      const float lit = direct_light(normal.load3(Row<float>{{pixel.x, pixel.y}}), light);
      own = {ruling(id, pixel.x, pixel.y), max(mix(0.5F, 0.19F, lit), lightest)};
      open = open && ruled;
    } else if (open && presence == 1) {
      return;
    }
    directions.store(Row<float>{{pixel.x, pixel.y}}, own.direction, own.darkness * presence, open);
  }
};

}  // namespace burin
