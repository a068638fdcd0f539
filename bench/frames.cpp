// Whole frames, each as a ratio to VTK's CPU ray caster in the same run.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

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

/// One set of frames, drawn in turn with the others.
struct Timed {
  std::string name, scene_name, peer;
  bool moves_landmark = false;
  bool adaptive = true;
  double ms = 1e30;
};

double median_frame_ms(const Timed& timed) {
  Renderer renderer({}, [](const std::string& /*line*/) {});
  Scene scene = renderer.resolve(open_scene(scene_file(timed.scene_name)));
  scene.adaptive = timed.adaptive;
  Picture picture = renderer.draw(scene);
  std::vector<double> frame_ms(11);
  for (int frame = 0; frame < std::ssize(frame_ms); ++frame) {
    frame_ms[frame] = ms_of([&] {
      timed.moves_landmark ? move_landmark(scene, frame) : turn_camera(scene);
      draw_into(renderer, scene, picture);
    });
  }
  return median(frame_ms);
}

/// Each time is the best of three medians, since on a shared machine VTK alone varies by half.
void against_vtk(benchmark::State& state) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  std::vector<Timed> all{{"opaque", "opaque", "opaque"},
                         {"translucent", "translucent", "translucent"},
                         {"ink", "ink", "opaque"},
                         {"pencil", "pencil", "opaque"},
                         {"edited", "edited", "opaque"},
                         {"carved", "carved", "opaque"},
                         {"atlas", "atlas", "opaque"},
                         {"warped_landmark", "warped", "warped", true},
                         {"warped_camera", "warped", "opaque"},
                         {"opaque_every_ray", "opaque", "opaque", false, false},
                         {"translucent_every_ray", "translucent", "translucent", false, false},
                         {"ink_every_ray", "ink", "opaque", false, false},
                         {"pencil_every_ray", "pencil", "opaque", false, false},
                         {"warped_landmark_every_ray", "warped", "warped", true, false}};
  std::map<std::string, double> vtk_ms{{"opaque", 1e30}, {"translucent", 1e30}, {"warped", 1e30}};
  while (state.KeepRunning()) {
    for (auto& [scene, ms] : vtk_ms)
      ms = min(ms, Json::parse(run({"xvfb-run", "-a", vtk_tool(), scene_file(scene), "--frames", "5"}).out)
                       .at("frame_ms")
                       .get<double>());
    for (Timed& timed : all) timed.ms = min(timed.ms, median_frame_ms(timed));
  }
  state.SetLabel(open_device({})->description());
  for (const auto& [scene, ms] : vtk_ms) state.counters["vtk_" + scene + "_ms"] = ms;
  for (const Timed& timed : all) {
    state.counters[timed.name + "_ms"] = timed.ms;
    state.counters[timed.name + "_times_vtk"] = vtk_ms.at(timed.peer) / timed.ms;
  }
  for (const auto& [name, plain] :
       std::map<std::string, std::string>{{"edited", "opaque"}, {"carved", "opaque"}, {"atlas", "ink"}})
    state.counters[fmt::format("{}_over_{}", name, plain)] =
        state.counters[name + "_ms"] / state.counters[plain + "_ms"];
}

BENCHMARK(against_vtk)->Name("frame/against_vtk")->Iterations(3)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace burin::test
