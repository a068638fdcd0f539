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

  /// `body` is as in GBuffer. `sigma` is in the camera's pixels, and each of the image's covers `cell` of those. A very
  /// wide blur is made of passes whose taps lie ever farther apart.
  template <int Planes>
  void smooth(const Projection& camera, const PlanarImage& depth, const PlanarImage& body, const PlanarImage& image,
              float sigma, int cell = 1, const PlanarImage& keep = {}) {
    constexpr float cutoff = 1.65F;  // In standard deviations.
    const PlanarImage scratch = scratch_.resize(image.size, Planes);
    if (const std::int64_t count = scratch.plane_stride * Planes; count > cleared_) {
      scratch_.fill_bytes(0);
      cleared_ = count;
    }
    float variance = square(sigma / to_float(cell));
    for (int step = 1; variance > square(0.35F * to_float(step)); step *= 3) {
      const float wanted = sqrt(variance) / to_float(step);
      const float own = cutoff * wanted <= SmoothingTaps::max_radius ? wanted : 1.55F;  // In taps.
      variance -= square(own * to_float(step));
      SmoothingTaps taps{max(to_int(cutoff * own + 0.5F), 1), {step, 0}, to_float(step * cell), {}};
      fill_gaussian(std::span(taps.weight, taps.radius + 1), own);
      launch(*device_, over(image.size), Smooth<Planes>{camera, depth, body, image, scratch, taps, keep});
      taps.step = {0, step};
      launch(*device_, over(image.size), Smooth<Planes>{camera, depth, body, scratch, image, taps, keep});
    }
  }

 private:
  Device* device_;
  Image<float> scratch_;
  std::int64_t cleared_ = 0;
};

}  // namespace burin
