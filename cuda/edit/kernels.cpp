#include "cuda/edit/brush.h"
#include "cuda/edit/crop.h"
#include "cuda/edit/dress.h"
#include "cuda/edit/edited_blocks.h"
#include "cuda/edit/snap.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(DabBricks);
BURIN_KERNEL(SwapBricks);
BURIN_KERNEL(AimSegments);
BURIN_KERNEL(CropBricks);
BURIN_KERNEL(UpsampleValues);
BURIN_KERNEL(UpsampleLayers);
BURIN_KERNEL(RemeasureBlocks);
BURIN_KERNEL(RemarkBlocks);
BURIN_KERNEL(DressSurface);
BURIN_KERNEL(EdgeRegions);
BURIN_KERNEL(FlowRegions);
BURIN_KERNEL(SnapPixels);

}  // namespace burin
