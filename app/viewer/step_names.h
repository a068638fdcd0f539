#pragma once

#include <burin/scene.h>

namespace burin::viewer {

/// What a step of the history did, such as "Add cut".
[[nodiscard]] std::string name_step(const Scene& before, const Scene& after);

}  // namespace burin::viewer
