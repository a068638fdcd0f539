#pragma once

#include "cuda/image/smooth.h"
#include "cuda/runtime/image.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {

/// Blurs planes in place, along the surface that they show.
class Smoother {
 public:
  explicit Smoother(Device& device) : device_(&device), scratch_(device) {}

  /// `body` is as in GBuffer. `sigma` is in the camera's pixels, and each of the image's covers `cell` of those. A wide
  /// blur is made of passes whose taps lie ever farther apart.
  void smooth(const Projection& camera, const PlanarImage& depth, const PlanarImage& body, const PlanarImage& image,
              int planes, float sigma, int cell = 1, const PlanarImage& keep = {}) {
    constexpr float widest = 1.6F;  // In taps.
    const PlanarImage scratch = scratch_.resize(image.size, planes);
    float variance = square(sigma / to_float(cell));
    for (int step = 1; variance > 0.1F * to_float(step * step) / 9; step *= 3) {
      const float taps = min(sqrt(variance) / to_float(step), widest);
      variance -= square(taps * to_float(step));
      if (taps < 0.35F) break;
      Smooth pass{camera, depth, body, image, scratch, planes, {step, 0}, to_float(step * cell), {}, keep};
      fill_gaussian(pass.weight, taps);
      launch(*device_, over(image.size), pass);
      std::swap(pass.from, pass.to);
      pass.step = {0, step};
      launch(*device_, over(image.size), pass);
    }
  }

 private:
  Device* device_;
  Image<float> scratch_;
};

}  // namespace burin
