#include "app/cli/gpu_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/cli/bench.h"
#include "cuda/runtime/cuda_device.h"
#include "host/render/render_state.h"
#include "host/scene/scene_json.h"

namespace burin {

std::string_view counts_file(std::string_view name);

namespace cli {
namespace {

std::string agreement_of(const std::string& kernel, const std::vector<Comparison>& checked) {
  const auto row =
      std::ranges::find_if(checked, [&](const Comparison& own) { return std::ranges::count(own.kernels, kernel) > 0; });
  return row == checked.end() ? "" : fmt::format("{:.1e}, {}", row->difference, row->agrees() ? "ok" : "DIFFERS");
}

std::string scene_section(const std::string& name, const Json& counted, const std::vector<Comparison>& checked,
                          const BackendOptions& cpu) {
  const int frames = Counters::installed() != nullptr ? 1 : 20;  // Executed PTX is slow, and has no noise.
  const auto time_on = [&](const BackendOptions& options) {
    Renderer renderer(options, [](const std::string& /*line*/) {});
    return run_benchmark(renderer, renderer.resolve(scene_from_json(counted["scene"].dump())), frames, false).report;
  };
  const Json on_gpu = time_on({Backend::cuda});
  std::string text = fmt::format(
      "\n## {}\n\nA frame takes {:.3f} ms on the GPU, and {:.1f} ms on the CPU.\n\n"
      "| Kernel | Launches | ms | GB/s | Difference from the CPU |\n|---|--:|--:|--:|---|\n",
      name, on_gpu["frame_ms"].get<double>(), time_on(cpu)["frame_ms"].get<double>());
  for (const Json& kernel : on_gpu["kernels"]) {
    const std::string own = kernel["name"];
    const double ms = kernel["ms"].get<double>() / frames;
    const double bytes = counted["kernels"].value(own, Json::object()).value("bytes", 0.0);
    text += fmt::format("| `{}` | {} | {:.4f} | {:.3g} | {} |\n", own, kernel["calls"].get<int>() / frames, ms,
                        bytes / ms / 1e6, agreement_of(own, checked));
  }
  return text;
}

}  // namespace

std::string gpu_report(const std::vector<Comparison>& checked, const BackendOptions& cpu) {
  std::string text = fmt::format(
      "# Burin {} on a GPU\n\n- GPU: {}\n- {}\n- CPU: {}\n\n"
      "Times are for one frame. GB/s are the bytes that a kernel's threads ask for, as counted in its PTX, over its "
      "time;\n"
      "caches serve many of them.\n",
      BURIN_VERSION, open_cuda_device()->description(), cuda_versions(), open_device(cpu)->description());
  const Json scenes = parse_json(counts_file("kernel_counts.json"));
  for (const auto& [name, counted] : scenes.items()) text += scene_section(name, counted, checked, cpu);
  text +=
      "\n## Agreement with the CPU\n\n| Result | Difference | Tolerance | | Kernels first run for it "
      "|\n|---|--:|--:|---|---|\n";
  for (const Comparison& row : checked) {
    text += fmt::format("| {} | {:.1e} | {:.0e} | {} |", row.result, row.difference, row.tolerance,
                        row.agrees() ? "ok" : "DIFFERS");
    for (const std::string& kernel : row.kernels) text += " `" + kernel + "`";
    text += " |\n";
  }
  return text;
}

}  // namespace cli
}  // namespace burin
