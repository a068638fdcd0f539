#include "cuda/prepare/thick_slices.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(AverageCells);
BURIN_KERNEL(StructureTensor);
BURIN_KERNEL(SolveFlow);
BURIN_KERNEL(FindGain);
BURIN_KERNEL(AverageAlongFlow);

}  // namespace burin
