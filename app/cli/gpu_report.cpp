#include "app/cli/gpu_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "app/cli/bench.h"
#include "cuda/runtime/cuda_device.h"
#include "host/render/render_state.h"
#include "host/scene/scene_json.h"

namespace burin {

std::string_view counts_file(std::string_view name);

namespace cli {
namespace {

bool is_stand_in() { return Counters::installed() != nullptr; }

/// The result that comes nearest to its tolerance, of all for which the kernel ran.
std::string agreement_of(const std::string& kernel, const std::vector<Comparison>& checked) {
  const auto excess = [](const Comparison& row) { return row.agrees() ? row.difference / row.tolerance : 2; };
  const Comparison* worst = nullptr;
  for (const Comparison& row : checked) {
    if (row.all_kernels.contains(kernel) && (worst == nullptr || excess(row) > excess(*worst))) worst = &row;
  }
  if (worst == nullptr) return "";
  return fmt::format("{:.1e} in {}, {}", worst->difference, worst->result, worst->agrees() ? "ok" : "DIFFERS");
}

/// The first line of a system file that starts so, after its colon.
std::string system_fact(const char* file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(key)) return line.substr(min(line.find(':') + 2, line.size()));
  }
  return "unknown";
}

std::string scene_section(const std::string& name, const Json& counted, const std::vector<Comparison>& checked,
                          const BackendOptions& cpu) {
  const Scene scene = scene_from_json(counted["scene"].dump());
  const int frames = is_stand_in() ? 1 : 20;  // Executed PTX is slow, and has no noise.
  const auto time_on = [&](const BackendOptions& options) {
    Renderer renderer(options, [](const std::string& /*line*/) {});
    return run_benchmark(renderer, renderer.resolve(scene), frames, false).report;
  };
  const Json on_gpu = time_on({Backend::cuda});
  std::string text = fmt::format(
      "\n## {}\n\nA frame of {}×{} takes {:.3f} ms on {}, and {:.1f} ms on the CPU.\n\n"
      "| Kernel | Launches | ms | GB/s | Worst result that it ran for |\n|---|--:|--:|--:|---|\n",
      name, scene.size[0], scene.size[1], on_gpu["frame_ms"].get<double>(), is_stand_in() ? "the stand-in" : "the GPU",
      time_on(cpu)["frame_ms"].get<double>());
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

std::string gpu_report_heading(const std::string& gpu, const BackendOptions& cpu) {
  return fmt::format("# Burin {} on {}\n\n- GPU: {}\n- {}\n- Driver: {}\n- CPU: {}, {}\n\n", BURIN_VERSION,
                     is_stand_in() ? "the stand-in, whose times say nothing of a GPU" : "a GPU", gpu, cuda_versions(),
                     system_fact("/proc/driver/nvidia/version", "NVRM version"),
                     system_fact("/proc/cpuinfo", "model name"), open_device(cpu)->description());
}

std::string gpu_report_results(const std::vector<Comparison>& checked, const BackendOptions& cpu) {
  std::string text = fmt::format(
      "**{} of {} results agree with the CPU.**\n\n"
      "Times are for one frame. GB/s are the bytes that a kernel's threads ask for, as counted in its PTX, over its "
      "time;\n"
      "caches serve many of them.\n",
      std::ranges::count_if(checked, &Comparison::agrees), checked.size());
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
