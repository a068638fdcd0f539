#pragma once

#include <burin/surface.h>

#include "cuda/runtime/device.h"
#include "cuda/surface/particles.h"

namespace burin {

[[nodiscard]] std::vector<ParticleTrail> trace_trails(Device& device, const Isosurface& surface,
                                                      const std::vector<Particle>& particles,
                                                      const ParticleOptions& options);

}  // namespace burin
