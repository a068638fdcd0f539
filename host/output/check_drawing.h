// For what comes from a program. Each throws an Error that names the member and the fault.
#pragma once

#include <burin/drawing.h>

namespace burin {

void check_picture(const Picture& picture);
void check_layer(const StrokeLayer& layer);
void check_drawing(const Drawing& drawing);

}  // namespace burin
