#include <fmt/format.h>

#include "host/output/formats.h"
#include "host/output/outline.h"
#include "host/scene/keys.h"

namespace burin {
namespace {

std::string hex(const Color& color) {
  const auto byte = [&](int i) { return std::lround(255 * color.at(i)); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(0), byte(1), byte(2));
}

/// Relative moves between points that are rounded first, so that no error builds up.
void write_path(const std::vector<Float2>& polygon, std::string& text) {
  constexpr float per_pixel = 100;
  Float2 pen;
  text += "<path d=\"m";
  for (const Float2& point : polygon) {
    const Float2 next{std::round(point.x * per_pixel), std::round(point.y * per_pixel)};
    fmt::format_to(std::back_inserter(text), "{},{} ", (next.x - pen.x) / per_pixel, (next.y - pen.y) / per_pixel);
    pen = next;
  }
  text.back() = 'z';
  text += "\"/>\n";
}

}  // namespace

std::string encode_svg(const Drawing& drawing) {
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\">\n"
      "<rect id=\"paper\" width=\"{0}\" height=\"{1}\" fill=\"{2}\"/>\n",
      drawing.size[0], drawing.size[1], hex(drawing.paper));
  int number = 0;
  for (const StrokeLayer& layer : drawing.layers) {
    text += fmt::format("<g id=\"{}-{}\" fill=\"{}\">\n", name_of(layer.kind), ++number, hex(drawing.ink));
    for (const Stroke& stroke : layer.strokes) write_path(outline_of(simplify(stroke, 0.08F)), text);
    text += "</g>\n";
  }
  return text + "</svg>\n";
}

}  // namespace burin
