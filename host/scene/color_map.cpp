#include "host/scene/color_map.h"

#include <cmath>

#include "host/base/vectors.h"

namespace burin {
namespace {

/// From Oklab's lightness, chroma and hue in degrees, to sRGB.
Color from_oklch(double lightness, double chroma, double hue) {
  const glm::dvec3 roots = glm::dvec3{lightness, chroma * std::cos(radians(hue)), chroma * std::sin(radians(hue))} *
                           glm::dmat3{{1, 0.39634, 0.21580}, {1, -0.10556, -0.06385}, {1, -0.08948, -1.29149}};
  Color color =
      to_vector(roots * roots * roots *
                glm::dmat3{{4.07674, -3.30771, 0.23097}, {-1.26844, 2.60976, -0.34132}, {-0.00420, -0.70342, 1.70761}});
  for (double& channel : color) {
    channel = clamp(channel, 0.0, 1.0);
    channel = channel < 0.0031308 ? 12.92 * channel : 1.055 * std::pow(channel, 1 / 2.4) - 0.055;
  }
  return color;
}

}  // namespace

Color map_color(ColorMap colors, double fraction) {
  const double t = clamp(fraction, 0.0, 1.0);
  switch (colors) {
    case ColorMap::warm: return from_oklch(mix(0.96, 0.55, t), 0.06 + 0.11 * t * (2 - t), mix(100.0, 22.0, t));
    case ColorMap::cool: return from_oklch(mix(0.96, 0.55, t), 0.04 + 0.08 * t, mix(150.0, 265.0, t));
    case ColorMap::spectrum: return from_oklch(mix(0.52, 0.93, t), 0.1 + 0.06 * square(t), mix(290.0, 100.0, t));
    case ColorMap::diverging: break;
  }
  const double away = abs(2 * t - 1);
  return from_oklch(mix(0.97, 0.57, away), (t < 0.5 ? 0.14 : 0.17) * away, t < 0.5 ? 250 : mix(50.0, 25.0, away));
}

double round_step(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  return power * (limit >= 5 * power ? 5 : (limit >= 2 * power ? 2 : 1));
}

}  // namespace burin
