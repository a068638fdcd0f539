#include "cuda/runtime/instantiate.h"
#include "cuda/stroke/order.h"
#include "cuda/stroke/raster.h"

namespace burin {

BURIN_KERNEL(DrawStrokes);
BURIN_KERNEL(InkPaper);
BURIN_KERNEL(FlagStrokes);
BURIN_KERNEL(KeyStrokes);
BURIN_KERNEL(CountPoints);
BURIN_KERNEL(PackStrokes);

}  // namespace burin
