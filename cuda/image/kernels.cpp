#include "cuda/image/smooth.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(Smooth);

}  // namespace burin
