// The size of a scene on paper, and in a PNG.
#pragma once

#include <burin/scene.h>

#include <cmath>

namespace burin {

inline constexpr double mm_per_inch = 25.4;
inline constexpr int largest_print = 16384;

/// Without a width, a pixel is a 96th of an inch, as in SVG.
[[nodiscard]] inline double print_width_mm(const Scene& scene) {
  return scene.print.width.value_or(scene.size[0] * mm_per_inch / 96);
}

[[nodiscard]] inline std::array<int, 2> print_pixels(const Scene& scene) {
  if (!scene.print.dpi) return scene.size;
  const double scale = *scene.print.dpi * print_width_mm(scene) / mm_per_inch / scene.size[0];
  const auto side = [&](int axis) {
    return static_cast<int>(std::fmin(std::fmax(std::round(scene.size.at(axis) * scale), 1), 1e9));
  };
  return {side(0), side(1)};
}

}  // namespace burin
