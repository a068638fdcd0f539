// What a first picture adds to a scan's first frame, and what the finer line work adds to each frame.
#include <benchmark/benchmark.h>

#include "bench/subjects.h"
#include "host/render/render_state.h"
#include "tests/support/scans.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

Renderer quiet_renderer() {
  return Renderer({}, [](const std::string& /*line*/) {});
}

/// A head on a table, as a clinical CT has it: 512×512×36 voxels of 0.5×0.5×5 mm.
void first_frame(benchmark::State& state, bool smooth, bool clean) {
  static const Volume scan = sampled(
      [](const glm::dvec3& p) {
        const double radius = length(p / glm::dvec3{1, 1.2, 1});
        return -1000 + 1030 * filled(radius - 80) + 1200 * filled(abs(radius - 72) - 3) +
               1500 * filled(abs(p.y + 110) - 2);
      },
      {512, 512, 36}, {0.5, 0.5, 5});
  const auto ms_with = [](bool smoothed, bool cleaned) {
    const Scene scene{.volumes = {{.voxels = scan, .iso = 300, .smooth = smoothed, .clean = cleaned}}};
    return ms_of([&] { static_cast<void>(quiet_renderer().draw(scene)); });
  };
  std::vector<double> plain;
  std::vector<double> added;
  while (state.KeepRunning()) {
    plain.push_back(ms_with(false, false));
    added.push_back(ms_with(smooth, clean) - plain.back());
  }
  state.counters["added_ms"] = median(added);
  state.counters["times_plain"] = 1 + median(added) / median(plain);
}

void without_key(benchmark::State& state, void (*turn_off)(Scene&)) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  std::array renderers{quiet_renderer(), quiet_renderer()};
  Scene full = open_scene(source_dir() / "bench/scenes/ink.json");
  Picture picture;
  std::vector<double> added;
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    turn_camera(full);
    Scene plain = full;
    turn_off(plain);
    const double with = ms_of([&] { draw_into(renderers[0], full, picture); });
    const double without = ms_of([&] { draw_into(renderers[1], plain, picture); });
    added.push_back(with - without);
    ratios.push_back(with / without);
  }
  state.counters["added_ms"] = median(added);
  state.counters["times_plain"] = median(ratios);
}

void no_shadows(Scene& scene) { scene.hatch.shadows = 0; }
void no_relief(Scene& scene) { scene.hatch.relief = 0; }

BENCHMARK_CAPTURE(first_frame, clean, false, true)->Name("first_picture/clean")->Iterations(3)->UseRealTime();
BENCHMARK_CAPTURE(first_frame, slices, true, false)->Name("first_picture/slices")->Iterations(3)->UseRealTime();
BENCHMARK_CAPTURE(without_key, shadows, no_shadows)->Name("first_picture/shadows")->Iterations(15)->UseRealTime();
BENCHMARK_CAPTURE(without_key, relief, no_relief)->Name("first_picture/relief")->Iterations(15)->UseRealTime();

}  // namespace
}  // namespace burin::test
