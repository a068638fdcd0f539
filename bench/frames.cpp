// Whole frames, each as a ratio to VTK's CPU ray caster in the same run.
#include <benchmark/benchmark.h>

#include <map>

#include "bench/subjects.h"
#include "host/base/json.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

fs::path vtk_tool() { return source_dir() / "bench/vtk_frame.py"; }
fs::path scene_file(const std::string& name) { return source_dir() / "bench/scenes" / (name + ".json"); }

double vtk_frame_ms(const std::string& scene) {
  static std::map<std::string, double> measured;
  if (!measured.contains(scene)) {
    const Outcome vtk = run({"xvfb-run", "-a", vtk_tool(), scene_file(scene), "--frames", "5"});
    measured[scene] = Json::parse(vtk.out).at("frame_ms");
  }
  return measured[scene];
}

void frame(benchmark::State& state, const char* name, const char* vtk_scene) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  Renderer renderer;
  Scene scene = renderer.resolve(open_scene(scene_file(name)));
  Picture picture = renderer.draw(scene);
  std::vector<double> frame_ms;
  while (state.KeepRunning()) {
    frame_ms.push_back(ms_of([&] {
      std::string_view(vtk_scene) == "warped" ? move_landmark(scene, static_cast<int>(frame_ms.size()))
                                              : turn_camera(scene);
      draw_into(renderer, scene, picture);
    }));
  }
  state.SetLabel(device_of(renderer).description());
  state.counters["median_ms"] = median(frame_ms);
  state.counters["vtk_ms"] = vtk_frame_ms(vtk_scene);
  state.counters["times_vtk"] = vtk_frame_ms(vtk_scene) / median(frame_ms);
}

/// The same camera with and without the warp, in turn.
void cost_of_a_warp(benchmark::State& state) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  std::array<Renderer, 2> renderers;
  std::array scenes{open_scene(scene_file("opaque")), open_scene(scene_file("warped"))};
  Picture picture;
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    const auto frame_ms = [&](int i) {
      turn_camera(scenes.at(i));
      return ms_of([&] { draw_into(renderers.at(i), scenes.at(i), picture); });
    };
    const double plain = frame_ms(0);
    ratios.push_back(frame_ms(1) / plain);
  }
  state.counters["ratio"] = median(ratios);
}

void whole_frames(benchmark::internal::Benchmark* benchmark) {
  benchmark->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(11);
}

BENCHMARK_CAPTURE(frame, opaque, "opaque", "opaque")->Apply(whole_frames);
BENCHMARK_CAPTURE(frame, translucent, "translucent", "translucent")->Apply(whole_frames);
BENCHMARK_CAPTURE(frame, ink, "ink", "opaque")->Apply(whole_frames);
BENCHMARK_CAPTURE(frame, pencil, "pencil", "opaque")->Apply(whole_frames);
BENCHMARK_CAPTURE(frame, warped_landmark_moves, "warped", "warped")->Apply(whole_frames);
BENCHMARK_CAPTURE(frame, warped_camera_turns, "warped", "opaque")->Apply(whole_frames);
BENCHMARK(cost_of_a_warp)->Name("frame/cost_of_a_warp")->Iterations(31)->UseRealTime();

}  // namespace
}  // namespace burin::test
