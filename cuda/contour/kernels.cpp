#include "cuda/contour/borders.h"
#include "cuda/contour/chains.h"
#include "cuda/contour/edges.h"
#include "cuda/contour/halo.h"
#include "cuda/runtime/instantiate.h"

namespace burin {

BURIN_KERNEL(MeasureEdges);
BURIN_KERNEL(MarkBorders);
BURIN_KERNEL(FindEdgeNodes);
BURIN_KERNEL(ChooseNeighbours);
BURIN_KERNEL(LinkLeaders);
BURIN_KERNEL(RankLeaders);
BURIN_KERNEL(CopyChains);
BURIN_KERNEL(SmoothChains);
BURIN_KERNEL(FindHalos);

}  // namespace burin
