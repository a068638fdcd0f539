// Pictures and lettering on a Cairo surface, for PDF pages and for pixels alike.
#pragma once

#include <burin/drawing.h>
#include <cairo.h>

#include <memory>

namespace burin {

using CairoSurface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;
using CairoContext = std::unique_ptr<cairo_t, void (*)(cairo_t*)>;

/// Adds closed subpaths to the current path.
void trace_rings(cairo_t* page, const std::vector<Ring>& rings);

/// `box` is the left, top, width and height.
void paint_picture(cairo_t* page, const Picture& picture, const std::array<float, 4>& box);

void paint_letter_halo(cairo_t* page, const Lettering& lettering);

/// With a margin, in pixels, it paints the space that is kept clear instead.
void paint_lettering(cairo_t* page, const Lettering& lettering, double margin = 0);

}  // namespace burin
