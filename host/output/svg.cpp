#include <fmt/format.h>

#include <utility>
#include "host/output/formats.h"
#include "host/output/groups.h"
#include "host/output/outline.h"
#include "host/scene/names.h"

namespace burin {
namespace {

std::string hex(const Color& color) {
  const auto byte = [&](int i) { return std::lround(255 * color.at(i)); };
  return fmt::format("#{:02x}{:02x}{:02x}", byte(0), byte(1), byte(2));
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned group = 0;
    for (std::size_t k = i; k < i + 3; ++k)
      group = group << 8U | (k < bytes.size() ? static_cast<unsigned char>(bytes[k]) : 0U);
    for (unsigned k = 0; k < 4; ++k) text += i + k <= bytes.size() ? digits[group >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

/// Relative moves between points that are rounded first, so that no error builds up.
std::string path_data(const std::vector<Float2>& points) {
  constexpr float per_pixel = 100;
  Float2 pen;
  std::string text = "m";
  for (const Float2& point : points) {
    const Float2 next{std::round(point.x * per_pixel), std::round(point.y * per_pixel)};
    fmt::format_to(std::back_inserter(text), "{},{} ", (next.x - pen.x) / per_pixel, (next.y - pen.y) / per_pixel);
    pen = next;
  }
  text.pop_back();
  return text;
}

std::string element(const StrokeLayer& layer, const Stroke& exact) {
  const Stroke stroke = simplify(exact, vector_tolerance);
  const double opacity = opacity_of(layer, exact);
  const auto faded = [&](const char* paint) {
    return opacity < 1 ? fmt::format(R"( {}-opacity="{}")", paint, opacity) : "";
  };
  const auto [x, y, width] = stroke.at(0);
  if (stroke.size() == 1)
    return fmt::format(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.3f}"{}/>)", x, y, width / 2, faded("fill"));
  if (!has_even_width(stroke)) return fmt::format(R"(<path d="{}z"{}/>)", path_data(outline_of(stroke)), faded("fill"));
  std::vector<Float2> line;
  for (const auto& point : stroke) line.push_back({point[0], point[1]});
  return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{:.4g}"{}/>)", path_data(line),
                     hex(layer.color), width, faded("stroke"));
}

/// Control characters cannot stand in XML at all.
std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    switch (letter) {
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '&': safe += "&amp;"; break;
      case '"': safe += "&quot;"; break;
      default: safe += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return safe;
}

std::string rings_data(const std::vector<Ring>& rings, const char* ending) {
  std::string data;
  for (const Ring& ring : rings) {
    for (char move = 'M'; const auto& [x, y] : ring)
      data += fmt::format("{}{:.2f},{:.2f}", std::exchange(move, ' '), x, y);
    data += ending;
  }
  return data;
}

std::string image_element(const std::string& attributes, const Picture& picture, const std::array<float, 4>& box) {
  return fmt::format(
      "<image {} x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" xlink:href=\"data:image/png;base64,{}\"/>\n", attributes,
      box[0], box[1], box[2], box[3], base64(encode_png(picture)));
}

std::string fill_elements(const Fill& fill, std::ptrdiff_t number, const Color& paper) {
  std::string text;
  if (!fill.rings.empty()) {
    text += fmt::format(
        "<path id=\"fill-{}\" inkscape:label=\"colour\" fill=\"{}\" fill-opacity=\"{:.3g}\" fill-rule=\"evenodd\" "
        "d=\"{}\"/>\n",
        number, hex(fill.color), fill.opacity, rings_data(fill.rings, "z"));
  }
  if (!fill.highlights.empty()) {
    text += fmt::format("<g id=\"highlights-{}\" fill=\"{}\" fill-opacity=\"{:.3g}\" fill-rule=\"evenodd\">\n", number,
                        hex(paper), fill.highlight_opacity);
    for (const std::vector<Ring>& rings : fill.highlights)
      text += fmt::format("<path d=\"{}\"/>\n", rings_data(rings, "z"));
    text += "</g>\n";
  }
  return fill.paint ? text + image_element(fmt::format("id=\"paint-{}\"", number), *fill.paint, fill.paint_box) : text;
}

/// Level text in an installed font, which stays editable.
std::string text_element(const Lettering& label) {
  std::string family = label.family;
  std::erase_if(family, [](char letter) { return letter == '\'' || letter == '\\'; });
  std::string text;
  for (const TextRow& row : label.rows) {
    text += fmt::format(
        "<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{:.2f}\" font-family=\"'{}', {}\"{}{} text-anchor=\"{}\" "
        "xml:space=\"preserve\">{}</text>\n",
        row.at[0], row.at[1], label.height, escaped(family),
        family.find("Sans") == std::string::npos ? "serif" : "sans-serif",
        label.italic ? R"( font-style="italic")" : "", label.bold ? R"( font-weight="bold")" : "",
        label.align < 0.25F ? "start" : (label.align < 0.75F ? "middle" : "end"), escaped(row.text));
  }
  return text;
}

/// The leader with its dot, and the other lines, with a border of this width.
std::string line_elements(const Lettering& label, const Color& color, double border) {
  std::vector<Ring> lines = label.lines;
  if (!label.leader.empty()) lines.push_back(label.leader);
  if (lines.empty()) return "";
  std::string path = fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{:.3f}\"/>\n",
                                 rings_data(lines, ""), hex(color), leader_width(label) + 2 * border);
  if (label.leader.empty()) return path;
  return path + fmt::format("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.3f}\" fill=\"{}\"/>\n", label.leader.back()[0],
                            label.leader.back()[1], 2 * leader_width(label) + border, hex(color));
}

/// Other text is outlines. It stands beside them unseen, so that it can be searched and read aloud.
std::string label_element(const Lettering& label, std::size_t number) {
  const bool editable = !label.rows.empty() && !label.family.empty();
  std::string text = fmt::format("<g id=\"label-{}\" fill=\"{}\">\n", number, hex(label.color));
  for (const Swatch& swatch : label.swatches)
    text += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", hex(swatch.color), rings_data({swatch.outline}, "z"));
  if (letter_halo(label) > 0) {
    text +=
        fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-opacity=\"{}\" stroke-width=\"{:.3f}\"/>\n",
                    rings_data(label.letters, "z"), hex(label.halo.value()), letter_halo_opacity, letter_halo(label));
  }
  if (editable) {
    text += text_element(label);
  } else if (!label.text.empty()) {
    text += fmt::format(
        "<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{:.2f}\" text-anchor=\"middle\" fill=\"none\">{}</text>\n",
        label.middle[0], label.middle[1] + label.height / 3, label.height, escaped(label.text));
  }
  const std::string clip = label.seen.empty() ? "" : fmt::format("clip-path=\"url(#seen-{})\"", number);
  if (!clip.empty())
    text += fmt::format("<clipPath id=\"seen-{}\"><path d=\"{}\"/></clipPath>\n", number, rings_data(label.seen, "z"));
  if (!editable && !label.letters.empty())
    text += fmt::format("<path {} d=\"{}\"/>\n", clip, rings_data(label.letters, "z"));
  if (label.image) text += image_element(clip, *label.image, label.image_box);
  if (label.halo) text += line_elements(label, *label.halo, halo_width(label));
  text += line_elements(label, label.color, 0);
  return text + "</g>\n";
}

}  // namespace

