#include "cuda/raycast/beam_prepass.h"
#include "cuda/raycast/cells.h"
#include "cuda/raycast/edited_region.h"
#include "cuda/raycast/fade.h"
#include "cuda/raycast/lattice.h"
#include "cuda/raycast/material.h"
#include "cuda/raycast/mip.h"
#include "cuda/raycast/occlusion.h"
#include "cuda/raycast/shade.h"
#include "cuda/raycast/shadow.h"
#include "cuda/raycast/slice.h"
#include "cuda/raycast/snap.h"
#include "cuda/raycast/surface.h"
#include "cuda/raycast/volume.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(CastSurface<Field>);
BURIN_KERNEL(CastVolume<Field>);
BURIN_KERNEL(CastMaximum<Field>);
BURIN_KERNEL(BeamPrepass<Field>);
BURIN_KERNEL(InterpolateColors);
BURIN_KERNEL(InterpolateSurface);
BURIN_KERNEL(ListOuterBlocks);
BURIN_KERNEL(SplatBlocks);
BURIN_KERNEL(FlagEditedBlocks);
BURIN_KERNEL(ProjectEditedBlocks);
BURIN_KERNEL(SampleMaterial);
BURIN_KERNEL(FindExtent);
BURIN_KERNEL(FadeContext);
BURIN_KERNEL(SampleCells);
BURIN_KERNEL(HorizonOcclusion);
BURIN_KERNEL(UpsampleVisibility);
BURIN_KERNEL(ColorByCurvature);
BURIN_KERNEL(ShadeSurface);
BURIN_KERNEL(ShowSlice);
BURIN_KERNEL(SnapPixels);
BURIN_KERNEL(CastShadows);

}  // namespace burin
