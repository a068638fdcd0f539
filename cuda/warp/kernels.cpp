#include "cuda/raycast/mip.h"
#include "cuda/raycast/pick.h"
#include "cuda/raycast/scout.h"
#include "cuda/runtime/instantiate.h"
#include "cuda/warp/control_grid.h"
#include "cuda/warp/sampling.h"
#include "cuda/warp/several.h"
#include "cuda/warp/trace_chords.h"
#include "cuda/warp/warped_blocks.h"

namespace burin {

BURIN_KERNEL(CastSurface<WarpedField>);
BURIN_KERNEL(CastVolume<WarpedField>);
BURIN_KERNEL(CastMaximum<WarpedField>);
BURIN_KERNEL(PickSurface<WarpedField>);
BURIN_KERNEL(ScoutBundles<WarpedField>);
BURIN_KERNEL(CastVolumes);
BURIN_KERNEL(FillGrid);
BURIN_KERNEL(TraceChords);
BURIN_KERNEL(TraceCorners);
BURIN_KERNEL(WarpBlocks);
BURIN_KERNEL(SampleGrid);
BURIN_KERNEL(ShowSlice);

}  // namespace burin
