#pragma once

#include <burin/scene.h>

namespace burin {

/// The `burin render` command, for a POSIX shell, that draws this scene to `output`.
[[nodiscard]] std::string render_command(const Scene& scene, const std::string& output);

}  // namespace burin
