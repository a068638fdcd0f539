#include "host/diagnostics/stage_pictures.h"

#include <algorithm>

namespace burin {
namespace {

Picture blank(const Int2& size) {
  return {{size.x, size.y}, std::vector<std::uint8_t>(std::size_t{4} * size.x * size.y, 255)};
}

void tint(Picture& picture, int x, int y, const Float3& color, float amount) {
  if (x < 0 || y < 0 || x >= picture.size[0] || y >= picture.size[1]) return;
  std::uint8_t* pixel = &picture.rgba[4 * (static_cast<std::size_t>(y) * picture.size[0] + x)];
  for (int c = 0; c < 3; ++c)
    pixel[c] = static_cast<std::uint8_t>(mix(to_float(pixel[c]), 255 * saturate(color[c]), amount));
}

void paint_segment(Picture& picture, const Float2& from, const Float2& to, const Float3& color) {
  const int steps = 1 + to_int(2 * length(to - from));
  for (int i = 0; i < steps; ++i) {
    const Float2 p = mix(from, to, to_float(i) / to_float(steps)) - Float2{0.5F, 0.5F};
    for (int corner = 0; corner < 4; ++corner) {
      const Int2 pixel{to_int(p.x) + corner % 2, to_int(p.y) + corner / 2};
      tint(picture, pixel.x, pixel.y, color,
           0.7F * saturate(1 - abs(p.x - to_float(pixel.x))) * saturate(1 - abs(p.y - to_float(pixel.y))));
    }
  }
}

void paint_dashes(Picture& picture, const FloatImage& directions) {
  constexpr int apart = 11;
  const auto [width, height] = directions.size;
  for (int y = apart / 2; y < height; y += apart) {
    for (int x = apart / 2 + y / apart % 2 * (apart / 2); x < width; x += apart) {
      const float* d = &directions.values[2 * (static_cast<std::size_t>(y) * width + x)];
      if (d[0] == 0 && d[1] == 0) continue;
      const Float2 half = Float2{d[0], d[1]} * (0.42F * apart);
      const Float2 centre{to_float(x), to_float(y)};
      paint_segment(picture, centre - half, centre + half, {});
    }
  }
}

/// A pale hue that goes once around the colour wheel in half a turn, since a direction has no sign.
Float3 direction_color(const Float2& d) {
  const Float2 doubled{d.x * d.x - d.y * d.y, 2 * d.x * d.y};
  return Float3{doubled.x, 0.87F * doubled.y - 0.5F * doubled.x, -0.87F * doubled.y - 0.5F * doubled.x} * 0.24F +
         Float3{0.76F, 0.76F, 0.76F};
}

}  // namespace

Picture paint_stage(const FloatImage& image, Intermediate which) {
  Float2 range{no_depth, 0};
  for (const float value : image.values) range = value > 0 ? Float2{min(range.x, value), max(range.y, value)} : range;
  const auto color_of = [&](const float* v) -> Float3 {
    switch (which) {
      case Intermediate::depth:
        return Float3{1, 1, 1} * mix(0.9F, 0.05F, sqrt((v[0] - range.x) / (range.y - range.x + 1e-9F)));
      case Intermediate::normal: return Float3{1 + v[0], 1 - v[1], 1 - v[2]} * 0.5F;
      case Intermediate::curvature: return curvature_color(5 * v[0], 5 * v[1]);
      case Intermediate::directions: return direction_color({v[0], v[1]});
      case Intermediate::tone:
      case Intermediate::position:
      case Intermediate::principal:
      case Intermediate::part: break;
    }
    return {v[0], v[0], v[0]};
  };
  const auto [width, height] = image.size;
  Picture picture = blank({width, height});
  for (int i = 0; i < width * height; ++i) {
    const float* v = &image.values[static_cast<std::size_t>(i) * image.channels];
    if (std::any_of(v, v + image.channels, [](float x) { return x != 0; }))
      tint(picture, i % width, i / width, color_of(v), 1);
  }
  if (which == Intermediate::directions) paint_dashes(picture, image);
  return picture;
}

Picture paint_lines(const std::vector<PlacedLine>& lines, const std::array<int, 2>& size, int round) {
  Picture picture = blank({size[0], size[1]});
  for (const PlacedLine& line : lines) {
    if (line.round > round) continue;
    const Float3 color = line.round == round
                             ? Float3{0.9F, 0.1F, 0}
                             : (line.layer == 0 ? Float3{0.1F, 0.1F, 0.1F} : Float3{0.2F, 0.45F, 0.85F});
    if (line.points.size() == 1) paint_segment(picture, line.points[0], line.points[0] + Float2{0.6F, 0}, color);
    for (std::size_t i = 1; i < line.points.size(); ++i)
      paint_segment(picture, line.points[i - 1], line.points[i], color);
  }
  return picture;
}

}  // namespace burin
