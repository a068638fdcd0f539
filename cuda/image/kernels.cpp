#include "cuda/image/antialias.h"
#include "cuda/image/composite.h"
#include "cuda/image/smooth.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(CopyPixels);
BURIN_KERNEL(CompositeLabel);
BURIN_KERNEL(CompositePicture);
BURIN_KERNEL(Smooth<1>);
BURIN_KERNEL(Smooth<2>);
BURIN_KERNEL(Smooth<4>);
BURIN_KERNEL(Smooth<7>);
BURIN_KERNEL(Antialias);

}  // namespace burin
