// The automatic choices.
#pragma once

#include <burin/scene.h>

#include "host/parts/device_scene.h"
#include "host/scene/look.h"
#include "host/scene/surfaces.h"

namespace burin {

/// Sets every optional key of a checked scene. Resolving again changes nothing.
[[nodiscard]] Scene resolve_scene(Scene scene, const DeviceScene& content);

/// Moves a camera, without turning it, so that what a resolved scene shows fills its picture.
[[nodiscard]] Camera fit_to_scene(const Camera& camera, const Scene& scene, const DeviceScene& content);

/// Moves a resolved scene's camera so that what it shows stays in the picture through a full turn.
[[nodiscard]] Camera fit_to_turn(const Scene& scene, const DeviceScene& content);

}  // namespace burin
