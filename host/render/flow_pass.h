#pragma once

#include "cuda/hatch/flow.h"
#include "host/render/surface_pass.h"

namespace burin {

/// The direction and the darkness that hatching follows.
class FlowPass {
 public:
  explicit FlowPass(Device& device) : smoother_(device), cells_(device), flow_(device) {}

  /// Lines are barred where `outline` is positive. A `smoothing` of 0 leaves the raw principal directions.
  void run(const Frame& frame, const SurfacePass& surface, const Planes& outline, float smoothing);

  [[nodiscard]] Flow flow() const { return {flow_.view()}; }

 private:
  Smoother smoother_;
  Image<float> cells_;
  Image<int> flow_;
};

}  // namespace burin
