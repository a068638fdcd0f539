#include "host/output/check_drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/scene/names.h"
#include "host/scene/print.h"

namespace burin {
namespace {

constexpr float max_coordinate = 1e5F, max_stroke_width = 2000;

void demand(bool holds, const char* rule) {
  if (!holds) throw Error(rule);
}

bool is_fraction(double value) { return value >= 0 && value <= 1; }
bool is_side(int pixels) { return pixels >= 1 && pixels <= largest_print; }

void check_color(const Color& color) {
  demand(std::ranges::all_of(color, is_fraction), "a colour's numbers must be from 0 to 1");
}

void check_places(float number) {
  demand(std::abs(number) <= max_coordinate, "its coordinates must be finite, and within 100000 pixels");
}
template <std::ranges::range Items>
void check_places(const Items& items) {
  for (const auto& item : items) check_places(item);
}

template <class Item, class Check>
void check_each(const char* name, const std::vector<Item>& items, const Check& check) {
  std::size_t index = 0;
  try {
    for (; index < items.size(); ++index) check(items[index]);
  } catch (const Error& error) {
    throw Error(fmt::format("{}[{}]: {}", name, index, error.what()));
  }
}

void check_fill(const Fill& fill) {
  check_color(fill.color);
  demand(is_fraction(fill.opacity) && is_fraction(fill.highlight_opacity), "its opacities must be from 0 to 1");
  check_places(fill.rings);
  check_places(fill.highlights);
  check_places(fill.paint_box);
  if (fill.paint) check_picture(*fill.paint);
}

void check_lettering(const Lettering& label) {
  check_color(label.color);
  if (label.halo) check_color(*label.halo);
  check_places(std::array{label.middle[0], label.middle[1], label.height, label.align});
  for (const std::vector<Ring>* rings : {&label.letters, &label.seen, &label.lines}) check_places(*rings);
  check_places(label.leader);
  check_places(label.image_box);
  for (const TextRow& row : label.rows) check_places(row.at);
  for (const Swatch& swatch : label.swatches) {
    check_color(swatch.color);
    check_places(swatch.outline);
  }
  if (label.image) check_picture(*label.image);
}

}  // namespace

void check_picture(const Picture& picture) {
  demand(std::ranges::all_of(picture.size, is_side) &&
             picture.rgba.size() == std::size_t{4} * picture.size[0] * picture.size[1],
         "a picture needs sides from 1 to 16384, and four bytes for each pixel");
}

void check_layer(const StrokeLayer& layer) {
  demand(name_of(layer.kind) != nullptr, "its kind is unknown");
  demand(layer.spacing >= 0 && layer.spacing <= max_coordinate, "its spacing must be finite, and not negative");
  check_color(layer.color);
  demand(layer.opacities.empty() || layer.opacities.size() == layer.strokes.size(),
         "it needs one opacity for each stroke, or none");
  demand(std::ranges::all_of(layer.opacities, is_fraction), "its opacities must be from 0 to 1");
  check_each("strokes", layer.strokes, [](const Stroke& stroke) {
    demand(!stroke.empty(), "it has no point");
    check_places(stroke);
    for (const auto& [x, y, width] : stroke)
      demand(width >= 0 && width <= max_stroke_width, "its widths must be from 0 to 2000 pixels");
  });
}

void check_drawing(const Drawing& drawing) {
  about("the drawing", [&] {
    demand(std::ranges::all_of(drawing.size, is_side), "its sides must be from 1 to 16384 pixels");
    demand(drawing.width_mm >= 0 && drawing.width_mm <= 5000, "its width must be from 0 to 5000 mm");
    if (drawing.paper) check_color(*drawing.paper);
    if (drawing.underlay) check_picture(*drawing.underlay);
    check_each("layers", drawing.layers, check_layer);
    check_each("fills", drawing.fills, check_fill);
    check_each("labels", drawing.labels, check_lettering);
  });
}

}  // namespace burin
