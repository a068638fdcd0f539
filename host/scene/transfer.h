#pragma once

#include <burin/scene.h>

#include <algorithm>

#include "cuda/math/vec.h"

namespace burin {

/// A curve of a Transfer at a value. Its first element is that value.
template <std::size_t N>
[[nodiscard]] std::array<double, N> curve_at(const std::vector<std::array<double, N>>& points, double value) {
  const auto after = std::ranges::upper_bound(points, value, {}, [](const auto& point) { return point[0]; });
  std::array<double, N> result = after == points.begin() ? *after : *(after - 1);
  if (after != points.begin() && after != points.end()) {
    const double fraction = (value - result[0]) / ((*after)[0] - result[0]);
    for (std::size_t i = 1; i < N; ++i) result[i] = mix(result[i], (*after)[i], fraction);
  }
  result[0] = value;
  return result;
}

/// The closed intervals of values, as (low, high), outside which the opacity is zero.
[[nodiscard]] inline std::vector<Float2> visible_intervals(const Transfer& transfer) {
  constexpr float endless = 3e38F;
  std::vector<Float2> intervals;
  const auto& points = transfer.opacity;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i][1] <= 0) continue;
    const Float2 around{i == 0 ? -endless : static_cast<float>(points[i - 1][0]),
                        i + 1 == points.size() ? endless : static_cast<float>(points[i + 1][0])};
    if (intervals.empty() || intervals.back().y < around.x) intervals.push_back(around);
    intervals.back().y = around.y;
  }
  return intervals;
}

}  // namespace burin
