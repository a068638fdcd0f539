#pragma once

#include "cuda/contour/edges.h"
#include "host/raycast/surface_pass.h"

namespace burin {

/// The darkness that hatching reproduces, from 0 to 1.
class TonePass {
 public:
  explicit TonePass(Device& device) : blurred_(device), darkness_(device) {}

  [[nodiscard]] PlanarImage run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges);

 private:
  Image<float> blurred_, darkness_;
};

}  // namespace burin
