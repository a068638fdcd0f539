// The automatic choices.
#pragma once

#include <burin/scene.h>

#include "host/render/resident_volume.h"
#include "host/scene/look.h"

namespace burin {

/// Sets the surface value and the transfer function. A scene's later volumes get colours of their own.
void resolve_values(SceneVolume& entry, const Levels& levels, int index = 0);

/// The value of the outermost surface that a volume shows in a style. Resolving the scene does not change it.
[[nodiscard]] double surface_value(const SceneVolume& entry, Style style, ResidentVolume& volume);

/// Sets every optional key of a checked scene. Resolving again changes nothing.
[[nodiscard]] Scene resolve_scene(Scene scene, std::deque<ResidentVolume>& volumes);

/// Moves a camera, without turning it, so that what a resolved scene shows fills its picture.
[[nodiscard]] Camera fit_to_scene(const Camera& camera, const Scene& scene, std::deque<ResidentVolume>& volumes);

/// Moves a resolved scene's camera so that what it shows stays in the picture through a full turn.
[[nodiscard]] Camera fit_to_turn(const Scene& scene, std::deque<ResidentVolume>& volumes);

}  // namespace burin
