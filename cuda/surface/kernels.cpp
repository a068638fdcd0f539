#include "cuda/runtime/instantiate.h"
#include "cuda/surface/grid.h"
#include "cuda/surface/letters.h"
#include "cuda/surface/particles.h"
#include "cuda/surface/paths.h"
#include "cuda/warp/forward.h"

namespace burin {

BURIN_KERNEL(SettleParticles);
BURIN_KERNEL(AdvectParticles);
BURIN_KERNEL(SpanGrid);
BURIN_KERNEL(RelaxGrid);
BURIN_KERNEL(SampleSides);
BURIN_KERNEL(TightenPath);
BURIN_KERNEL(LayLetters);
BURIN_KERNEL(CarryForward);

}  // namespace burin
