#include "cuda/field/blocks.h"
#include "cuda/field/coarse_copy.h"
#include "cuda/field/probe.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(MeasureBlocks);
BURIN_KERNEL(MarkBlocks);
BURIN_KERNEL(SpreadDistance);
BURIN_KERNEL(Resample);
BURIN_KERNEL(BlurVoxels);
BURIN_KERNEL(ProbeField);

}  // namespace burin
