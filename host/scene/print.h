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

[[nodiscard]] inline double pixels_per_point(const Scene& scene) {
  return scene.size[0] / print_width_mm(scene) * mm_per_inch / 72;
}

/// The thinnest line of a resolved scene, in pixels. A figure with no width may be printed across a page.
[[nodiscard]] inline float min_line_width(const Scene& scene) {
  constexpr double page_mm = 180, margin = 1.02;  // Files round their widths.
  const double width = scene.print.width.value_or(std::fmin(print_width_mm(scene), page_mm));
  return static_cast<float>(margin * scene.pen.min_width.value() * mm_per_inch / 72 * scene.size[0] / width);
}

/// The same sheet of paper, in another number of pixels.
inline void resample(Scene& scene, const std::array<int, 2>& size) {
  if (size != scene.size) scene.print.width = std::fmin(std::fmax(print_width_mm(scene), 1), 5000);
  scene.size = size;
}

/// The size of the lettering, in points. By default it is about 9 on a square figure 180 mm wide.
[[nodiscard]] inline double lettering_points(const Scene& scene) {
  const double pixels = std::fmax(std::sqrt(1.0 * scene.size[0] * scene.size[1]) / 56, 11);
  return scene.lettering.size.value_or(
      std::fmin(std::fmax(std::round(2 * pixels / pixels_per_point(scene)) / 2, 1), 500));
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
