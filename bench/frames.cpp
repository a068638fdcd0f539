// Whole frames, each as a ratio to VTK's CPU ray caster in the same run.
#include <benchmark/benchmark.h>

#include <map>

#include "bench/subjects.h"
#include "host/base/json.h"
#include "host/render/engine.h"
#include "host/render/profile.h"
#include "host/scene/vary.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

fs::path vtk_tool() { return shared_dir() / "tools/vtk-baseline"; }

double vtk_frame_ms(const std::string& scene) {
  static std::map<std::string, double> measured;
  if (!measured.contains(scene)) {
    const TempDir folder;
    const Outcome vtk = run({"xvfb-run", "-a", vtk_tool(), shared_scene(scene, folder), "--frames", "5"});
    measured[scene] = Json::parse(vtk.out).at("frame_ms");
  }
  return measured[scene];
}

void frame(benchmark::State& state, const char* name, const char* vtk_scene) {
  if (!fs::exists(vtk_tool()) || !fs::exists(ch2())) return state.SkipWithError("it needs ../shared and mricron-data");
  const TempDir folder;
  Engine engine({}, {});
  Scene scene = engine.resolve(open_scene(shared_scene(name, folder)));
  Picture picture = engine.draw(scene);
  std::vector<double> frame_ms;
  while (state.KeepRunning()) {
    frame_ms.push_back(ms_of([&] {
      std::string_view(vtk_scene) == "warped" ? move_landmark(scene, static_cast<int>(frame_ms.size()))
                                              : turn_camera(scene);
      engine.draw(scene, picture);
    }));
  }
  state.SetLabel(engine.device().description());
  state.counters["median_ms"] = median(frame_ms);
  state.counters["vtk_ms"] = vtk_frame_ms(vtk_scene);
  state.counters["times_vtk"] = vtk_frame_ms(vtk_scene) / median(frame_ms);
}

/// The same camera with and without the warp, in turn.
void cost_of_a_warp(benchmark::State& state) {
  if (!fs::exists(vtk_tool()) || !fs::exists(ch2())) return state.SkipWithError("it needs ../shared and mricron-data");
  const TempDir folder;
  std::array<Engine, 2> engines{Engine({}, {}), Engine({}, {})};
  std::array scenes{open_scene(shared_scene("opaque", folder)), open_scene(shared_scene("warped", folder))};
  Picture picture;
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    const auto frame_ms = [&](int i) {
      turn_camera(scenes.at(i));
      return ms_of([&] { engines.at(i).draw(scenes.at(i), picture); });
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
