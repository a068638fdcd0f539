// The forward map, by numerical inversion of the inverse warp (Brunet, Nowak and Gleicher, "Integrating Dynamic
// Deformations into Interactive Volume Visualization", section 3).
#pragma once

#include "cuda/field/inverse_warp.h"

namespace burin {

/// The point that `map` takes to `target`: by Newton's method, with the step halved until it helps.
template <class Map>
BURIN_FN Float3 invert(const Map& map, const Float3& target, Float3 point, float h, float& miss) {
  Float3 error = map(point) - target;
  float damping = 1;
  for (int i = 0; i < 24 && length(error) > 0.004F * h; ++i) {
    const auto slope = [&](const Float3& way) { return (map(point + way * h) - target - error) * (1 / h); };
    const Mat3<float> jacobian = transpose<float>({slope({1, 0, 0}), slope({0, 1, 0}), slope({0, 0, 1})});
    const Float3 tried =
        point - (determinant(jacobian) > 1e-3F ? inverse<float>({jacobian, {}}).linear * error : error) * damping;
    const Float3 tried_error = map(tried) - target;
    const bool better = length(tried_error) < length(error);
    damping = better ? 1 : 0.5F * damping;
    point = select(better, tried, point);
    error = select(better, tried_error, error);
  }
  miss = length(error);
  return point;
}

struct MappedPosition {
  Float3 at;
  bool shown;  ///< False for material that a cut or a clip has removed.
};

/// Where points of the undeformed volume are drawn.
struct ForwardMap {
  static constexpr const char* name = "forward_map";
  static constexpr int resident_blocks = 2;
  WarpChain chain;
  Affine<float> unit_to_box;  ///< The deformed volume's.
  float voxel_mm;
  MappedPosition* points;

  /// The node of a coarse lattice whose material came from nearest to `source`.
  [[nodiscard]] BURIN_FN Float3 search(const Float3& source) const {
    constexpr int side = 14;
    Float3 best = source;
    float least = 1e30F;
    for (int i = 0; i < side * side * side; ++i) {
      const Float3 node =
          unit_to_box(vec_cast<float>(Int3{i % side, i / side % side, i / side / side}) * (1.0F / (side - 1)));
      const SourcePoint<float> traced = chain.to_source(node);
      const float cost = length(traced.at - source) + 2 * max(-traced.cut, 0.0F);
      best = select(cost < least, node, best);
      least = min(cost, least);
    }
    return best;
  }

  BURIN_FN void operator()(int index) const {
    const Float3 source = points[index].at;
    for (int attempt = 0; attempt < 2; ++attempt) {
      float miss = 0;
      const Float3 found = invert([&](const Float3& p) { return chain.to_source(p).at; }, source,
                                  attempt == 0 ? source : search(source), 0.25F * voxel_mm, miss);
      const bool shown = miss < 0.1F * voxel_mm && chain.to_source(found).cut > -0.1F * voxel_mm;
      if (attempt == 0 || shown) points[index] = {found, shown};
      if (shown) return;
    }
  }
};

}  // namespace burin
