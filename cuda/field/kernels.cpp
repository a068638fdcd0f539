#include "cuda/field/block_maps.h"
#include "cuda/field/coarse_copy.h"
#include "cuda/field/minmax_grid.h"
#include "cuda/field/probe.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(BuildMinMax);
BURIN_KERNEL(MarkBlocks);
BURIN_KERNEL(ChebyshevDistance);
BURIN_KERNEL(AverageVoxels);
BURIN_KERNEL(BlurVoxels);
BURIN_KERNEL(ProbeField);
BURIN_KERNEL(SampleGrid);

}  // namespace burin
