#pragma once

#include <burin/renderer.h>

#include "cuda/contour/edges.h"
#include "cuda/hatch/flow.h"
#include "host/render/surface_pass.h"

namespace burin {

/// The direction and the darkness that hatching follows.
class FlowPass {
 public:
  explicit FlowPass(Device& device) : smoother_(device), cells_(device), flow_(device) {}

  /// A `smoothing` of 0 leaves the raw principal directions. In the next frame of a film the guide keeps its
  /// place in the world, and so do the directions.
  void run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges, float smoothing, Shot shot);

  [[nodiscard]] Flow flow() const { return {flow_.view()}; }

 private:
  Float3 world_guide_;
  Smoother smoother_;
  Image<float> cells_;
  Image<int> flow_;
};

}  // namespace burin
