// Finds the pixels that lie on a silhouette or in a crease.
//
// A silhouette is the near side of a jump in depth. Where Kindlmann's contour test holds too, a smaller jump
// will do, which carries a silhouette on toward its cusp. A crease is where the normal turns fastest across
// the picture, after Judd, Durand and Adelson, "Apparent Ridges for Line Drawing". A suggestive contour is
// where the surface is most nearly edge on, after DeCarlo and others, "Suggestive Contours for Conveying Shape".
#pragma once

#include "cuda/raycast/surface.h"
#include "cuda/runtime/list_view.h"

namespace burin {

struct EdgeImages {
  static constexpr int planes = 6;
  PlanarImage silhouette;     ///< The jump's strength, up to 1; 0 for none.
  PlanarImage crease;         ///< Past 1 on a ridge, and past -1 in a valley or on a suggestive contour.
  PlanarImage across;         ///< Two planes: the direction across the edge. On a silhouette it points off the surface.
  PlanarImage contour_image;  ///< The contour image, from 0 to 1.
  PlanarImage rim;            ///< Up to 1 just within a silhouette, and -1 in the halo beyond one.
};

/// Lines thin with distance.
struct DepthCue {
  float middle = 0;  ///< The depth at which they have their usual weight.
  float per_mm = 0;
  float strength = 0;

  template <class F>
  [[nodiscard]] BURIN_FN F weight(F depth) const {
    return 1.0F + clamp((middle - depth) * per_mm, -1.0F, 0.6F) * (0.8F * strength);
  }
};

struct MeasureEdges {
  static constexpr const char* name = "measure_edges";
  Projection camera;
  GBuffer surface;
  float voxel_mm;
  float unit;                 ///< The finest detail that the drawing shows, in pixels.
  float creases, suggestive;  ///< How readily each is found; 1 is usual.
  float thickness;            ///< Of the contour image's lines, in pixels.
  EdgeImages out;
  int valley_radius = max(to_int(11 * unit), 3);
  int band = max(to_int(0.6F * thickness), 1);
  int reach = max(valley_radius, band);

  /// Kindlmann's test, |n · v| ≤ √(Tκ(2 − Tκ)), says that the contour is within T pixels: 1 − sin ≤ Tκ, for
  /// the sine of the normal's slant. In the picture, κ is how fast that sine grows outward.
  template <class F, bool Inner>
  [[nodiscard]] BURIN_FN F contour_image(Row<F, Inner> row) const {
    constexpr int radius = 3;
    const auto slant = [&](int dx, int dy) {
      const Vec3<F> normal = normalize(surface.normal.load3(row, dx, dy));
      return sqrt(saturate(1.0F - square(dot(normal, normalize(camera.sight(row.centre()))))));
    };
    const F own = slant(0, 0);
    if (!any_lane(own > 0.6F)) return 0.0F;
    const Vec2<F> outward = normalize(vec(surface.normal.load(row), surface.normal.plane(1).load(row)));
    const F growth = (own - select(outward.x > 0.0F, slant(-radius, 0), slant(radius, 0))) * abs(outward.x) +
                     (own - select(outward.y > 0.0F, slant(0, -radius), slant(0, radius))) * abs(outward.y);
    return saturate(thickness - (1.0F - own) * to_float(radius) / max(growth, F(1e-6F))) * smoothstep(0.6F, 0.85F, own);
  }

  /// How deep a valley the facing of the surface has here, and the direction across that valley.
  template <class F, bool Inner>
  BURIN_FN F valley_depth(Row<F, Inner> row, F depth, Vec2<F>& across) const {
    const int far = valley_radius;
    const int diagonal = to_int(0.707F * to_float(far) + 0.5F);
    const Int2 offsets[4] = {{far, 0}, {diagonal, diagonal}, {0, far}, {-diagonal, diagonal}};
    const PlanarImage away = surface.normal.plane(2);
    const F own = away.load(row);
    const F jump_mm = camera.pixel_mm(depth) * (3.5F * to_float(far));
    F curve[4];
    F deepest = 0.0F;
    Mask<F> whole = is_surface(depth);
    BURIN_UNROLL
    for (int i = 0; i < 4; ++i) {
      const Int2 o = offsets[i];
      const F before = own - away.load(row, -o.x, -o.y);
      const F after = own - away.load(row, o.x, o.y);
      curve[i] = before + after;
      deepest = max(deepest, min(before, after));
      whole = whole && abs(surface.depth.load(row, o.x, o.y) - surface.depth.load(row, -o.x, -o.y)) < 2.0F * jump_mm;
    }
    across = eigen(curve[0], 0.5F * (curve[1] - curve[3]), curve[2]).direction;
    return select(whole, deepest, F(0.0F));
  }

