#include "host/stroke/brush.h"

#include <numeric>

#include "cuda/stroke/raster.h"
#include "host/output/formats.h"

namespace burin {
namespace {

constexpr int strip_side = BrushStrip::side;

float noise(int x, int y) { return to_unit(hash(x + 1000, y + 1000)); }

/// The ink at a column along the strip, and a row across it.
float procedural(std::string_view name, int column, int row) {
  const float middle = 1 - square((to_float(row) + 0.5F) / (strip_side / 2.0F) - 1);
  if (name == "pencil")
    return sqrt(middle) * mix(0.75F, 1.0F, noise(column, -1)) * mix(0.55F, 1.0F, noise(column, row / 3));
  if (name == "charcoal")
    return middle * mix(0.45F, 1.0F, noise(column / 2, -2)) * smoothstep(0.1F, 0.7F, noise(column, row / 2));
  return mix(0.15F, 1.0F, noise(-3, row / 3)) * mix(0.6F, 1.0F, noise(column / 8, row / 3));
}

/// Dabs laid along a stroke, each over three quarters of the one before.
std::vector<float> strip_of_dabs(const Picture& dab) {
  const auto [width, height] = dab.size;
  const std::vector<float> ink = ink_of(dab);
  constexpr int columns = 8;  // Of the strip, for one dab.
  const auto mean_ink = [&](int column, int row) {
    float sum = 0;
    float count = 0;
    for (int y = row * height / strip_side; y == row * height / strip_side || y < (row + 1) * height / strip_side;
         ++y) {
      for (int x = column * width / columns; x == column * width / columns || x < (column + 1) * width / columns;
           ++x, ++count) {
        sum += ink[static_cast<std::size_t>(y) * width + x];
      }
    }
    return sum / count;
  };
  std::vector<float> strip(BrushStrip::floats);
  for (int row = 0; row < strip_side; ++row) {
    std::array<float, 2> bare{1, 1};
    for (int column = 0; column < columns; ++column) bare.at(column % 2) *= 1 - 0.5F * mean_ink(column, row);
    for (int column = 0; column < strip_side; ++column) strip[row * strip_side + column] = 1 - bare.at(column % 2);
  }
  return strip;
}

}  // namespace

std::vector<float> make_brush(const fs::path& brush) {
  if (brush == "round") return {};
  std::vector<float> strip(BrushStrip::floats);
  if (extension_of(brush) == ".png") {
    strip = about(brush.string(), [&] { return strip_of_dabs(decode_png(read_file(brush))); });
  } else {
    for (int i = 0; i < strip_side * strip_side; ++i)
      strip[i] = procedural(brush.string(), i % strip_side, i / strip_side);
  }
  const float mean = std::accumulate(strip.begin(), strip.end(), 0.0F) / (strip_side * strip_side);
  if (mean < 1e-3F) throw Error(brush.string() + ": the brush is blank; it must be dark, or opaque, where it inks");
  for (int i = 0; i < strip_side * strip_side; ++i)
    strip[strip_side * strip_side + i % strip_side] += (strip[i] /= mean) / strip_side;
  return strip;
}

std::vector<float> make_paper_grain(int tile) {
  std::vector<float> heights(static_cast<std::size_t>(tile) * tile);
  for (int i = 0; i < tile * tile; ++i) {
    // Each height shares a part with its neighbours, as fibres would.
    const int x = i % tile;
    const int y = i / tile;
    heights[i] =
        clamp(1.4F * (noise(x, y) + 0.5F * (noise((x + 1) % tile, y) + noise(x, (y + 1) % tile)) - 1), -1.0F, 1.0F);
  }
  return heights;
}

}  // namespace burin
