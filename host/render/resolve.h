// The automatic choices.
#pragma once

#include <burin/scene.h>

#include "host/render/resident_volume.h"

namespace burin {

[[nodiscard]] constexpr bool has_strokes(Style style) { return style >= Style::ink; }
[[nodiscard]] constexpr bool has_surface(Style style) { return style != Style::volume && style != Style::mip; }

/// Sets the keys that follow from the style and the size.
[[nodiscard]] Scene resolve_look(Scene scene);
/// Sets the surface value and the transfer function.
void resolve_values(SceneVolume& entry, const Levels& levels);
/// The same look, from fewer rays: the size is scaled by `fineness`, and lengths in pixels with it.
[[nodiscard]] Scene coarsen(Scene with_look, double fineness);

/// Sets every optional key of a checked scene. Resolving again changes nothing.
[[nodiscard]] Scene resolve_scene(Scene scene, ResidentVolume& volume);

/// Moves a camera, without turning it, so that what a resolved scene shows fills its picture.
[[nodiscard]] Camera fit_to_scene(const Camera& camera, const Scene& scene, ResidentVolume& volume);

}  // namespace burin
