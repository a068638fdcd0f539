// Frames and first pictures of segmentations.
#include <benchmark/benchmark.h>

#include "bench/subjects.h"
#include "bench/whole_command.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

/// The 116 parts of the AAL atlas against one surface, in turn. If `hides`, a part is hidden or shown in each frame.
void atlas_frames(benchmark::State& state, bool hides) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  std::array<Renderer, 2> renderers;
  std::array scenes{open_scene(source_dir() / "bench/scenes/ink.json"),
                    open_scene(source_dir() / "bench/scenes/atlas.json")};
  Picture picture;
  const auto frame_ms = [&](int i) { return ms_of([&] { draw_into(renderers.at(i), scenes.at(i), picture); }); };
  frame_ms(0);
  state.counters["first_ms"] = frame_ms(1);
  std::vector<double> ratios;
  std::vector<double> times;
  for (int frame = 0; state.KeepRunning(); ++frame) {
    turn_camera(scenes[0]);
    if (hides) scenes[1].volumes[0].parts = {{.match = {"Frontal_Mid_R"}, .visible = frame % 2 == 1}};
    if (!hides) turn_camera(scenes[1]);
    times.push_back(frame_ms(1));
    ratios.push_back(times.back() / frame_ms(0));
  }
  state.counters["median_ms"] = median(times);
  state.counters["times_ink"] = median(ratios);
}

void brain_atlas(benchmark::State& state) { time_command(state, shared_dir() / "data/parts/brain_atlas.nrrd"); }

/// A body of 512 × 512 × 600 voxels, all of it shared out among 100 lumpy parts.
void hundred_parts(benchmark::State& state) {
  const TempDir folder;
  std::string file = "NRRD0004\ntype: uint8\ndimension: 3\nsizes: 512 512 600\nspacings: 0.8 0.8 1\nencoding: raw\n\n";
  for (int row = 0; row < 512 * 600; ++row) {
    const int y = row % 512;
    const int z = row / 512;
    const double wave = 14 * std::sin(y / 31.0) + 11 * std::cos(z / 27.0);
    for (int x = 0; x < 512; ++x) {
      const int part = clamp(static_cast<int>((x + wave - 30) / 90), 0, 4) + 5 * clamp((y + z / 15 - 100) / 88, 0, 3) +
                       20 * clamp((z + x / 12 - 20) / 120, 0, 4);
      file += static_cast<char>(square((x - 256) / 240.0) + square((y - 256) / 190.0) < 1 ? 1 + part : 0);
    }
  }
  time_command(state, folder.write("body.nrrd", file));
}

BENCHMARK_CAPTURE(atlas_frames, turning, false)->Name("parts/atlas_turning")->Iterations(21)->UseRealTime();
BENCHMARK_CAPTURE(atlas_frames, hiding, true)->Name("parts/atlas_hiding")->Iterations(21)->UseRealTime();
BENCHMARK(brain_atlas)->Name("parts/brain_atlas")->Iterations(1)->Unit(benchmark::kSecond)->UseRealTime();
BENCHMARK(hundred_parts)->Name("parts/hundred_parts")->Iterations(1)->Unit(benchmark::kSecond)->UseRealTime();

}  // namespace
}  // namespace burin::test
