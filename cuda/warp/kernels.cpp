// The ray kernels for warped and edited volumes are compiled here, so that both cores share the work of a build.
#include "cuda/raycast/beam_prepass.h"
#include "cuda/raycast/fill_warp_cache.h"
#include "cuda/raycast/mip.h"
#include "cuda/raycast/several_volumes.h"
#include "cuda/raycast/surface.h"
#include "cuda/raycast/volume.h"
#include "cuda/runtime/instantiate.h"
#include "cuda/warp/block_defect.h"
#include "cuda/warp/control_grid.h"
#include "cuda/warp/forward.h"
#include "cuda/warp/pins.h"
#include "cuda/warp/warped_minmax.h"

namespace burin {

BURIN_KERNEL(CastSurface<WarpedField>);
BURIN_KERNEL(CastVolume<WarpedField>);
BURIN_KERNEL(CastVolume<UneditedField>);
BURIN_KERNEL(CastMaximum<WarpedField>);
BURIN_KERNEL(BeamPrepass<WarpedField>);
BURIN_KERNEL(CastVolumes);
BURIN_KERNEL(FillWarpCache);
BURIN_KERNEL(FillGrid);
BURIN_KERNEL(FlowFromPins);
BURIN_KERNEL(ForwardMap);
BURIN_KERNEL(MeasureRoughness);
BURIN_KERNEL(TraceCorners);
BURIN_KERNEL(WarpMinMax);

}  // namespace burin
