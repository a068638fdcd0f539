// Every kernel, compiled for the GPU from the same lists as for the CPU.
// NOLINTBEGIN(bugprone-suspicious-include)
#include "cuda/contour/kernels.cpp"
#include "cuda/edit/kernels.cpp"
#include "cuda/field/kernels.cpp"
#include "cuda/hatch/kernels.cpp"
#include "cuda/image/kernels.cpp"
#include "cuda/label/kernels.cpp"
#include "cuda/parts/kernels.cpp"
#include "cuda/prepare/kernels.cpp"
#include "cuda/raycast/kernels.cpp"
#include "cuda/segment/kernels.cpp"
#include "cuda/stroke/kernels.cpp"
#include "cuda/surface/kernels.cpp"
#include "cuda/warp/kernels.cpp"
// NOLINTEND(bugprone-suspicious-include)

namespace burin {

BURIN_KERNEL(FillWords);
BURIN_KERNEL(WriteWords);

std::vector<int> compiled_architectures() { return {__CUDA_ARCH_LIST__}; }

}  // namespace burin
