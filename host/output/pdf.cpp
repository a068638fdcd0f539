#include <cairo-pdf.h>

#include <algorithm>
#include <memory>

#include "host/output/canvas.h"
#include "host/output/formats.h"
#include "host/output/groups.h"
#include "host/output/outline.h"
#include "host/output/pdf_layers.h"
#include "host/output/pdf_text.h"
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

}  // namespace

std::string encode_pdf(const Drawing& drawing) {
  std::string bytes;
  const auto append = [](void* to, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(to)->append(data, data + length);
    return CAIRO_STATUS_SUCCESS;
  };
  const double points_per_mm = 72 / mm_per_inch;
  const double scale = drawing.width_mm * points_per_mm / drawing.size[0];
  const CairoSurface file(cairo_pdf_surface_create_for_stream(append, &bytes, page_side(scale * drawing.size[0]),
                                                              page_side(scale * drawing.size[1])),
                          cairo_surface_destroy);
  const CairoContext owner(cairo_create(file.get()), cairo_destroy);
  cairo_t* page = owner.get();
  cairo_scale(page, scale, scale);
  cairo_set_line_cap(page, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
  if (const auto& paper = drawing.paper) {
    cairo_set_source_rgb(page, (*paper)[0], (*paper)[1], (*paper)[2]);
    cairo_paint(page);
  }
  if (drawing.underlay)
    paint_picture(page, *drawing.underlay, {0, 0, to_float(drawing.size[0]), to_float(drawing.size[1])});
  // Cairo cannot name a group. So named ones get a page each, which merge_pages() lays on the first.
  const std::vector<DrawingGroup> groups = groups_of(drawing);
  const bool named = std::ranges::any_of(groups, [](const DrawingGroup& group) { return !group.name.empty(); });
  std::vector<std::string> names;
  for (const DrawingGroup& group : groups) {
    if (named) cairo_show_page(page);
    names.push_back(group.name);
    paint_group(page, group, drawing.paper.value_or(Color{1, 1, 1}));
  }
  if (named && !drawing.labels.empty()) {
    cairo_show_page(page);
    names.emplace_back("labels");
  }
  Typesetter typesetter;
  for (const Lettering& label : drawing.labels) show_lettering(page, label, typesetter);
  cairo_show_page(page);
  cairo_surface_finish(file.get());
  for (const cairo_status_t status : {cairo_status(page), cairo_surface_status(file.get())}) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw Error(std::string("cannot make a PDF: ") + cairo_status_to_string(status));
  }
  return named ? merge_pages(bytes, names) : bytes;
}

}  // namespace burin
