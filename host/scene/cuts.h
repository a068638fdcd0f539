#pragma once

#include <burin/scene.h>

#include <functional>

#include "host/base/vectors.h"

namespace burin {

/// Whether a pattern names some part or surface.
using IsNamed = std::function<bool(const std::string& pattern)>;

/// The scene's camera, or else one that has the direction of its view.
[[nodiscard]] Camera camera_or_view(const Scene& scene);

/// The scene's `cuts`, with every default filled in. `middle` is that of its first volume.
[[nodiscard]] std::vector<Cut> resolve_cuts(const Scene& scene, const glm::dvec3& middle);

/// By its `only`, `spare` and `around`.
[[nodiscard]] bool acts_on(const Cut& cut, const IsNamed& is_named);
/// Whether any of the scene's `cuts` does.
[[nodiscard]] bool is_cut(const Scene& scene, const IsNamed& is_named);

}  // namespace burin