  /// How far the step in depth toward a neighbour stands out from the steps before and after it. So a
  /// slope, however steep, is no jump.
  template <class F, bool Inner>
  [[nodiscard]] BURIN_FN F jump(Row<F, Inner> row, int dx, int dy) const {
    F z[6];
    BURIN_UNROLL
    for (int i = 0; i < 6; ++i) z[i] = surface.depth.load(row, (i - 2) * dx, (i - 2) * dy);
    const F step = z[3] - z[2];
    const Mask<F> steepest = step > z[2] - z[1] && step >= z[4] - z[3];
    return select(steepest, step - max(max(z[1] - z[0], z[5] - z[4]), F(0.0F)), F(0.0F));
  }

  template <class F, bool Inner>
  [[nodiscard]] BURIN_FN Vec2<F> off_the_surface(Row<F, Inner> row, F beyond) const {
    Vec2<F> sum;
    BURIN_UNROLL
    for (int i = 0; i < 9; ++i) {
      const Int2 offset{i % 3 - 1, i / 3 - 1};
      const F weight =
          select(surface.depth.load(row, offset.x, offset.y) > beyond, F(i % 2 == 0 ? 1.0F : 1.5F), F(0.0F));
      sum = sum + Float2{to_float(offset.x), to_float(offset.y)} * weight;
    }
    return normalize(sum);
  }

  /// The greater eigenvalue, by size, of the normal's derivative in the picture; 0 beside a jump.
  template <class F, bool Inner>
  BURIN_FN F crease(Row<F, Inner> row, F depth, Vec2<F>& across) const {
    constexpr int radius = 2;
    const auto slope = [&](int plane, int dx, int dy) {
      const PlanarImage normal = surface.normal.plane(plane);
      // With the inner taps, a sharp edge gives a peak and not a plateau.
      return (normal.load(row, dx, dy) - normal.load(row, -dx, -dy) + normal.load(row, dx / radius, dy / radius) -
              normal.load(row, -dx / radius, -dy / radius)) *
             (0.5F / (radius + 1));
    };
    const auto apart = [&](int dx, int dy) {
      return max(abs(surface.depth.load(row, dx, dy) - depth), abs(surface.depth.load(row, -dx, -dy) - depth));
    };
    const Eigen2<F> k =
        eigen(slope(0, radius, 0), 0.5F * (slope(0, 0, radius) + slope(1, radius, 0)), slope(1, 0, radius));
    const Mask<F> ridge = k.greater > -k.lesser;
    across = {select(ridge, k.direction.x, -k.direction.y), select(ridge, k.direction.y, k.direction.x)};
    const F pixel_mm = camera.pixel_mm(depth);
    // The face beyond a sharp edge may be seen at a grazing angle.
    const F steepest = select(k.greater > 0.05F, F(8.0F), F(3.5F));
    const Mask<F> whole = max(apart(radius + 1, 0), apart(0, radius + 1)) < pixel_mm * steepest * to_float(radius + 1);
    const F breadth = sqrt(square(voxel_mm / pixel_mm) + square(2.5F * unit));
    return select(whole, select(ridge, k.greater, k.lesser) * breadth, F(0.0F));
  }

  template <class F, bool Inner>
  BURIN_FN void operator()(Row<F, Inner> row) const {
    const F depth = surface.depth.load(row);
    F silhouette = 0.0F;
    F crease_strength = 0.0F;
    F contour = 0.0F;
    Vec2<F> across;
    if (any_lane(is_surface(depth))) {
      crease_strength = select(is_surface(depth), crease(row, depth, across) * (5 * creases), crease_strength);
      crease_strength = select(crease_strength > 0.0F, 0.85F * crease_strength, crease_strength);
      if (suggestive > 0) {
        Vec2<F> over;
        const F valley = valley_depth(row, depth, over) * (11 * suggestive);
        const Mask<F> stronger = valley > abs(crease_strength);
        crease_strength = select(stronger, -valley, crease_strength);
        across = {select(stronger, over.x, across.x), select(stronger, over.y, across.y)};
      }
      contour = select(is_surface(depth), contour_image(row), contour);
      const F min_jump = max(camera.pixel_mm(depth) * (3.0F * unit), F(0.6F * voxel_mm)) * (1.0F - 0.3F * contour);
      const F greatest = max(max(jump(row, 1, 0), jump(row, -1, 0)), max(jump(row, 0, 1), jump(row, 0, -1)));
      const Mask<F> jumps = greatest > min_jump;
      // The filtered normals can stop short of the very edge, which the depth never does.
      const F beyond = max(max(surface.depth.load(row, band, 0), surface.depth.load(row, -band, 0)),
                           max(surface.depth.load(row, 0, band), surface.depth.load(row, 0, -band)));
      contour = select(beyond - depth > min_jump * (6.0F * to_float(band)), F(1.0F), contour);
      if (any_lane(jumps)) {
        silhouette = select(jumps, 1.0F - sqrt(min_jump / max(greatest, min_jump)) * 0.99F, silhouette);
        const Vec2<F> off = off_the_surface(row, depth + 0.6F * greatest);
        across = {select(jumps, off.x, across.x), select(jumps, off.y, across.y)};
      }
    }
    out.silhouette.store(row, silhouette);
    out.contour_image.store(row, contour);
    out.crease.store(row, crease_strength);
    out.across.store(row, across.x);
    out.across.plane(1).store(row, across.y);
  }
};

enum class EdgeKind : std::uint8_t { silhouette, ridge, valley };

/// A point of an edge. It lies within its pixel.
struct EdgeNode {
  Float2 at, tangent;
  Int2 pixel;
  float strength;  ///< Up to 1.
  EdgeKind kind;
  int wanted[2];  ///< The best neighbour against and along the tangent, or -1.
};

/// Makes a node of each silhouette pixel, and of each pixel that is bent more than those across from it.
struct FindEdgeNodes {
  static constexpr const char* name = "find_edge_nodes";
  EdgeImages edges;
  PlanarImage depth;
  float breadth;  ///< Of a sharp edge, in pixels.
  ListView<EdgeNode> nodes;
  ImageView<int> node_at;  ///< -1 for none.

