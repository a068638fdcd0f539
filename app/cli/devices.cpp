#include <fmt/core.h>

#include <algorithm>

#include "app/cli/commands.h"
#include "app/cli/gpu_report.h"
#include "cuda/runtime/cuda_device.h"
#include "host/base/files.h"
#include "host/diagnostics/compare.h"

namespace burin::cli {

namespace {

void print_comparisons(const std::vector<Comparison>& rows) {
  fmt::print("\n{:<26}{:<20}{:>12}{:>12}\n", "kernel", "first run for", "difference", "tolerance");
  for (const Comparison& row : rows) {
    for (const std::string& kernel : row.kernels.empty() ? std::vector<std::string>{"(those above)"} : row.kernels) {
      fmt::print("{:<26}{:<20}{:>12.2e}{:>12.0e}  {}\n", kernel, row.result, row.difference, row.tolerance,
                 row.agrees() ? "ok" : "DIFFERS");
    }
  }
}

}  // namespace

void devices(bool check, const std::string& report_file, const BackendOptions& backend) {
  const bool reports = !report_file.empty();
  if (reports) Outputs::check(report_file);
  const BackendOptions cpu{Backend::cpu, backend.threads, backend.simd};
  fmt::print("cpu   {}\n", open_device(cpu)->description());
  std::string gpu;
  try {
    gpu = open_cuda_device(tell)->description();
  } catch (const Error& error) {
    fmt::print("cuda  unavailable: {}\n", error.what());
    if (backend.backend == Backend::cuda || reports) throw Error(fmt::format("cannot use CUDA: {}", error.what()));
    if (check) tell("the check is skipped: there is no GPU to compare with the CPU");
    return;
  }
  fmt::print("cuda  {}\n", gpu);
  if (!check && !reports) return;

  std::string report = gpu_report_heading(gpu, cpu);
  std::vector<Comparison> rows;
  try {
    rows = compare_backends({Backend::cuda}, cpu);
    print_comparisons(rows);
    if (reports) report += gpu_report_results(rows, cpu);
  } catch (const Error& error) {
    if (reports) write_file(report_file, fmt::format("{}**It failed:** {}\n", report, error.what()));
    throw;
  }
  if (reports) write_file(report_file, report);
  if (const auto failures = std::ssize(rows) - std::ranges::count_if(rows, &Comparison::agrees); failures > 0)
    throw Error(fmt::format("the GPU differs from the CPU in {} of the results", failures));
}

}  // namespace burin::cli
