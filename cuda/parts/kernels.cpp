#include "cuda/parts/range_shape.h"
#include "cuda/parts/regions.h"
#include "cuda/parts/shape.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(BlurShape);
BURIN_KERNEL(StartShape);
BURIN_KERNEL(UpdateShape);
BURIN_KERNEL(UpsampleShape);
BURIN_KERNEL(ClassifyVoxels);
BURIN_KERNEL(BlurCounts);
BURIN_KERNEL(WeighRange);
BURIN_KERNEL(SumRuns);
BURIN_KERNEL(SpreadLabels);
BURIN_KERNEL(SmoothLabels);

}  // namespace burin
