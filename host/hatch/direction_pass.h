#pragma once

#include <burin/renderer.h>

#include "cuda/contour/edges.h"
#include "cuda/hatch/direction_field.h"
#include "host/raycast/surface_pass.h"

namespace burin {

/// The direction and the darkness that hatching follows.
class DirectionPass {
 public:
  explicit DirectionPass(Device& device) : cells_(device), directions_(device) {}

  /// In the next frame of a film the guide axis stays fixed in world space, and so do the directions.
  void run(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges, const PlanarImage& darkness,
           Shot shot);

  [[nodiscard]] DirectionField directions() const { return {directions_.view()}; }

 private:
  Float3 world_guide_;
  Image<float> cells_;
  Image<int> directions_;
};

}  // namespace burin
