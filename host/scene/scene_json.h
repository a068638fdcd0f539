#pragma once

#include <burin/scene.h>

namespace burin {

/// Reads the keys that the text has, over those of `scene`. Paths stay as they are written. Errors name
/// the line or the key.
[[nodiscard]] Scene scene_from_json(std::string_view text, Scene scene = {});

/// Changes the keys that an object has, which may be the scene's or its first volume's. As on the command line, a
/// `view` takes the place of the camera.
[[nodiscard]] Scene with_keys(Scene scene, std::string_view object);

/// Every key that is set.
[[nodiscard]] std::string scene_to_json(const Scene& scene);

}  // namespace burin
