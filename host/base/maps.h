// Filters for small two-dimensional maps in host memory, stored row by row.
#pragma once

#include <span>
#include <vector>

#include "cuda/math/vec.h"

namespace burin {

/// Binomial, in place. Each pass adds a variance of half a cell squared.
void blur_map(std::span<float> map, const Int2& size, int passes);

/// For each cell, the index of the nearest marked one. At least one must be marked.
[[nodiscard]] std::vector<int> nearest_marked(const std::vector<bool>& marked, const Int2& size);

}  // namespace burin
