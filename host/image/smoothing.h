#pragma once

#include <utility>

#include "cuda/image/smooth.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"

namespace burin {

/// The surface along which planes are blurred.
struct SmoothedSurface {
  Projection camera;
  PlanarImage depth;
  PlanarImage body;  ///< As in GBuffer.
  int cell = 1;      ///< The camera's pixels that each of the images' covers.
};

/// Blurs planes into others, and may overwrite the first. `sigma` is in the camera's pixels. A very wide blur is made
/// of passes whose taps lie ever farther apart.
template <int Planes>
void smooth(Device& device, const SmoothedSurface& surface, PlanarImage from, PlanarImage to, float sigma,
            const PlanarImage& keep = {}) {
  constexpr float cutoff = 1.65F;  // In standard deviations.
  const float* result = to.data;
  const auto pass = [&](const SmoothingTaps& taps) {
    launch(device, over(Int3{to.size.x, divide_up(to.size.y, taps.step), taps.step}),
           Smooth<Planes>{surface.camera, surface.depth, surface.body, from, to, taps, keep});
    std::swap(from, to);
  };
  float variance = square(sigma / to_float(surface.cell));
  for (int step = 1; variance > square(0.35F * to_float(step)); step *= 3) {
    const float wanted = sqrt(variance) / to_float(step);
    const float own = cutoff * wanted <= SmoothingTaps::max_radius ? wanted : 1.55F;  // In taps.
    variance -= square(own * to_float(step));
    SmoothingTaps taps{max(to_int(cutoff * own + 0.5F), 1), step, to_float(step * surface.cell), {}};
    fill_gaussian(std::span(taps.weight, taps.radius + 1), own);
    pass(taps);
  }
  if (from.data != result) pass({0, 1, 1, {1}});  // A copy.
}

}  // namespace burin
