#pragma once

#include <burin/scene.h>

namespace burin {

/// Throws an Error that names the first key whose value cannot be drawn, and what it may be.
void check_scene(const Scene& scene);

}  // namespace burin
