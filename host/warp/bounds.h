#pragma once

#include <functional>

#include "cuda/warp/stage.h"

namespace burin {

/// Along the world's axes.
struct Box {
  Double3 low{1e30, 1e30, 1e30}, high{-1e30, -1e30, -1e30};

  void add(const Double3& point);
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] Double3 middle() const { return (low + high) * 0.5; }
  [[nodiscard]] Double3 sides() const { return high - low; }
  [[nodiscard]] double longest() const { return max(sides().x, max(sides().y, sides().z)); }
  [[nodiscard]] Box grown(double by) const { return {low - Double3{by, by, by}, high + Double3{by, by, by}}; }
  [[nodiscard]] double distance(const Double3& point) const;
};

/// A box around what an inverse warp takes into `matter`. The search starts from `guess`, and widens a
/// few times if the matter reaches its edge.
[[nodiscard]] Box deformed_bounds(const WarpStage& inverse_warp, const Box& matter, Box guess);

/// A box around the image of `matter` under a forward warp.
[[nodiscard]] Box forward_bounds(const std::function<Float3(const Float3&)>& warp, const Box& matter);

}  // namespace burin
