// Runs a kernel over one block of a launch, in packets of the instruction set that BURIN_SIMD names.
#pragma once

#include "cuda/runtime/cpu_device.h"
#include "cuda/runtime/patch.h"

#ifdef BURIN_SIMD
#include "cuda/math/packet.h"
#else
#define BURIN_SIMD scalar
namespace burin::scalar {
using Floats = float;
}
#endif

namespace burin {

template <class F, class Kernel>
void over_tiles(const Kernel& kernel, const Block& block) {
  for (int y = block.begin.y; y < block.end.y; y += Tile<F>::rows) {
    for (int x = block.begin.x; x < block.end.x; x += Tile<F>::columns) kernel(Tile<F>{{x, y}});
  }
}

template <class F, class Kernel>
void over_rows(const Kernel& kernel, const Block& block) {
  for (int y = block.begin.y; y < block.end.y; ++y) {
    for (int x = block.begin.x; x < block.end.x; x += Lanes<F>::count) run_row<F>(kernel, x, y, block.whole);
  }
}

template <class F, class Kernel>
void over_patch(const Kernel& kernel, const Block& block) {
  alignas(64) float memory[scratch_floats<Kernel, cpu_patch.x, cpu_patch.y>];
  kernel(Patch<F>{block.begin,
                  {block.end.x - block.begin.x, block.end.y - block.begin.y},
                  scratch_in<Kernel>(memory, cpu_patch.x, cpu_patch.y),
                  {0, 0}});
}

// Flattening inlines everything that the kernel calls. That is fast, and it leaves no shared inline
// function compiled for a wide instruction set, which the linker might hand to a narrow processor.
template <Simd simd, class Kernel>
BURIN_FLATTEN void run_block(const void* kernel, const Block& block) {
  const Kernel own = *static_cast<const Kernel*>(kernel);  // Stores to images cannot alias a copy.
  if constexpr (work_of<Kernel> == Work::tiles) {
    over_tiles<BURIN_SIMD::Floats>(own, block);
  } else if constexpr (work_of<Kernel> == Work::rows) {
    over_rows<BURIN_SIMD::Floats>(own, block);
  } else if constexpr (work_of<Kernel> == Work::patches) {
    over_patch<BURIN_SIMD::Floats>(own, block);
  } else if constexpr (simd == Simd::scalar && work_of<Kernel> == Work::list) {
    for (int i = block.begin.x; i < block.end.x; ++i) own(i);
  } else if constexpr (simd == Simd::scalar) {
    for (int y = block.begin.y; y < block.end.y; ++y) {
      for (int x = block.begin.x; x < block.end.x; ++x) own(Int3{x, y, block.begin.z});
    }
  }
}

}  // namespace burin
