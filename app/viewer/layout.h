#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

/// The menu bar, the tool bar, the side bar, the picture and the status line.
void draw_layout(App& app);

}  // namespace burin::viewer
