#include <cairo-pdf.h>

#include <algorithm>
#include <memory>

#include "host/output/canvas.h"
#include "host/output/formats.h"
#include "host/output/groups.h"
#include "host/output/outline.h"
#include "host/output/paint_drawing.h"
#include "host/output/pdf_layers.h"
#include "host/output/pdf_text.h"
#include "host/scene/print.h"

namespace burin {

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
  paint_paper(page, drawing);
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
