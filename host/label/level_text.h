// Lettering that lies flat on the page. All is in pixels.
#pragma once

#include <burin/drawing.h>

#include "cuda/runtime/image_view.h"
#include "host/text/shaping.h"

namespace burin {

struct PixelBox {
  Float2 low{1e9F, 1e9F}, high{-1e9F, -1e9F};

  [[nodiscard]] static PixelBox about(const Float2& middle, const Float2& size) {
    return {middle - size * 0.5F, middle + size * 0.5F};
  }
  [[nodiscard]] Float2 middle() const { return (low + high) * 0.5F; }
  [[nodiscard]] Float2 size() const { return high - low; }
  [[nodiscard]] PixelBox grown(const Float2& by) const { return {low - by, high + by}; }
  [[nodiscard]] bool meets(const PixelBox& other) const {
    return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y && other.low.y < high.y;
  }
  [[nodiscard]] bool holds(const Float2& point) const { return meets({point, point}); }
  void add(const Float2& p) { *this = {{min(low.x, p.x), min(low.y, p.y)}, {max(high.x, p.x), max(high.y, p.y)}}; }
  void add(const Ring& ring) {
    for (const auto& [x, y] : ring) add(Float2{x, y});
  }
  [[nodiscard]] Ring ring() const { return {{low.x, low.y}, {high.x, low.y}, {high.x, high.y}, {low.x, high.y}}; }
};

/// Without the points that would not show.
[[nodiscard]] Ring ring_of(const std::vector<Float2>& points);

/// The members that do not depend on where the text goes.
[[nodiscard]] Lettering lettering_of(const TextShape& shape, const Float2& middle, float em);

/// `em` is the font's size, and `align` is as in TextShape.
[[nodiscard]] Lettering set_level(const TextShape& shape, const Float2& middle, float em, float align = 0.5F);

/// Of its letters and its image.
[[nodiscard]] PixelBox text_box(const Lettering& lettering);

/// Premultiplied pixels, as kernels read them, of a box of a picture that has `scale` pixels for each of the
/// lettering's.
struct LetteringPatch {
  Int2 corner, size;
  std::vector<int> pixels;
};

/// The patch that holds all of it. It is empty if that lies off the picture.
[[nodiscard]] LetteringPatch paint_patch(const Lettering& lettering, const Int2& picture, float scale);

/// A text's share of the margins of Regions. The name of a part leaves outlines be.
[[nodiscard]] LetteringPatch paint_margin(const Lettering& lettering, const Int2& picture);

}  // namespace burin
