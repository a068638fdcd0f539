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

void print_table(const std::vector<KernelTotal>& kernels, int frames) {
  double all = 0;
  for (const KernelTotal& kernel : kernels) all += kernel.ms;
  fmt::print("{:<20}{:>12}{:>10}{:>8}{:>12}\n", "kernel", "calls/frame", "ms/frame", "share", "Mitems/s");
  for (const KernelTotal& kernel : kernels) {
    const std::string rate =
        kernel.items > 0 ? fmt::format("{:.1f}", static_cast<double>(kernel.items) / kernel.ms / 1e3) : "-";
    fmt::print("{:<20}{:>12.3g}{:>10.3f}{:>7.1f}%{:>12}\n", kernel.name, static_cast<double>(kernel.calls) / frames,
               kernel.ms / frames, 100 * kernel.ms / all, rate);
  }
}

}  // namespace

void bench(const SceneFlags& flags, const BenchFlags& what, bool as_json, const BackendOptions& backend) {
  if (!what.trace_file.empty()) Outputs::check(what.trace_file);
  const Scene asked = flags.scene();
  Renderer renderer = make_renderer(backend);
  Scene scene = renderer.resolve(asked);
  Picture picture;
  draw_into(renderer, scene, picture);

  device_of(renderer).set_profiling(true);
  std::vector<double> frame_ms;
  for (int frame = 0; frame < what.frames; ++frame) {
    const auto start = std::chrono::steady_clock::now();
    what.vary == "deform" ? move_landmark(scene, frame) : turn_camera(scene);
    draw_into(renderer, scene, picture);
    frame_ms.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  const std::vector<LaunchTime> launches = device_of(renderer).take_launch_times();
  if (!what.trace_file.empty()) write_file(what.trace_file, chrome_trace(launches));

  const char* name = device_of(renderer).backend() == Backend::cuda ? "cuda" : "cpu";
  if (!as_json) {
    fmt::print("{} ({}): {:.2f} ms a frame, the median of {} at {}x{}\n\n", name, device_of(renderer).description(),
               median(frame_ms), what.frames, scene.size[0], scene.size[1]);
    return print_table(sum_by_kernel(launches), what.frames);
  }
  Json kernels = Json::array();
  for (const KernelTotal& kernel : sum_by_kernel(launches)) {
    kernels.push_back({{"name", kernel.name}, {"calls", kernel.calls}, {"ms", kernel.ms}, {"items", kernel.items}});
  }
  fmt::print("{}", pretty_json({{"backend", name},
                                {"device", device_of(renderer).description()},
                                {"frames", what.frames},
                                {"frame_ms", median(frame_ms)},
                                {"kernels", kernels}}));
}

}  // namespace burin::cli
