// Tables 1 to 3 of the deformation paper, on the Colin 27 head at 512² pixels.
#include <benchmark/benchmark.h>

#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

Warp hierarchical(int grid) {
  Warp warp{.type = WarpType::bspline, .grid = grid};
  for (int i = 0; i < 12; ++i) {
    const glm::dvec3 at{60 * std::cos(2.4 * i), 70 * std::sin(2.4 * i) - 17, 10.0 * i - 45};
    warp.pairs.push_back(
        {to_vector(at), to_vector(at + glm::dvec3{std::sin(i), std::cos(3 * i), std::sin(5 * i)} * 4.0)});
  }
  return warp;
}

void time_frames(benchmark::State& state, const Warp& warp, double step, bool shading, bool moving) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  static const Volume head = load_volume(ch2());
  Renderer renderer;
  Scene scene = renderer.resolve({.volumes = {{.voxels = head, .deform = {warp}}},
                                  .size = {512, 512},
                                  .style = Style::volume,
                                  .step = step,
                                  .shading = shading});
  Picture picture = renderer.draw(scene);
  for (int frame = 0; state.KeepRunning(); ++frame) {
    moving ? move_landmark(scene, frame) : turn_camera(scene);
    draw_into(renderer, scene, picture);
  }
  state.counters["fps"] = benchmark::Counter(static_cast<double>(state.iterations()), benchmark::Counter::kIsRate);
}

void table_1(benchmark::State& state, const Warp& warp) { time_frames(state, warp, 1, state.range(0) != 0, false); }

/// A grid of 0 stands for a warp that is evaluated in the kernel.
void by_grid(benchmark::State& state, bool moving) {
  const int grid = static_cast<int>(state.range(0));
  time_frames(state, grid == 0 ? Warp{.type = WarpType::sine} : hierarchical(grid), static_cast<double>(state.range(1)),
              true, moving);
}

void table_2(benchmark::State& state) { by_grid(state, false); }
void table_3(benchmark::State& state) { by_grid(state, true); }

/// A pin that moves in each frame, to set beside table 3.
void moving_pin(benchmark::State& state) {
  time_frames(state, {.type = WarpType::pins, .radius = 50, .pairs = {{{0, 80, 20}, {0, 110, 30}}}}, 1, true, true);
}

void shaded_or_not(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("shaded")->Arg(0)->Arg(1)->UseRealTime()->Iterations(15);
}

BENCHMARK_CAPTURE(table_1, shift, Warp{.type = WarpType::shift, .offset = {5, 0, 0}})->Apply(shaded_or_not);
BENCHMARK_CAPTURE(table_1, sine, Warp{.type = WarpType::sine})->Apply(shaded_or_not);
BENCHMARK_CAPTURE(table_1, grid, hierarchical(16))->Apply(shaded_or_not);
BENCHMARK(table_2)->ArgNames({"grid", "step"})->ArgsProduct({{16, 32, 64, 0}, {2, 1}})->UseRealTime()->Iterations(15);
BENCHMARK(table_3)->ArgNames({"grid", "step"})->ArgsProduct({{8, 16, 32}, {2, 1}})->UseRealTime()->Iterations(15);
BENCHMARK(moving_pin)->UseRealTime()->Iterations(15);

}  // namespace
}  // namespace burin::test
