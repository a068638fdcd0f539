// Passes the direction field and the seeds to and from a program's own stages. See <burin/stages.h>.
#pragma once

#include "cuda/hatch/candidates.h"

namespace burin {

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
    const float size = length(Float2{x, y});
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
