#include "cuda/raycast/mip.h"
#include "cuda/raycast/occlusion.h"
#include "cuda/raycast/pick.h"
#include "cuda/raycast/scout.h"
#include "cuda/raycast/shade.h"
#include "cuda/raycast/surface.h"
#include "cuda/raycast/volume.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(CastSurface<Field>);
BURIN_KERNEL(CastVolume<Field>);
BURIN_KERNEL(CastMaximum<Field>);
BURIN_KERNEL(PickSurface<Field>);
BURIN_KERNEL(ScoutBundles<Field>);
BURIN_KERNEL(Occlude);
BURIN_KERNEL(ColorByCurvature);
BURIN_KERNEL(ShadeSurface);

}  // namespace burin