std::string encode_svg(const Drawing& drawing) {
  const auto [width, height] = drawing.size;
  std::string text = fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{:.7g}mm" height="{:.7g}mm" viewBox="0 0 {} {}" stroke-linecap="round" stroke-linejoin="round">
)",
      page_side(drawing.width_mm), page_side(drawing.width_mm * height / width), width, height);
  if (drawing.paper)
    text += fmt::format("<rect id=\"paper\" width=\"{}\" height=\"{}\" fill=\"{}\"/>\n", width, height,
                        hex(*drawing.paper));
  if (drawing.underlay)
    text += image_element("id=\"underlay\"", *drawing.underlay, {0, 0, to_float(width), to_float(height)});
  for (const DrawingGroup& group : groups_of(drawing)) {
    // Plotter programs take a layer's leading number as its pen.
    const std::string pen =
        fmt::format("{} {}", group.surface + 1, hex(group.layers.empty() ? Color{} : group.layers[0].color));
    text += fmt::format("<g id=\"surface-{}\" inkscape:groupmode=\"layer\" inkscape:label=\"{}\">\n", group.surface + 1,
                        group.name.empty() ? pen : escaped(group.name));
    for (const Fill& fill : group.fills)
      text += fill_elements(fill, &fill - drawing.fills.data() + 1, drawing.paper.value_or(Color{1, 1, 1}));
    for (const StrokeLayer& layer : group.layers) {
      text += fmt::format("<g id=\"{}-{}\" fill=\"{}\">\n", name_of(layer.kind), &layer - drawing.layers.data() + 1,
                          hex(layer.color));
      for (const Stroke& stroke : layer.strokes) text += element(layer, stroke) + '\n';
      text += "</g>\n";
    }
    text += "</g>\n";
  }
  for (std::size_t i = 0; i < drawing.labels.size(); ++i) text += label_element(drawing.labels[i], i + 1);
  return text + "</svg>\n";
}

}  // namespace burin
