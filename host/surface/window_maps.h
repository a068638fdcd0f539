// Windowed cutaways (section 5.2 of Bürger, Krüger and Westermann, "Direct Volume Editing").
#pragma once

#include <burin/surface.h>

#include "host/surface/particle_grid.h"

namespace burin {

struct WindowMaps {
  CutawayPrism cut;  ///< With no maps yet.
  std::vector<float> maps;
};

/// Spans a grid on the surface, and sees it along the normal at its centre. Throws if it is off the surface.
[[nodiscard]] WindowMaps map_window(Device& device, const Isosurface& surface, const Cutaway& cutaway);

}  // namespace burin
