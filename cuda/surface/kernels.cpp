#include "cuda/runtime/instantiate.h"
#include "cuda/surface/particle_grid.h"
#include "cuda/surface/particles.h"
#include "cuda/surface/paths.h"

namespace burin {

BURIN_KERNEL(SettleParticles);
BURIN_KERNEL(AdvectParticles);
BURIN_KERNEL(SpanGrid);
BURIN_KERNEL(RelaxGrid);
BURIN_KERNEL(SampleSides);
BURIN_KERNEL(TightenPath);

}  // namespace burin
