// Where in a picture each part shows, and how far inside it each place lies. Lettering is placed by this map, as in
// Ali, Hartmann and Strothotte, "Label Layout for Interactive 3D Illustrations".
#pragma once

#include "cuda/raycast/material.h"
#include "cuda/raycast/shade.h"

namespace burin {

/// A grid of square cells over the picture. A cell stands for its top left pixel.
struct OwnerCells {
  static constexpr int paper = -1;
  static constexpr int other = -2;  ///< Something is drawn there, but no leader may end on it.
  int side = 1;                     ///< In pixels.
  PlanarImage owner;                ///< An index among all layers' parts, or one of the two above.
  PlanarImage depth;
  PlanarImage shade;  ///< How hard text is to read there, from 0 on a cut face to 1 in deep shade.
};

/// Adds one layer to the map. A cell that has an owner keeps it.
struct FindOwners {
  static constexpr const char* name = "find_owners";
  Projection camera;
  PlanarImage depth, normal, tone, visibility;  ///< The images of a layer. Any may be absent.
  ImageView<int> ids;
  PlanarImage presence;  ///< See FadeContext.
  ColorView picture;     ///< Of a style that shows voxels, which have no depth.
  int background;        ///< A pixel of that.
  int first_owner;
  bool is_first;
  OwnerCells cells;

  [[nodiscard]] BURIN_FN float presence_at(int x, int y) const {
    if (depth.data == nullptr || !is_surface(depth.at(x, y))) return 0;
    return presence.data != nullptr ? presence.at(x, y) : 1;
  }

  [[nodiscard]] BURIN_FN bool is_drawn(int x, int y) const {
    if (picture.data == nullptr) return presence_at(x, y) > 0.04F;
    const int pixel = picture.at(x, y);
    return length(unpack_color<float>(pixel) - unpack_color<float>(background)) * unpack_alpha<float>(pixel) > 0.04F;
  }

  /// Whether a line runs between a pixel and another of its part: an outline, or an edge of a cut face.
  [[nodiscard]] BURIN_FN bool is_parted(int x, int y, int dx, int dy) const {
    const int id = ids.data != nullptr ? ids.at(x, y) : 0;
    const int beside = ids.data != nullptr ? ids.at(x + dx, y + dy) : 0;
    const float z = depth.at(x, y);
    const float behind = depth.at(x + dx, y + dy);
    if (!is_surface(behind) || ((id ^ beside) & PartId::part_mask) != 0) return false;
    const auto normal_at = [&](int steps) {
      const Int2 at{x + steps * dx, y + steps * dy};
      return normalize(Float3{normal.at(at.x, at.y), normal.plane(1).at(at.x, at.y), normal.plane(2).at(at.x, at.y)});
    };
    const auto is_alike = [&](int steps) { return ids.at(x + steps * dx, y + steps * dy) == id; };
    if ((id & PartId::on_section) != 0 && is_alike(-2) && is_alike(2) && dot(normal_at(-2), normal_at(2)) < 0.75F)
      return true;
    return ((id ^ beside) & PartId::on_cut_face) != 0 ||
           abs(behind - z) > to_float(5 * cells.side) * camera.pixel_mm(z);
  }

  [[nodiscard]] BURIN_FN float shade_at(int x, int y) const {
    if (ids.data != nullptr && (ids(x, y) & PartId::on_section) != 0) return 0;
    return 1 - 0.75F * occluded_tone(tone(x, y), visibility(x, y));
  }

  BURIN_FN void operator()(Int3 cell) const {
    const int side = cells.side;
    const Int2 pixel{cell.x * side, cell.y * side};
    int owner = is_first ? OwnerCells::paper : to_int(cells.owner(cell.x, cell.y));
    if (owner != OwnerCells::paper) return;
    cells.depth(cell.x, cell.y) = depth.data != nullptr ? depth(pixel.x, pixel.y) : no_depth;
    if (presence_at(pixel.x, pixel.y) > 0.4F && !is_parted(pixel.x, pixel.y, side, 0) &&
        !is_parted(pixel.x, pixel.y, 0, side))
      owner = first_owner + (ids.data != nullptr ? ids(pixel.x, pixel.y) & PartId::part_mask : 0);
    cells.shade(cell.x, cell.y) = owner < 0 ? 0 : shade_at(pixel.x, pixel.y);
    for (int i = 0; i < side * side && owner == OwnerCells::paper; ++i) {
      if (is_drawn(pixel.x + i % side, pixel.y + i / side)) owner = OwnerCells::other;
    }
    cells.owner(cell.x, cell.y) = to_float(owner);
  }
};

/// One axis of the Euclidean distance from each cell to the nearest with another owner, or to the picture's edge. It is
/// separable as in Saito and Toriwaki, "New Algorithms for Euclidean Distance Transformation".
struct MeasureClearance {
  static constexpr const char* name = "measure_clearance";
  PlanarImage owner;
  PlanarImage along_rows;  ///< The first pass's result; none for the first pass.
  int radius;              ///< In cells. No distance is greater.
  PlanarImage distance;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const bool is_first = along_rows.data == nullptr;
    const F own = owner.load(row);
    const F place = is_first ? to_float(row.column()) : F(to_float(row.y));
    const F to_edge = min(place + 1.0F, to_float(is_first ? owner.size.x : owner.size.y) - place);
    F least = square(min(to_edge, is_first ? F(to_float(radius)) : along_rows.load(row)));
    least = select(own < 0.0F, F(0.0F), least);
    for (int i = 1; any_lane(least > to_float(i * i)); ++i) {
      BURIN_UNROLL
      for (int sign = -1; sign <= 1; sign += 2) {
        const Int2 step = is_first ? Int2{sign * i, 0} : Int2{0, sign * i};
        const F rest = is_first ? F(to_float(radius)) : along_rows.load(row, step.x, step.y);
        least = min(least,
                    to_float(i * i) + select(abs(owner.load(row, step.x, step.y) - own) > 0.5F, F(0.0F), square(rest)));
      }
    }
    distance.store(row, sqrt(least));
  }
};

}  // namespace burin
