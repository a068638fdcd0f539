#pragma once

#include "cuda/raycast/cells.h"
#include "cuda/runtime/image.h"
#include "host/raycast/body_caster.h"

namespace burin {

/// The shadows that a layer's bodies cast on one another.
class ShadowPass {
 public:
  explicit ShadowPass(Device& device) : lamp_view_(device), shadow_(device) {}

  /// `cells` are what the frame's camera sees of the bodies.
  void run(const Frame& frame, BodyCaster& caster, const std::vector<PlannedBody>& bodies, const SurfaceCells& cells,
           float voxel_mm);

  [[nodiscard]] PlanarImage shadow() const { return shadow_.view(); }

 private:
  Image<float> lamp_view_, shadow_;
};

}  // namespace burin
