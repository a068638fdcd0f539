// The keys that a style's preset sets: hatch, contour, pen and background.
#pragma once

#include "host/scene/keys.h"

namespace burin {

/// The finest detail that a drawing of this size shows, in pixels. Presets are written for a unit of 1.
[[nodiscard]] double detail_unit(const std::array<int, 2>& size);

/// Sets the unset keys from a preset, with its lengths scaled to the scene's size.
void fill_look(Scene& scene, Scene preset);

/// Sets all of those keys, from the style's own preset.
[[nodiscard]] Scene resolve_look(Scene scene);

/// The same look, from fewer rays: the size is scaled by `fineness`, and lengths in pixels with it.
[[nodiscard]] Scene coarsen(Scene with_look, double fineness);

}  // namespace burin
