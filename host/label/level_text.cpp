#include "host/label/level_text.h"

#include "host/output/canvas.h"
#include "host/output/outline.h"

namespace burin {
namespace {

template <class Paints>
LetteringPatch paint_around(const Lettering& lettering, const Int2& picture, float scale, const Paints& paints) {
  PixelBox box = text_box(lettering);
  box.add(lettering.leader);
  for (const Ring& line : lettering.lines) box.add(line);
  for (const Swatch& swatch : lettering.swatches) box.add(swatch.outline);
  box = box.grown(Float2{1, 1} * (4 + 0.2F * lettering.height));
  const auto held = [&](const Float2& p) {
    return Int2{to_int(clamp(p.x * scale, 0.0F, to_float(picture.x))),
                to_int(clamp(p.y * scale, 0.0F, to_float(picture.y)))};
  };
  LetteringPatch patch{held(box.low), held(box.high) - held(box.low)};
  const Int2 size = patch.size;
  if (size.x <= 0 || size.y <= 0) return {};
  patch.pixels.resize(static_cast<std::size_t>(size.x) * size.y);
  const CairoSurface image(cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(patch.pixels.data()),
                                                               CAIRO_FORMAT_ARGB32, size.x, size.y, 4 * size.x),
                           cairo_surface_destroy);
  const CairoContext page(cairo_create(image.get()), cairo_destroy);
  cairo_translate(page.get(), -patch.corner.x, -patch.corner.y);
  cairo_scale(page.get(), scale, scale);
  paints(page.get());
  cairo_surface_flush(image.get());
  // Cairo has blue lowest.
  for (int& pixel : patch.pixels) pixel = (pixel & ~0xFF00FF) | (pixel >> 16 & 255) | (pixel & 255) << 16;
  return patch;
}

}  // namespace

Ring ring_of(const std::vector<Float2>& points) {
  Stroke line;
  line.reserve(points.size());
  for (const Float2& point : points) line.push_back({point.x, point.y, 0});
  Ring ring;
  for (const auto& [x, y, width] : simplify(line, 0.015F)) ring.push_back({x, y});
  return ring;
}

Lettering lettering_of(const TextShape& shape, const Float2& middle, float em) {
  Lettering lettering{.font = shape.font,
                      .middle = {middle.x, middle.y},
                      .height = em,
                      .family = shape.family,
                      .italic = shape.italic,
                      .bold = shape.bold};
  for (const ShapedLine& line : shape.lines) lettering.text += (&line == shape.lines.data() ? "" : " ") + line.text;
  return lettering;
}

Lettering set_level(const TextShape& shape, const Float2& middle, float em, float align) {
  const auto place = [&](const Float2& point) { return middle + Float2{point.x, -point.y} * em; };
  Lettering lettering = lettering_of(shape, middle, em);
  lettering.align = align;
  for (std::vector<Float2>& ring : shape.outlines(align)) {
    for (Float2& point : ring) point = place(point);
    lettering.letters.push_back(ring_of(ring));
  }
  for (std::size_t i = 0; i < shape.lines.size(); ++i) {
    const Float2 at = place(shape.origin(i, align) + Float2{align * shape.lines[i].width, 0});
    if (!shape.lines[i].text.empty()) lettering.rows.push_back({shape.lines[i].text, {at.x, at.y}});
  }
  return lettering;
}

PixelBox text_box(const Lettering& lettering) {
  PixelBox box;
  for (const Ring& ring : lettering.letters) box.add(ring);
  const auto& [left, top, width, height] = lettering.image_box;
  if (lettering.image) box.add(Ring{{left, top}, {left + width, top + height}});
  return box;
}

LetteringPatch paint_patch(const Lettering& lettering, const Int2& picture, float scale) {
  return paint_around(lettering, picture, scale, [&](cairo_t* page) { paint_lettering(page, lettering); });
}

LetteringPatch paint_margin(const Lettering& lettering, const Int2& picture) {
  const Lettering text{.color = {lettering.part.empty() ? 1.0 : 0.0, 1, 0},
                       .letters = lettering.letters,
                       .seen = lettering.seen,
                       .image = lettering.image,
                       .image_box = lettering.image_box};
  return paint_around(lettering, picture, 1, [&](cairo_t* page) {
    cairo_set_antialias(page, CAIRO_ANTIALIAS_FAST);
    cairo_set_tolerance(page, 0.5);
    paint_lettering(page, text, lettering.image ? 3 : 1.5 + 0.16 * lettering.height);
  });
}

}  // namespace burin
