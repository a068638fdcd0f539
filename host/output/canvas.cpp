#include "host/output/canvas.h"

#include <algorithm>
#include <numbers>

#include "host/output/outline.h"

namespace burin {
namespace {

/// The leader with its dot, and the other lines, with a border of this width.
void paint_lines(cairo_t* page, const Lettering& lettering, const Color& color, double border) {
  const double width = leader_width(lettering);
  cairo_set_source_rgb(page, color[0], color[1], color[2]);
  cairo_set_line_width(page, width + 2 * border);
  for (const Ring& line : lettering.lines) {
    cairo_new_sub_path(page);
    for (const auto& [x, y] : line) cairo_line_to(page, x, y);
  }
  cairo_new_sub_path(page);
  for (const auto& [x, y] : lettering.leader) cairo_line_to(page, x, y);
  cairo_stroke(page);
  if (lettering.leader.empty()) return;
  cairo_arc(page, lettering.leader.back()[0], lettering.leader.back()[1], 2 * width + border, 0, 2 * std::numbers::pi);
  cairo_fill(page);
}

/// A broad stroke hides a ring's detail, and takes as long as the ring has corners.
void stroke_broadly(cairo_t* page, const std::vector<Ring>& rings, double width) {
  cairo_save(page);
  cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(page, width);
  cairo_set_tolerance(page, std::max(cairo_get_tolerance(page), 0.25));
  for (const Ring& ring : rings) {
    Stroke line(ring.size());
    std::ranges::transform(ring, line.begin(), [](const auto& at) { return std::array{at[0], at[1], 0.0F}; });
    cairo_new_sub_path(page);
    for (const auto& [x, y, none] : simplify(line, 0.1F * static_cast<float>(width))) cairo_line_to(page, x, y);
    cairo_close_path(page);
  }
  cairo_stroke(page);
  cairo_restore(page);
}

}  // namespace

void trace_rings(cairo_t* page, const std::vector<Ring>& rings) {
  for (const Ring& ring : rings) {
    cairo_new_sub_path(page);
    for (const auto& [x, y] : ring) cairo_line_to(page, x, y);
    cairo_close_path(page);
  }
}

void paint_picture(cairo_t* page, const Picture& picture, const std::array<float, 4>& box) {
  const CairoSurface image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, picture.size[0], picture.size[1]),
                           cairo_surface_destroy);
  if (cairo_surface_status(image.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  auto* pixels = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get()));
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
    const unsigned alpha = picture.rgba[i + 3];
    const auto weighed = [&](std::size_t channel) { return (picture.rgba[i + channel] * alpha + 127) / 255; };
    pixels[i / 4] = alpha << 24U | weighed(0) << 16U | weighed(1) << 8U | weighed(2);
  }
  cairo_surface_mark_dirty(image.get());
  cairo_save(page);
  cairo_translate(page, box[0], box[1]);
  cairo_scale(page, box[2] / to_float(picture.size[0]), box[3] / to_float(picture.size[1]));
  cairo_set_source_surface(page, image.get(), 0, 0);
  cairo_paint(page);
  cairo_restore(page);
}

void paint_letter_halo(cairo_t* page, const Lettering& lettering) {
  if (letter_halo(lettering) == 0) return;
  const auto [red, green, blue] = lettering.halo.value();
  cairo_set_source_rgba(page, red, green, blue, letter_halo_opacity);
  stroke_broadly(page, lettering.letters, letter_halo(lettering));
}

void paint_lettering(cairo_t* page, const Lettering& lettering, double margin) {
  cairo_save(page);
  cairo_set_line_cap(page, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(page, CAIRO_LINE_JOIN_ROUND);
  paint_letter_halo(page, lettering);
  cairo_set_source_rgb(page, lettering.color[0], lettering.color[1], lettering.color[2]);
  if (!lettering.seen.empty()) {
    trace_rings(page, lettering.seen);
    cairo_clip(page);
  }
  for (int i = 0; lettering.image && i < (margin > 0 ? 9 : 1); ++i) {
    std::array<float, 4> box = lettering.image_box;
    box[0] += static_cast<float>(margin) * to_float(i % 3 - 1);
    box[1] += static_cast<float>(margin) * to_float(i / 3 - 1);
    paint_picture(page, *lettering.image, box);
  }
  for (const Swatch& swatch : lettering.swatches) {
    cairo_save(page);
    cairo_set_source_rgb(page, swatch.color[0], swatch.color[1], swatch.color[2]);
    trace_rings(page, {swatch.outline});
    cairo_fill(page);
    cairo_restore(page);
  }
  if (margin > 0) stroke_broadly(page, lettering.letters, 2 * margin);
  trace_rings(page, lettering.letters);
  cairo_fill(page);
  if (lettering.halo) paint_lines(page, lettering, *lettering.halo, halo_width(lettering));
  paint_lines(page, lettering, lettering.color, 0);
  cairo_restore(page);
}

}  // namespace burin
