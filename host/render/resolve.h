#pragma once

#include "host/render/pipeline.h"
#include "host/scene/camera.h"
#include "host/scene/look.h"
#include "host/scene/surfaces.h"

namespace burin {

/// Fills in every automatic choice: the surface, the transfer function, the cuts, the cameras and the look. The
/// pipeline's content must be up to date with the scene.
[[nodiscard]] Scene resolve_scene(Scene scene, Pipeline& pipeline);

}  // namespace burin
