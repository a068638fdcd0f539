#include <fmt/core.h>

#include "app/cli/commands.h"
#include "app/cli/gpu_report.h"
#include "cuda/runtime/cuda_device.h"
#include "host/base/files.h"
#include "host/diagnostics/compare.h"

namespace burin::cli {

void devices(bool check, const std::string& report_file, const BackendOptions& backend) {
  if (!report_file.empty()) Outputs::check(report_file);
  const BackendOptions cpu{Backend::cpu, backend.threads, backend.simd};
  fmt::print("cpu   {}\n", open_device(cpu)->description());
  try {
    fmt::print("cuda  {}\n", open_cuda_device(tell)->description());
  } catch (const Error& error) {
    fmt::print("cuda  unavailable: {}\n", error.what());
    if (backend.backend == Backend::cuda || !report_file.empty())
      throw Error(fmt::format("cannot use CUDA: {}", error.what()));
    if (check) tell("the check is skipped: there is no GPU to compare with the CPU");
    return;
  }
  if (!check && report_file.empty()) return;

  int failures = 0;
  fmt::print("\n{:<20}{:<20}{:>12}{:>12}\n", "kernel", "compared by", "difference", "tolerance");
  const std::vector<Comparison> rows = compare_backends({Backend::cuda}, cpu);
  for (const Comparison& row : rows) {
    for (const std::string& kernel : row.kernels.empty() ? std::vector<std::string>{"(those above)"} : row.kernels) {
      fmt::print("{:<20}{:<20}{:>12.2e}{:>12.0e}  {}\n", kernel, row.result, row.difference, row.tolerance,
                 row.agrees() ? "ok" : "DIFFERS");
    }
    failures += row.agrees() ? 0 : 1;
  }
  if (!report_file.empty()) write_file(report_file, gpu_report(rows, cpu));
  if (failures > 0) throw Error(fmt::format("the GPU differs from the CPU in {} of the results", failures));
}

}  // namespace burin::cli
