#pragma once

#include <burin/scene.h>

namespace burin {

/// Changes one key, given as KEY=VALUE: "hatch.spacing=6", "volumes.0.iso=300", "background=[1,1,0.9]".
/// A value is JSON, or else text. The key's range is not checked.
[[nodiscard]] Scene override_key(const Scene& scene, std::string_view assignment);

}  // namespace burin
