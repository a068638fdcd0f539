// A drawing's paper, fills and strokes on a Cairo surface.
#pragma once

#include "host/output/canvas.h"
#include "host/output/groups.h"

namespace burin {

/// With the underlay. It also sets the pen for what follows.
void paint_paper(cairo_t* page, const Drawing& drawing);
void paint_group(cairo_t* page, const DrawingGroup& group, const Color& paper);

}  // namespace burin
