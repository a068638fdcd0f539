#pragma once

#include <burin/surface.h>

#include "cuda/runtime/device.h"
#include "cuda/surface/level_surface.h"

namespace burin {

[[nodiscard]] std::vector<ParticleTrail> trace_trails(Device& device, const LevelSurface& surface,
                                                      const std::vector<Particle>& particles,
                                                      const ParticleOptions& options);

}  // namespace burin
