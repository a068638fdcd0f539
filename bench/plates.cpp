// What lettering and cuts add to a frame.
#include <benchmark/benchmark.h>

#include "bench/subjects.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

/// The AAL atlas, with and without a change in turn. Each frame is a still, so its names are placed afresh.
/// Only exploded does it show over 60 parts.
void changed_frames(benchmark::State& state, void (*change)(Scene&), double explode) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  std::array<Renderer, 2> renderers{Renderer({}, [](const std::string& /*line*/) {}),
                                    Renderer({}, [](const std::string& /*line*/) {})};
  Scene plain = open_scene(source_dir() / "bench/scenes/atlas.json");
  plain.explode = explode;
  plain.camera->fov *= 1.35;
  Picture picture;
  std::vector<double> added;
  std::vector<double> ratios;
  for (bool warm = false; !warm || state.KeepRunning(); warm = true) {
    turn_camera(plain);
    Scene changed = plain;
    change(changed);
    const double without = ms_of([&] { draw_into(renderers[0], plain, picture); });
    const double with = ms_of([&] { draw_into(renderers[1], changed, picture); });
    if (warm) added.push_back(with - without);
    if (warm) ratios.push_back(with / without);
  }
  state.counters["added_ms"] = median(added);
  state.counters["times_plain"] = median(ratios);
  change(plain);
  state.counters["texts"] = static_cast<double>(renderers[1].strokes(plain).labels.size());
}

void name_all(Scene& scene) { scene.lettering = {.name_parts = true, .size = 7}; }
void cut_quarter(Scene& scene) { scene.cuts = {{CutType::wedge}}; }
void reveal_nuclei(Scene& scene) { scene.cuts = {{.type = CutType::window, .around = {"Putamen_R"}}}; }
void fade_context(Scene& scene) { scene.focus = {{"Frontal*"}, 0.3}; }

BENCHMARK_CAPTURE(changed_frames, names, name_all, 0.4)->Name("plates/names")->Iterations(15)->UseRealTime();
BENCHMARK_CAPTURE(changed_frames, wedge, cut_quarter, 0)->Name("plates/wedge")->Iterations(9)->UseRealTime();
BENCHMARK_CAPTURE(changed_frames, window, reveal_nuclei, 0)->Name("plates/window")->Iterations(9)->UseRealTime();
BENCHMARK_CAPTURE(changed_frames, focus, fade_context, 0)->Name("plates/focus")->Iterations(9)->UseRealTime();

}  // namespace
}  // namespace burin::test
