#include "host/warp/bounds.h"

#include <vector>

namespace burin {
namespace {

constexpr int per_side = 21;
constexpr int box_samples = per_side * per_side * per_side;

Double3 sample_place(const Box& box, int index) {
  const Double3 share =
      vec_cast<double>(Int3{index % per_side, index / per_side % per_side, index / per_side / per_side}) *
      (1.0 / (per_side - 1));
  return box.low + Double3{share.x * box.sides().x, share.y * box.sides().y, share.z * box.sides().z};
}

/// The samples of `region` that come from the matter, or whose cells may.
Box search(const WarpStage& stage, const Box& matter, const Box& region) {
  std::vector<Traced<float>> traced(box_samples);
  for (int i = 0; i < box_samples; ++i)
    traced[i] = WarpChain{&stage, 1}.trace(vec_cast<float>(sample_place(region, i)));
  const double cell = length(region.sides()) / (per_side - 1);
  Box found;
  for (int i = 0; i < box_samples; ++i) {
    double reach = 0;
    for (const int stride : {1, per_side, per_side * per_side}) {
      const Traced<float>& next = traced[i / stride % per_side == per_side - 1 ? i - stride : i + stride];
      reach += square(min<double>(length(next.at - traced[i].at), 2 * cell));  // More is a jump across a cut.
    }
    if (matter.distance(vec_cast<double>(traced[i].at)) <= 0.6 * std::sqrt(reach) && traced[i].cut > -cell)
      found.add(sample_place(region, i));
  }
  return found;
}

}  // namespace

void Box::add(const Double3& point) {
  for (int axis = 0; axis < 3; ++axis) {
    low[axis] = min(low[axis], point[axis]);
    high[axis] = max(high[axis], point[axis]);
  }
}

double Box::distance(const Double3& point) const {
  Double3 outside;
  for (int axis = 0; axis < 3; ++axis) outside[axis] = point[axis] - clamp(point[axis], low[axis], high[axis]);
  return length(outside);
}

Box deformed_bounds(const WarpStage& inverse_warp, const Box& matter, Box guess) {
  Box found = search(inverse_warp, matter, guess);
  for (int widenings = 0; widenings < 3; ++widenings) {
    const Box inner = guess.grown(-1e-6 * guess.longest());
    if (!found.empty() && inner.distance(found.low) == 0 && inner.distance(found.high) == 0) break;
    guess = guess.grown(0.3 * guess.longest());
    found = search(inverse_warp, matter, guess);
  }
  if (found.empty()) return matter;
  const Box region = found.grown(0.5 * guess.longest() / (per_side - 1));
  const Box closer = search(inverse_warp, matter, region);
  return closer.empty() ? region : closer.grown(0.5 * region.longest() / (per_side - 1));
}

Box forward_bounds(const std::function<Float3(const Float3&)>& warp, const Box& matter) {
  Box image;
  for (int i = 0; i < box_samples; ++i) image.add(vec_cast<double>(warp(vec_cast<float>(sample_place(matter, i)))));
  return image.grown(image.longest() / (per_side - 1));
}

}  // namespace burin
