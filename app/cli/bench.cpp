#include "app/cli/bench.h"

#include <fmt/core.h>

#include <chrono>

#include "app/cli/commands.h"
#include "host/base/files.h"
#include "host/base/json.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"

namespace burin::cli {
namespace {

/// The Trace Event Format, which Perfetto and chrome://tracing read. Its times are in microseconds.
std::string chrome_trace(const std::vector<LaunchTime>& launches) {
  Json events = Json::array();
  for (const LaunchTime& launch : launches) {
    events.push_back({{"name", launch.name},
                      {"ph", "X"},
                      {"ts", 1e3 * launch.start_ms},
                      {"dur", 1e3 * launch.ms},
                      {"pid", 1},
                      {"tid", 1},
                      {"args", {{"items", launch.items}}}});
  }
  return Json{{"traceEvents", events}}.dump();
}

void print_table(const std::vector<KernelTime>& kernels, int frames) {
  double all = 0;
  for (const KernelTime& kernel : kernels) all += kernel.ms;
  fmt::print("{:<20}{:>12}{:>10}{:>8}{:>12}\n", "kernel", "calls/frame", "ms/frame", "share", "Mitems/s");
  for (const KernelTime& kernel : kernels) {
    const std::string rate =
        kernel.items > 0 ? fmt::format("{:.1f}", static_cast<double>(kernel.items) / kernel.ms / 1e3) : "-";
    fmt::print("{:<20}{:>12.3g}{:>10.3f}{:>7.1f}%{:>12}\n", kernel.name, static_cast<double>(kernel.calls) / frames,
               kernel.ms / frames, 100 * kernel.ms / all, rate);
  }
}

}  // namespace

Benchmark run_benchmark(Renderer& renderer, Scene resolved, int frames, bool moves_landmark) {
  Picture picture;
  draw_into(renderer, resolved, picture);
  int drawn = 0;
  const auto draw_all = [&] {
    std::vector<double> frame_ms;
    for (int frame = 0; frame < frames; ++frame) {
      const auto start = std::chrono::steady_clock::now();
      moves_landmark ? move_landmark(resolved, drawn++) : turn_camera(resolved);
      draw_into(renderer, resolved, picture);
      frame_ms.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    return median(frame_ms);
  };

  // Timers would slow a GPU's frames, so there as many more are drawn for the kernels' times.
  const bool on_gpu = renderer.backend() == Backend::cuda;
  const Counters* counters = on_gpu ? Counters::installed() : nullptr;
  const std::int64_t submitted = counters != nullptr ? counters->submissions() : 0;
  device_of(renderer).set_profiling(!on_gpu);
  const double frame_ms = draw_all();
  Benchmark result{{{"backend", renderer.backend() == Backend::cuda ? "cuda" : "cpu"},
                    {"device", device_of(renderer).description()},
                    {"frames", frames},
                    {"frame_ms", frame_ms}},
                   {}};
  if (counters != nullptr) result.report["submissions"] = counters->submissions() - submitted;
  if (on_gpu) {
    device_of(renderer).set_profiling(true);
    draw_all();
  }
  if (on_gpu && renderer.backend() != Backend::cuda) return run_benchmark(renderer, resolved, frames, moves_landmark);
  result.launches = device_of(renderer).take_launch_times();
  device_of(renderer).set_profiling(false);
  result.report["kernels"] = Json::array();
  for (const KernelTime& kernel : sum_by_kernel(result.launches)) {
    Json own{{"name", kernel.name}, {"calls", kernel.calls}, {"ms", kernel.ms}, {"items", kernel.items}};
    if (counters != nullptr) own.update(counters->of(kernel.name, result.launches));
    result.report["kernels"].push_back(own);
  }
  return result;
}

void bench(const SceneFlags& flags, const BenchFlags& what, bool as_json, const BackendOptions& backend) {
  if (!what.trace_file.empty()) Outputs::check(what.trace_file);
  const Scene asked = flags.scene();
  Renderer renderer = make_renderer(backend);
  const Scene scene = renderer.resolve(asked);
  const auto [report, launches] = run_benchmark(renderer, scene, what.frames, what.vary == "deform");
  if (!what.trace_file.empty()) write_file(what.trace_file, chrome_trace(launches));
  if (as_json) return fmt::print("{}", pretty_json(report));
  fmt::print("{} ({}): {:.2f} ms a frame, the median of {} at {}x{}\n\n", report["backend"].get<std::string>(),
             report["device"].get<std::string>(), report["frame_ms"].get<double>(), what.frames, scene.size[0],
             scene.size[1]);
  print_table(sum_by_kernel(launches), what.frames);
}

}  // namespace burin::cli