  /// A vessel or a gyrus is round all across. A true ridge has flatter surface on both sides.
  [[nodiscard]] BURIN_FN bool is_prominent(const Float2& centre, const Float2& across, float crease) const {
    const auto is_flatter = [&](const Float2& at) {
      return is_surface(depth.at(to_int(at.x), to_int(at.y))) &&
             edges.crease.at(to_int(at.x), to_int(at.y)) < 0.4F * crease;
    };
    return is_flatter(centre + across * breadth) && is_flatter(centre - across * breadth);
  }

  /// Voxels cannot hold two edges side by side within their own width. So beside an outline or a stronger crease, a
  /// crease is noise, or an echo from the filter of the normals.
  [[nodiscard]] BURIN_FN bool is_echo(const Float2& centre, const Float2& across, float crease) const {
    constexpr int taps = 8;
    for (int i = -taps; i <= taps; ++i) {
      const Float2 at = centre + across * (to_float(i) * (0.6F * breadth / taps));
      const float other = edges.crease.at(to_int(at.x), to_int(at.y)) / crease;
      const bool is_outside = !is_surface(depth.at(to_int(at.x), to_int(at.y)));
      if (other > 1.15F || other < -2.5F || is_outside) return true;
    }
    return false;
  }

  [[nodiscard]] BURIN_FN int add_node(const Int2& pixel) const {
    const float silhouette = edges.silhouette(pixel.x, pixel.y);
    const float crease = edges.crease(pixel.x, pixel.y);
    if (silhouette <= 0 && abs(crease) <= 1) return -1;

    const Float2 centre{to_float(pixel.x) + 0.5F, to_float(pixel.y) + 0.5F};
    const Float2 across{edges.across(pixel.x, pixel.y), edges.across.plane(1)(pixel.x, pixel.y)};
    if (silhouette > 0)
      return nodes.append(
          {centre + across * 0.45F, perpendicular(across), pixel, silhouette, EdgeKind::silhouette, {}});

    // The peak of a parabola along the nearer pixel axis (Devernay's correction).
    const Int2 step = abs(across.x) > abs(across.y) ? Int2{1, 0} : Int2{0, 1};
    const float before = edges.crease.at(pixel.x - step.x, pixel.y - step.y) / crease;
    const float after = edges.crease.at(pixel.x + step.x, pixel.y + step.y) / crease;
    if (before >= 1 || after > 1 || before <= 0 || after <= 0) return -1;
    if ((crease > 0 && !is_prominent(centre, across, crease)) || is_echo(centre, across, crease)) return -1;
    const float shift = 0.5F * (after - before) / (2 - before - after);
    return nodes.append({centre + Float2{to_float(step.x), to_float(step.y)} * shift,
                         perpendicular(across),
                         pixel,
                         1 - 1 / abs(crease),
                         crease > 0 ? EdgeKind::ridge : EdgeKind::valley,
                         {}});
  }

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    if (!any_lane(edges.silhouette.load(row) > 0.0F || abs(edges.crease.load(row)) > 1.0F))
      return node_at.store(row, Int<F>(-1));
    const int end = min(row.x + Lanes<F>::count, node_at.size.x);
    for (Int2 pixel{row.x, row.y}; pixel.x < end; ++pixel.x) node_at(pixel.x, pixel.y) = add_node(pixel);
  }
};

}  // namespace burin
