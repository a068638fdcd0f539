#include <cairo-pdf.h>

#include <memory>

#include "host/output/formats.h"
#include "host/output/outline.h"
#include "host/scene/print.h"

namespace burin {
namespace {

using SurfaceOwner = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

void paint_underlay(cairo_t* page, const Picture& picture) {
  const SurfaceOwner image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, picture.size[0], picture.size[1]),
                           cairo_surface_destroy);
  if (cairo_surface_status(image.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  auto* pixels = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get()));
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
    const unsigned alpha = picture.rgba[i + 3];
    const auto weighed = [&](std::size_t channel) { return (picture.rgba[i + channel] * alpha + 127) / 255; };
    pixels[i / 4] = alpha << 24U | weighed(0) << 16U | weighed(1) << 8U | weighed(2);
  }
  cairo_surface_mark_dirty(image.get());
  cairo_set_source_surface(page, image.get(), 0, 0);
  cairo_paint(page);
}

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

}  // namespace

std::string encode_pdf(const Drawing& drawing) {
  std::string bytes;
  const auto append = [](void* to, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(to)->append(data, data + length);
    return CAIRO_STATUS_SUCCESS;
  };
  const double points_per_mm = 72 / mm_per_inch;
  const double scale = drawing.width_mm * points_per_mm / drawing.size[0];
  const SurfaceOwner file(cairo_pdf_surface_create_for_stream(append, &bytes, page_side(scale * drawing.size[0]),
                                                              page_side(scale * drawing.size[1])),
                          cairo_surface_destroy);
  const std::unique_ptr<cairo_t, void (*)(cairo_t*)> owner(cairo_create(file.get()), cairo_destroy);
  cairo_t* page = owner.get();
  cairo_scale(page, scale, scale);
  cairo_set_line_cap(page, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
  if (const auto& paper = drawing.paper) {
    cairo_set_source_rgb(page, (*paper)[0], (*paper)[1], (*paper)[2]);
    cairo_paint(page);
  }
  if (drawing.underlay) paint_underlay(page, *drawing.underlay);
  for (auto layer = drawing.layers.begin(); layer != drawing.layers.end();) {
    cairo_push_group(page);
    for (const int surface = layer->surface; layer != drawing.layers.end() && layer->surface == surface; ++layer) {
      cairo_push_group(page);
      for (const Stroke& stroke : layer->strokes) paint_stroke(page, *layer, stroke);
      end_group(page);
    }
    end_group(page);
  }
  cairo_surface_finish(file.get());
  for (const cairo_status_t status : {cairo_status(page), cairo_surface_status(file.get())}) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw Error(std::string("cannot make a PDF: ") + cairo_status_to_string(status));
  }
  return bytes;
}

}  // namespace burin
