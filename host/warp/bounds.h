#pragma once

#include <functional>

#include "cuda/field/inverse_warp.h"
#include "host/base/vectors.h"

namespace burin {

/// Along the world's axes.
struct Box {
  glm::dvec3 low{1e30, 1e30, 1e30}, high{-1e30, -1e30, -1e30};

  void add(const glm::dvec3& point) { *this = {glm::min(low, point), glm::max(high, point)}; }
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] glm::dvec3 middle() const { return (low + high) * 0.5; }
  [[nodiscard]] glm::dvec3 sides() const { return high - low; }
  [[nodiscard]] double longest() const { return max(sides().x, max(sides().y, sides().z)); }
  [[nodiscard]] Box grown(double by) const { return {low - glm::dvec3{by, by, by}, high + glm::dvec3{by, by, by}}; }
  [[nodiscard]] double distance(const glm::dvec3& point) const { return length(point - glm::clamp(point, low, high)); }
};

/// A box around what an inverse warp takes into `extent`. The search starts from `guess`, and widens a
/// few times if the material reaches its edge. It takes `per_side` samples along each axis.
[[nodiscard]] Box deformed_bounds(const WarpStep& inverse_warp, const Box& extent, Box guess, int per_side = 21);

/// A box around the image of `extent` under a forward warp.
[[nodiscard]] Box forward_bounds(const std::function<Float3(const Float3&)>& warp, const Box& extent);

}  // namespace burin
