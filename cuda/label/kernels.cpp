#include "cuda/label/clearance.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(FindOwners);
BURIN_KERNEL(MeasureClearance);

}  // namespace burin
