#include "cuda/runtime/instantiate.h"
#include "cuda/stroke/composite.h"
#include "cuda/stroke/order.h"
#include "cuda/stroke/sketch.h"

namespace burin {

BURIN_KERNEL(SketchStrokes);
BURIN_KERNEL(DrawStrokes);
BURIN_KERNEL(CompositeWash);
BURIN_KERNEL(CompositeFill);
BURIN_KERNEL(ExtendPaint);
BURIN_KERNEL(CompositeStrokes);
BURIN_KERNEL(FlagStrokes);
BURIN_KERNEL(KeyStrokes);
BURIN_KERNEL(CountPoints);
BURIN_KERNEL(PackStrokes);

}  // namespace burin
