// Snapping, brushes and surface particles, with tables 1 and 2 of "Direct Volume Editing".
#include <benchmark/benchmark.h>

#include "bench/subjects.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"
#include "host/surface/particle_grid.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

/// The same frames with and without the depth image, in turn.
void writing_depth(benchmark::State& state) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  Renderer renderer;
  Scene scene = renderer.resolve({.volumes = {{.path = ch2()}}, .style = Style::volume});
  Picture picture = renderer.draw(scene);
  std::vector<double> ratios;
  for (int frame = 0; state.KeepRunning(); ++frame) {
    turn_camera(scene);
    std::array<double, 2> ms{};
    for (const int with : {frame % 2, 1 - frame % 2}) {
      RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& /*resolved*/) {
        pipeline.volume_pass().keeps_depth = with == 1;
      });
      ms.at(with) = ms_of([&] { draw_into(renderer, scene, picture); });
    }
    ratios.push_back(ms[1] / ms[0]);
  }
  state.counters["percent_added"] = 100 * (median(ratios) - 1);
}

/// A dab 64 voxels wide, with the block ranges, the skipping map and the blurred copy, in two volumes in turn.
void dab_64(benchmark::State& state, EditType type) {
  struct Subject {
    explicit Subject(int voxels) : side(voxels), scene(ball_scene(voxels)) {}
    int side;
    Scene scene;
    Renderer renderer;
    SkipMap skip{device_of(renderer)};
    std::vector<double> ms;
  };
  std::array<Subject, 2> subjects{Subject(128), Subject(512)};
  for (int round = 0; state.KeepRunning(); ++round) {
    for (Subject& own : subjects) {
      own.scene.camera = Camera{};
      own.scene.volumes[0].edits.push_back({.type = type,
                                            .path = {{own.side / 2.0 + round % 5, own.side - 34.0, own.side / 2.0}},
                                            .radius = 32,
                                            .hardness = type == EditType::erase ? 1 : 0.5,
                                            .strength = type == EditType::erase ? 1 : 0.2});
      own.ms.push_back(ms_of([&] {
        DeviceVolume& volume = device_volume(own.renderer, own.scene, 0);
        static_cast<void>(own.skip.update(volume, values_from(100)));
        static_cast<void>(volume.coarse());
        device_of(own.renderer).synchronize();
      }));
    }
  }
  state.counters["ms_128"] = median(subjects[0].ms);
  state.counters["ms_512"] = median(subjects[1].ms);
  state.counters["ratio"] = median(subjects[1].ms) / median(subjects[0].ms);
}

void editing_table_1(benchmark::State& state) {
  Renderer renderer;
  const Scene scene = ball_scene(128);
  const EditedGrid& scan = device_volume(renderer, scene, 0).edits().scan_grid();
  const int last = 10 + static_cast<int>(state.range(1)) - 1;
  while (state.KeepRunning()) {
    const EditedGrid selection(scan, {{10, 10, 10}, {last, last, last}}, static_cast<int>(state.range(0)));
    device_of(renderer).synchronize();
  }
}

void editing_table_2(benchmark::State& state) {
  Renderer renderer;
  const Isosurface surface = isosurface_of(renderer, ball_scene(192));
  const SurfaceParticle centre = particle_at(device_of(renderer), surface, {96, 162, 96}, {}, 4);
  const int half = static_cast<int>(state.range(0)) / 2;
  while (state.KeepRunning())
    benchmark::DoNotOptimize(span_grid(device_of(renderer), surface, centre, {{half, half}, {0.9F, 0.9F}},
                                       static_cast<int>(state.range(1))));
}

void particle_steps(benchmark::State& state) {
  Renderer renderer;
  const Scene scene = ball_scene(192);
  std::vector<Particle> particles(4096);
  for (int i = 0; i < 4096; ++i) particles[i].position = on_ball(i);
  const ParticleOptions options{.steering = static_cast<Steering>(state.range(0))};
  static_cast<void>(renderer.resolve(scene));
  while (state.KeepRunning()) benchmark::DoNotOptimize(renderer.trace_particles(scene, particles, options));
  state.SetItemsProcessed(state.iterations() * std::ssize(particles) * options.steps);
}

BENCHMARK(writing_depth)->Iterations(60)->UseRealTime();
BENCHMARK_CAPTURE(dab_64, paint, EditType::paint)->Iterations(21)->UseRealTime();
BENCHMARK_CAPTURE(dab_64, erase, EditType::erase)->Iterations(21)->UseRealTime();
BENCHMARK_CAPTURE(dab_64, remove, EditType::remove)->Iterations(21)->UseRealTime();
BENCHMARK_CAPTURE(dab_64, smooth, EditType::smooth)->Iterations(21)->UseRealTime();
BENCHMARK(editing_table_1)
    ->ArgNames({"scale", "side"})
    ->ArgsProduct({{2, 4, 8}, {3, 11, 19, 32, 64}})
    ->Iterations(3)
    ->UseRealTime();
BENCHMARK(editing_table_2)
    ->ArgNames({"side", "relaxations"})
    ->ArgsProduct({{11, 21, 41, 81}, {0, 40}})
    ->Iterations(5)
    ->UseRealTime();
BENCHMARK(particle_steps)->ArgName("steering")->Arg(0)->Arg(1)->Iterations(3)->UseRealTime();

}  // namespace
}  // namespace burin::test
