// Kernels that work in stages, and keep what lies between the stages on the chip.
//
// On a GPU a patch is a block of threads, and its scratch is shared memory. On a CPU it is one thread's task, and its
// scratch stays in that core's cache. Such a kernel has the constants `scratch_planes` and `max_halo`.
#pragma once

#include "cuda/runtime/image_view.h"

namespace burin {

/// The floats of scratch that a kernel needs, for patches of this size.
template <class Kernel, int Columns, int Rows>
inline constexpr int scratch_floats = Kernel::scratch_planes * Columns * (Rows + 2 * Kernel::max_halo);

template <class F>
struct Patch {
  Int3 first;           ///< Its top left corner in the launch.
  Int2 size;            ///< Less at the launch's edges.
  PlanarImage scratch;  ///< Its rows run from −max_halo. It starts undefined.
  Int2 thread;          ///< This one's place among those that share the patch.
  int thread_rows = 1;

  /// Shares out the packets of the patch, and of `halo` rows above and below it. Each is a row of the scratch.
  template <class Visit>
  BURIN_FN void for_each(int halo, const Visit& visit) const {
    BURIN_UNROLL_ON_GPU(1)
    for (int y = thread.y - halo; y < size.y + halo; y += thread_rows) {
#ifdef BURIN_ON_GPU  // There is a thread for each column.
      if (thread.x < size.x) visit(Row<F, true>{{thread.x, y}});
#else
      for (int x = 0; x < size.x; x += Lanes<F>::count) visit(Row<F, true>{{x, y}});
#endif
    }
  }

  /// Ends a stage. All threads must call it, and each then sees what the others wrote to the scratch.
  BURIN_FN void barrier() const {
#ifdef BURIN_ON_GPU
    __syncthreads();
#endif
  }
};

/// Lays a kernel's scratch out in `memory`.
template <class Kernel>
BURIN_FN PlanarImage scratch_in(float* memory, int columns, int rows) {
  return {memory + Kernel::max_halo * columns, {columns, rows}, columns, columns * (rows + 2 * Kernel::max_halo)};
}

}  // namespace burin
