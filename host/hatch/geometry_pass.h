#pragma once

#include "cuda/hatch/replaced.h"
#include "host/raycast/surface_pass.h"

namespace burin {

/// Each pixel's curvature, position and part, for a program's own stages and for intermediate images.
class GeometryPass {
 public:
  explicit GeometryPass(Device& device) : planes_(device), parts_(device), numbers_(device) {}

  [[nodiscard]] SurfaceGeometry run(const Frame& frame, const SurfacePass& surface);

 private:
  Image<float> planes_;
  Image<int> parts_;
  Buffer<int> numbers_;
};

}  // namespace burin
