#include "host/warp/bounds.h"

#include <vector>

namespace burin {
namespace {

glm::dvec3 sample_place(const Box& box, int index, int per_side) {
  const glm::dvec3 fraction =
      to_glm(Int3{index % per_side, index / per_side % per_side, index / per_side / per_side}) * (1.0 / (per_side - 1));
  return box.low + fraction * box.sides();
}

/// The samples of `region` that come from the material, or whose cells may.
Box search(const WarpStep& step, const Box& extent, const Box& region, int per_side) {
  const int box_samples = per_side * per_side * per_side;
  std::vector<SourcePoint<float>> traced(box_samples);
  for (int i = 0; i < box_samples; ++i)
    traced[i] = WarpChain{&step, 1}.to_source(vec_cast<float>(sample_place(region, i, per_side)));
  const double cell = length(region.sides()) / (per_side - 1);
  Box found;
  for (int i = 0; i < box_samples; ++i) {
    double radius = 0;
    for (const int stride : {1, per_side, per_side * per_side}) {
      const SourcePoint<float>& next = traced[i / stride % per_side == per_side - 1 ? i - stride : i + stride];
      radius += square(min<double>(length(next.at - traced[i].at), 2 * cell));  // More is a jump across a cut.
    }
    if (extent.distance(to_glm(traced[i].at)) <= 0.6 * std::sqrt(radius) && traced[i].cut > -cell)
      found.add(sample_place(region, i, per_side));
  }
  return found;
}

}  // namespace

Box deformed_bounds(const WarpStep& inverse_warp, const Box& extent, Box guess, int per_side) {
  Box found = search(inverse_warp, extent, guess, per_side);
  for (int widenings = 0; widenings < 3; ++widenings) {
    const Box inner = guess.grown(-1e-6 * guess.longest());
    if (!found.empty() && inner.distance(found.low) == 0 && inner.distance(found.high) == 0) break;
    guess = guess.grown(0.3 * guess.longest());
    found = search(inverse_warp, extent, guess, per_side);
  }
  if (found.empty()) return extent;
  const Box region = found.grown(0.5 * guess.longest() / (per_side - 1));
  const Box closer = search(inverse_warp, extent, region, per_side);
  return closer.empty() ? region : closer.grown(0.5 * region.longest() / (per_side - 1));
}

Box forward_bounds(const std::function<Float3(const Float3&)>& warp, const Box& extent) {
  constexpr int per_side = 21;
  Box image;
  for (int i = 0; i < per_side * per_side * per_side; ++i)
    image.add(to_glm(warp(vec_cast<float>(sample_place(extent, i, per_side)))));
  return image.grown(image.longest() / (per_side - 1));
}

}  // namespace burin
