// The reference for line placement, and measures of a set of lines. It shares no code with the kernels.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "cuda/math/vec.h"

namespace burin::test {

using Polyline = std::vector<Float2>;
/// The unit direction at a place, of either sign; none where no line may go.
using DirectionAt = std::function<std::optional<Float2>(const Float2&)>;

/// Jobard and Lefer's algorithm as they give it: one line at a time, seeded from a queue of lines.
[[nodiscard]] std::vector<Polyline> place_serially(const DirectionAt& field, const Int2& size, float spacing,
                                                   float step, const Float2& first_seed);

/// The distance from a point to the nearest line, or `reach` if that is less.
[[nodiscard]] std::function<float(const Float2&)> distance_to(const std::vector<Polyline>& lines, float reach);
[[nodiscard]] double total_length(const std::vector<Polyline>& lines);
/// The share of the field's pixels that are farther than `spacing` from every line.
[[nodiscard]] double uncovered(const std::vector<Polyline>& lines, const DirectionAt& field, const Int2& size,
                               float spacing);
/// The least distance between two different lines, or `reach` if that is less.
[[nodiscard]] float closest_approach(const std::vector<Polyline>& lines, float reach);

}  // namespace burin::test
