#include "cuda/hatch/streamlines.h"
#include "cuda/hatch/widths.h"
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

}  // namespace burin
