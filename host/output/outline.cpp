#include "host/output/outline.h"

#include <algorithm>

namespace burin {
namespace {

/// Adds the points after `first`, up to `last`.
void keep_between(const Stroke& stroke, std::size_t first, std::size_t last, float tolerance, Stroke& kept) {
  const Float2 chord = place(stroke[last]) - place(stroke[first]);
  float greatest = tolerance;
  std::size_t worst = first;
  for (std::size_t i = first + 1; i < last; ++i) {
    const Float2 offset = place(stroke[i]) - place(stroke[first]);
    const float along = saturate(dot(offset, chord) / (dot(chord, chord) + 1e-12F));
    // A change of width changes the tone, so it weighs more than a change of course.
    const float error =
        length(offset - chord * along) + abs(stroke[i][2] - mix(stroke[first][2], stroke[last][2], along));
    if (error > greatest) std::tie(greatest, worst) = std::pair(error, i);
  }
  if (worst == first) return kept.push_back(stroke[last]);
  keep_between(stroke, first, worst, tolerance, kept);
  keep_between(stroke, worst, last, tolerance, kept);
}

}  // namespace

Stroke simplify(const Stroke& stroke, float tolerance) {
  if (stroke.size() <= 2) return stroke;
  Stroke kept{stroke.front()};
  keep_between(stroke, 0, stroke.size() - 1, tolerance, kept);
  return kept;
}

bool has_even_width(const Stroke& stroke) {
  return stroke.size() > 1 && std::ranges::all_of(stroke, [&](const auto& point) { return point[2] == stroke[0][2]; });
}

double opacity_of(const StrokeLayer& layer, const Stroke& stroke) {
  return layer.opacities.empty() ? 1 : std::round(100.0 * layer.opacities.at(&stroke - layer.strokes.data())) / 100;
}

std::vector<Float2> outline_of(const Stroke& stroke) {
  const int last = static_cast<int>(stroke.size()) - 1;
  std::vector<Float2> polygon;
  for (const int way : {1, -1}) {  // Out along one side, and back along the other.
    Float2 ahead;
    for (int i = way > 0 ? 0 : last; i >= 0 && i <= last; i += way) {
      const Float2 here = place(stroke[i]);
      const Float2 along = normalize(place(stroke[clamp(i + way, 0, last)]) - here) +
                           normalize(here - place(stroke[clamp(i - way, 0, last)]));
      ahead = (dot(along, along) > 1e-6F ? normalize(along) : Float2{to_float(way), 0}) * (0.5F * stroke[i][2]);
      polygon.push_back(here + perpendicular(ahead));
    }
    const Float2 tip = place(stroke[way > 0 ? last : 0]);
    const int facets = clamp(to_int(1 + 5 * sqrt(length(ahead))), 2, 24);
    for (int i = 1; i < facets; ++i) {
      const float angle = pi * to_float(i) / to_float(facets);
      polygon.push_back(tip + perpendicular(ahead) * std::cos(angle) + ahead * std::sin(angle));
    }
  }
  return polygon;
}

}  // namespace burin
