#include <burin/renderer.h>

#include "host/diagnostics/profile.h"
#include "host/render/render_state.h"

namespace burin {

void Renderer::time_kernels(bool on) {
  state_->device().set_profiling(on);
  if (!on) static_cast<void>(state_->device().take_launch_times());
}

std::vector<KernelTime> Renderer::timings() {
  if (!state_->device().profiling()) throw Error("no kernel is being timed; call time_kernels() before drawing");
  return sum_by_kernel(state_->device().take_launch_times());
}

}  // namespace burin
