// Passes images and seeds to and from a program's own stages. See <burin/stages.h>.
#pragma once

#include "cuda/contour/edges.h"
#include "cuda/hatch/candidates.h"

namespace burin {

/// What Burin's own stages do without, or keep only at a lower resolution. All are zero where no surface is seen.
struct SurfaceGeometry {
  static constexpr int planes = 11;
  PlanarImage curvature;  ///< k1 and k2.
  PlanarImage principal;  ///< Their directions, in view space.
  PlanarImage position;   ///< In world space.
  ImageView<int> part;
};

struct DescribeSurface {
  static constexpr const char* name = "describe_surface";
  static constexpr int resident_blocks = 2;
  const Body* bodies;
  Projection camera;
  GBuffer surface;
  ImageView<int> ids;       ///< See PartId. Without them, all is the layer's first part.
  const int* part_numbers;  ///< For each of the layer's parts.
  SurfaceGeometry out;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const F z = surface.depth.load(row);
    const Mask<F> seen = is_surface(z);
    const Vec3<F> world = camera.world_point(row.centre(), select(seen, z, F(0.0F)));
    F k1 = 0.0F;
    F k2 = 0.0F;
    Vec3<F> dir1;
    Vec3<F> dir2;
    for_each_body(surface.body_at<F>(row.column(), row.row()), seen, [&](int index, Mask<F> lanes) {
      const Curvature<F> shape = curvature(bodies[index].coarse.derivatives(world));
      const Mask<F> curved = lanes && !bodies[index].field.cap(world).present;
      k1 = select(curved, shape.k1, k1);
      k2 = select(curved, shape.k2, k2);
      dir1 = select(curved, camera.to_view * shape.dir1, dir1);
      dir2 = select(curved, camera.to_view * shape.dir2, dir2);
    });
    out.curvature.store(row, k1);
    out.curvature.plane(1).store(row, k2);
    out.principal.store3(row, dir1);
    out.principal.plane(3).store3(row, dir2);
    out.position.store3(row, select(seen, world, Vec3<F>{}));
    const Int<F> id = ids.data != nullptr ? ids.at(row.column(), row.row()) : Int<F>(0);
    const Int<F> index = select(seen && id >= 0, id & PartId::part_mask, Int<F>(0));
    out.part.store(row, select(seen, gather(part_numbers, index), Int<F>(0)));
  }
};

/// Brings edge images that a program has changed back within their ranges. An edge needs a surface and a direction.
struct RestrainEdges {
  static constexpr const char* name = "restrain_edges";
  PlanarImage depth;
  EdgeImages edges;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Vec2<F> across{edges.across.load(row), edges.across.plane(1).load(row)};
    const F crease = edges.crease.load(row);
    const F size = select(abs(dot(across, across) - 1.0F) < 1e-4F, F(1.0F), length(across));
    const Mask<F> valid = is_surface(depth.load(row)) && size > 1e-18F && size < 1e18F;
    edges.silhouette.store(row, select(valid, saturate(edges.silhouette.load(row)), F(0.0F)));
    edges.crease.store(row, select(valid && abs(crease) < 1e18F, crease, F(0.0F)));
    edges.across.store(row, select(valid, across.x / size, F(0.0F)));
    edges.across.plane(1).store(row, select(valid, across.y / size, F(0.0F)));
  }
};

/// Between the direction field's words and three planes: the direction, and the darkness.
struct ExchangeDirections {
  static constexpr const char* name = "exchange_directions";
  DirectionField directions;
  PlanarImage planes;
  bool to_planes;

  BURIN_FN void operator()(Int3 pixel) const {
    float& x = planes(pixel.x, pixel.y);
    float& y = planes.plane(1)(pixel.x, pixel.y);
    float& darkness = planes.plane(2)(pixel.x, pixel.y);
    const DirectionSample own = DirectionField::unpack(directions.pixels(pixel.x, pixel.y));
    if (to_planes) {
      x = own.direction.x;
      y = own.direction.y;
      darkness = own.darkness;
      return;
    }
    const float size = x == own.direction.x && y == own.direction.y ? 1 : length(Float2{x, y});  // Not rounded twice.
    const bool open = own.darkness >= 0 && darkness >= 0 && size > 1e-18F && size < 1e18F;
    directions.store(Row<float>{{pixel.x, pixel.y}}, open ? Float2{x, y} * (1 / size) : Float2{}, open ? darkness : 0,
                     open);
  }
};

/// Passes on the given seeds that are clear of accepted lines.
struct OfferSeeds {
  static constexpr const char* name = "offer_seeds";
  Placement placement;
  const Seed* given;
  Round round;

  BURIN_FN void operator()(int index) const {
    const Seed seed = given[index];
    if (placement.may_seed(placement.layers[seed.layer], seed.at)) round.offer(placement, seed, line_key(seed.at));
  }
};

}  // namespace burin
