#include "cuda/hatch/coherence.h"
#include "cuda/hatch/direction_field.h"
#include "cuda/hatch/jobard_lefer.h"
#include "cuda/hatch/relax.h"
#include "cuda/hatch/replaced.h"
#include "cuda/hatch/stipple.h"
#include "cuda/hatch/tone.h"
#include "cuda/hatch/widths.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(SampleOrientation);
BURIN_KERNEL(GuideOrientation);
BURIN_KERNEL(ProjectOrientation);
BURIN_KERNEL(PackDirections);
BURIN_KERNEL(MaskDirections);
BURIN_KERNEL(SeedBesideLines);
BURIN_KERNEL(SeedOnGrid);
BURIN_KERNEL(SeedInGaps);
BURIN_KERNEL(TraceSeeds);
BURIN_KERNEL(ContestClaims);
BURIN_KERNEL(CommitLines);
BURIN_KERNEL(FindNeighbours);
BURIN_KERNEL(RelaxLines);
BURIN_KERNEL(InkPoints);
BURIN_KERNEL(WidenPoints);
BURIN_KERNEL(StrokeLines);
BURIN_KERNEL(AnchorLines);
BURIN_KERNEL(ReprojectLines);
BURIN_KERNEL(SamplePoissonDisk);
BURIN_KERNEL(CommitDots);
BURIN_KERNEL(InkDots);
BURIN_KERNEL(DescribeSurface);
BURIN_KERNEL(RestrainEdges);
BURIN_KERNEL(ExchangeDirections);
BURIN_KERNEL(OfferSeeds);
BURIN_KERNEL(LightCells);
BURIN_KERNEL(AdjustTone);

}  // namespace burin
