#include "host/output/paint_drawing.h"

#include <burin/error.h>

#include <cmath>

#include "host/output/check_drawing.h"
#include "host/output/outline.h"
#include "host/scene/print.h"

namespace burin {
namespace {

void paint_stroke(cairo_t* page, const StrokeLayer& layer, const Stroke& exact) {
  const Stroke stroke = simplify(exact, vector_tolerance);
  cairo_set_source_rgba(page, layer.color[0], layer.color[1], layer.color[2], opacity_of(layer, exact));
  if (has_even_width(stroke)) {
    for (const auto& [x, y, width] : stroke) cairo_line_to(page, x, y);
    cairo_set_line_width(page, stroke[0][2]);
    return cairo_stroke(page);
  }
  if (stroke.size() == 1) {
    cairo_arc(page, stroke[0][0], stroke[0][1], stroke[0][2] / 2, 0, 2 * pi);
  } else {
    for (const Float2& point : outline_of(stroke)) cairo_line_to(page, point.x, point.y);
  }
  cairo_fill(page);
}

void end_group(cairo_t* page) {
  cairo_pop_group_to_source(page);
  cairo_paint(page);
}

void paint_rings(cairo_t* page, const std::vector<Ring>& rings, const Color& color, double opacity) {
  cairo_save(page);
  cairo_set_fill_rule(page, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_source_rgba(page, color[0], color[1], color[2], opacity);
  trace_rings(page, rings);
  cairo_fill(page);
  cairo_restore(page);
}

/// Cairo's colours are premultiplied.
Picture picture_of_surface(cairo_surface_t* surface, const std::array<int, 2>& size) {
  cairo_surface_flush(surface);
  const auto* pixels = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface));
  Picture picture{size, std::vector<std::uint8_t>(std::size_t{4} * size[0] * size[1])};
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
    const std::uint32_t alpha = pixels[i / 4] >> 24U;
    for (unsigned channel = 0; channel < 3 && alpha > 0; ++channel)
      picture.rgba[i + channel] = (255 * (pixels[i / 4] >> (16 - 8 * channel) & 255U) + alpha / 2) / alpha;
    picture.rgba[i + 3] = alpha;
  }
  return picture;
}

}  // namespace

void paint_paper(cairo_t* page, const Drawing& drawing) {
  cairo_set_line_cap(page, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
  if (const auto& paper = drawing.paper) {
    cairo_set_source_rgb(page, (*paper)[0], (*paper)[1], (*paper)[2]);
    cairo_paint(page);
  }
  if (drawing.underlay)
    paint_picture(page, *drawing.underlay, {0, 0, to_float(drawing.size[0]), to_float(drawing.size[1])});
}

void paint_group(cairo_t* page, const DrawingGroup& group, const Color& paper) {
  cairo_push_group(page);
  for (const Fill& fill : group.fills) {
    paint_rings(page, fill.rings, fill.color, fill.opacity);
    for (const std::vector<Ring>& rings : fill.highlights) paint_rings(page, rings, paper, fill.highlight_opacity);
    if (fill.paint) paint_picture(page, *fill.paint, fill.paint_box);
  }
  for (const StrokeLayer& layer : group.layers) {
    cairo_push_group(page);
    for (const Stroke& stroke : layer.strokes) paint_stroke(page, layer, stroke);
    end_group(page);
  }
  end_group(page);
}

Picture rasterise_drawing(const Drawing& drawing, double scale) {
  check_drawing(drawing);
  std::array<int, 2> size{};
  for (int axis = 0; axis < 2; ++axis) {
    const double side = std::round(scale * drawing.size.at(axis));
    if (std::isnan(side) || side < 1 || side > largest_print)
      throw Error("the scale must give sides from 1 to 16384 pixels");
    size.at(axis) = static_cast<int>(side);
  }
  const CairoSurface surface(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size[0], size[1]), cairo_surface_destroy);
  const CairoContext owner(cairo_create(surface.get()), cairo_destroy);
  cairo_t* page = owner.get();
  cairo_scale(page, scale, scale);
  paint_paper(page, drawing);
  for (const DrawingGroup& group : groups_of(drawing)) paint_group(page, group, drawing.paper.value_or(Color{1, 1, 1}));
  for (const Lettering& label : drawing.labels) paint_lettering(page, label);
  if (const cairo_status_t status = cairo_status(page); status != CAIRO_STATUS_SUCCESS)
    throw Error(std::string("cannot paint the drawing: ") + cairo_status_to_string(status));
  return picture_of_surface(surface.get(), size);
}

}  // namespace burin
