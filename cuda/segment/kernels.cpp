#include "cuda/edit/lasso.h"
#include "cuda/runtime/instantiate.h"
#include "cuda/segment/morphology.h"
#include "cuda/segment/multigrid.h"
#include "cuda/segment/pieces.h"
#include "cuda/segment/random_walker.h"

namespace burin {

BURIN_KERNEL(CombineMasks);
BURIN_KERNEL(SelectRange);
BURIN_KERNEL(SelectTag);
BURIN_KERNEL(SelectSolid<BoxSolid>);
BURIN_KERNEL(SelectSolid<StrokeSolid>);
BURIN_KERNEL(SelectSolid<LassoSolid>);
BURIN_KERNEL(DilateMask);
BURIN_KERNEL(CountRuns);
BURIN_KERNEL(PlantTrees);
BURIN_KERNEL(JoinRuns);
BURIN_KERNEL(FindRoots);
BURIN_KERNEL(RateNodes);
BURIN_KERNEL(JoinStrongEdges);
BURIN_KERNEL(CountAggregates);
BURIN_KERNEL(GatherAggregates);
BURIN_KERNEL(SumAggregates);
BURIN_KERNEL(SubtractEstimate);
BURIN_KERNEL(RestrictResidual);
BURIN_KERNEL(ProlongCorrection);
BURIN_KERNEL(SmoothCorrection);
BURIN_KERNEL(MultiplyGraph);
BURIN_KERNEL(StepSolution);
BURIN_KERNEL(TurnDirection);
BURIN_KERNEL(SumProducts);
BURIN_KERNEL(DenoiseValues);
BURIN_KERNEL(SumDifferences);
BURIN_KERNEL(FlagCells);
BURIN_KERNEL(NumberCells);
BURIN_KERNEL(WeighEdges);
BURIN_KERNEL(LinkNodes);
BURIN_KERNEL(StartWalk);
BURIN_KERNEL(CompleteProbabilities);
BURIN_KERNEL(LabelCells);
BURIN_KERNEL(MarkBand);
BURIN_KERNEL(WidenBand);
BURIN_KERNEL(AssignVoxels);

}  // namespace burin
