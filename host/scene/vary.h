// What a benchmark changes before each frame.
#pragma once

#include <burin/error.h>

#include "host/base/vectors.h"
#include "host/scene/camera.h"

namespace burin {

inline void turn_camera(Scene& scene) { scene.camera = orbit(scene.camera.value(), double3(scene.camera->up), 1); }

/// Moves the first landmark's target by 0.1 mm along each axis, forth for twenty frames and then back.
inline void move_landmark(Scene& scene, int frame) {
  for (SceneVolume& volume : scene.volumes) {
    for (Warp& warp : volume.deform) {
      if (warp.pairs.empty()) continue;
      for (double& x : warp.pairs[0].target) x += frame / 20 % 2 == 0 ? 0.1 : -0.1;
      return;
    }
  }
  throw Error("--vary deform needs a scene with a landmark warp");
}

}  // namespace burin
