#pragma once

#include <cmath>
#include <span>

namespace burin {

/// Writes a Gaussian's weights by distance, so that they sum to 1 over both sides.
inline void fill_gaussian(std::span<float> weights, double sigma) {
  double total = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] = static_cast<float>(std::exp(-0.5 * std::pow(static_cast<double>(i) / (sigma + 1e-6), 2)));
    total += (i == 0 ? 1 : 2) * static_cast<double>(weights[i]);
  }
  for (float& weight : weights) weight /= static_cast<float>(total);
}

}  // namespace burin
