#include "cuda/edit/bricks.h"
#include "cuda/edit/brush.h"
#include "cuda/edit/crop.h"
#include "cuda/edit/lasso.h"
#include "cuda/edit/update_minmax.h"
#include "cuda/edit/upsample.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(BrushBricks);
BURIN_KERNEL(SwapBricks);
BURIN_KERNEL(AimSegments);
BURIN_KERNEL(CropBricks);
BURIN_KERNEL(LassoBricks);
BURIN_KERNEL(UpsampleValues);
BURIN_KERNEL(UpsampleLayers);
BURIN_KERNEL(UpdateMinMax);
BURIN_KERNEL(UpdateDistances);

}  // namespace burin
