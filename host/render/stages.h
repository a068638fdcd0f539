// A drawing's intermediate images, in host memory.
#pragma once

#include "host/render/flow_pass.h"

namespace burin {

enum class Stage : std::uint8_t { depth, normals, tone, raw_directions, directions, curvature };

/// Zero where no surface is seen. Depth is in millimetres and normals are in view space. A direction
/// has no sign, so it is given as the cosine and sine of twice its angle.
struct StageImage {
  Int2 size;
  int channels = 1;
  std::vector<float> values;  ///< A pixel's channels are consecutive.
};

/// A streamline as the placement left it.
struct PlacedLine {
  int layer = 0, round = 0;
  std::vector<Float2> points;
};

[[nodiscard]] StageImage read_surface_stage(Device& device, const SurfacePass& surface, Stage stage);
[[nodiscard]] StageImage read_curvature(const Frame& frame, const SurfacePass& surface);
[[nodiscard]] StageImage read_directions(Device& device, const Flow& flow);

}  // namespace burin
