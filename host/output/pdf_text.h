#pragma once

#include "host/output/canvas.h"
#include "host/text/shaping.h"

namespace burin {

/// Level text becomes glyphs of an embedded font. Other text is outlines, with such glyphs too faint to see. So all of
/// it can be searched and copied.
void show_lettering(cairo_t* page, Lettering lettering, Typesetter& typesetter);

}  // namespace burin
