#include <fmt/core.h>

#include "app/cli/commands.h"
#include "cuda/runtime/cuda_device.h"
#include "host/diagnostics/compare.h"

namespace burin::cli {

void devices(bool check, const BackendOptions& backend) {
  const BackendOptions cpu{Backend::cpu, backend.threads, backend.simd};
  fmt::print("cpu   {}\n", open_device(cpu)->description());
  try {
    fmt::print("cuda  {}\n", open_cuda_device()->description());
  } catch (const Error& error) {
    fmt::print("cuda  unavailable: {}\n", error.what());
    if (backend.backend == Backend::cuda) throw Error(fmt::format("cannot use CUDA: {}", error.what()));
    if (check) tell("the check is skipped: there is no GPU to compare with the CPU");
    return;
  }
  if (!check) return;

  int failures = 0;
  fmt::print("\n{:<20}{:<20}{:>12}{:>12}\n", "kernel", "compared by", "difference", "tolerance");
  for (const Comparison& row : compare_backends({Backend::cuda}, cpu)) {
    for (const std::string& kernel : row.kernels.empty() ? std::vector<std::string>{"(those above)"} : row.kernels) {
      fmt::print("{:<20}{:<20}{:>12.2e}{:>12.0e}  {}\n", kernel, row.result, row.difference, row.tolerance,
                 row.agrees() ? "ok" : "DIFFERS");
    }
    failures += row.agrees() ? 0 : 1;
  }
  if (failures > 0) throw Error(fmt::format("the GPU differs from the CPU in {} of the results", failures));
}

}  // namespace burin::cli
