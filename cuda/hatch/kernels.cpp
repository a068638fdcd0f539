#include "cuda/hatch/carry.h"
#include "cuda/hatch/replaced.h"
#include "cuda/hatch/stipple.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(SampleAxes);
BURIN_KERNEL(GuideAxes);
BURIN_KERNEL(ProjectAxes);
BURIN_KERNEL(MakeFlow);
BURIN_KERNEL(SeedBesideLines);
BURIN_KERNEL(SeedOnGrid);
BURIN_KERNEL(TraceSeeds);
BURIN_KERNEL(CommitLines);
BURIN_KERNEL(FindFlanks);
BURIN_KERNEL(SlideLines);
BURIN_KERNEL(WidenLines);
BURIN_KERNEL(AnchorLines);
BURIN_KERNEL(CarryLines);
BURIN_KERNEL(ThrowDots);
BURIN_KERNEL(CommitDots);
BURIN_KERNEL(InkDots);
BURIN_KERNEL(ExchangeFlow);
BURIN_KERNEL(OfferSeeds);

}  // namespace burin
