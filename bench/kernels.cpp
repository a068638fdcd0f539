// Each kernel on each back end, timed within the work that uses it.
#include <benchmark/benchmark.h>

#include <set>

#include "bench/subjects.h"
#include "host/diagnostics/profile.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"

namespace burin::test {
namespace {

using Work = std::function<void(Renderer&, const Scene&)>;

Work draw_in(Style style) {
  return [style](Renderer& renderer, Scene scene) {
    scene.style = style;
    scene.hatch = {};
    scene.contour = {};
    scene.pen = {.wash = style == Style::pencil ? 0.5 : 0};
    static_cast<void>(renderer.draw(scene, style == Style::pencil ? Shot::next : Shot::still));
  };
}

std::vector<Work> all_work() {
  return {draw_in(Style::ink),
          draw_in(Style::pencil),
          draw_in(Style::stipple),
          draw_in(Style::volume),
          draw_in(Style::mip),
          draw_in(Style::curvature),
          [](Renderer& renderer, Scene scene) {
            scene.style = Style::volume;
            scene.volumes.push_back(scene.volumes[0]);
            scene.volumes[0].deform = {
                {.pairs = {{{}, scene.camera->eye}, {{9, 0, 0}, {9, 0, 0}}}, .grid = 32, .keyframes = {{0, 0.002}}}};
            scene.slice = Slice{{}, {0, 1, 0}};
            static_cast<void>(renderer.draw(scene));
            static_cast<void>(renderer.slice(scene, *scene.slice, scene.size[0]));
          },
          [](Renderer& renderer, Scene scene) {
            const DepthImage seen = renderer.depth(scene);
            int x = 0;
            while (!seen.at(x, scene.size[1] / 2)) ++x;
            const Vector at = seen.at(x, scene.size[1] / 2).value().position;
            static_cast<void>(renderer.trace_particles(scene, std::vector<Particle>(256, {at}), {}));
            add_sample_edits(scene.volumes[0], to_glm(at), 8);
            scene.volumes[0].labels = {{.text = "Knot", .at = at}};
            static_cast<void>(renderer.draw(scene));
            scene.volumes[0].edits.push_back({.path = {at}, .radius = 2});
            static_cast<void>(renderer.depth(scene));
            scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {1, 0, 0}}};
            static_cast<void>(renderer.draw(scene));
            static_cast<void>(renderer.measure(scene, {at, {at[0], at[1], at[2] + 3}}, PathKind::surface, 0));
          },
          [](Renderer& renderer, Scene scene) {
            static const Segmentation labels = sample_segmentation({}, 40);
            scene.volumes[0].segmentation = labels;
            draw_in(Style::ink)(renderer, scene);
            draw_in(Style::volume)(renderer, scene);
            scene.volumes[0].segmentation->as = SegmentationMode::regions;
            scene.coloring = Coloring::lines;
            draw_in(Style::ink)(renderer, scene);
          },
          [](Renderer& renderer, Scene scene) {
            add_sample_plate(scene, {}, 40);
            draw_in(Style::ink)(renderer, scene);
          },
          [](Renderer& renderer, Scene scene) {
            // With the air, the domain is so large that the random walker goes coarse to fine.
            scene.volumes = {ball_scene(160).volumes[0]};
            add_sample_recipes(scene.volumes[0], {60, 80, 80}, {100, 80, 80}, 3);
            scene.volumes[0].parts.push_back({.name = "air", .recipe = {.seeds = {{{{9, 9, 9}}}}}});
            static_cast<void>(renderer.resolve(scene));
            static_cast<void>(renderer.parts(scene));
          },
          [](Renderer& renderer, const Scene& scene) {
            renderer.replace_stages(sample_stages());
            static_cast<void>(renderer.strokes(scene));
          },
          [](Renderer& renderer, const Scene& scene) {
            static_cast<void>(renderer.probe_pixel(scene, scene.size[0] / 4.0, scene.size[1] / 4.0));
          }};
}

/// A kernel's totals in the second of two frames, or in the first if it runs only once for a volume.
std::vector<KernelTime> measure(Backend backend, const Work& work, int side) {
  static const Volume volume = load_volume("phantom:showpiece");
  Renderer renderer({backend});
  device_of(renderer).set_profiling(true);
  Scene scene = renderer.resolve({.volumes = {{.voxels = volume}}, .size = {side, side}});
  work(renderer, scene);
  const std::vector<KernelTime> first = sum_by_kernel(device_of(renderer).take_launch_times());
  scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 1);
  work(renderer, scene);
  std::vector<KernelTime> totals = sum_by_kernel(device_of(renderer).take_launch_times());
  totals.insert(totals.end(), first.begin(), first.end());
  return totals;
}

void time_kernel(benchmark::State& state, Backend backend, const Work& work, const std::string& name) {
  std::int64_t items = 0;
  try {
    while (state.KeepRunning()) {
      const std::vector<KernelTime> totals = measure(backend, work, 1024);
      const KernelTime& total = *std::ranges::find(totals, name, &KernelTime::name);
      state.SetIterationTime(total.ms / 1e3);
      state.counters["calls"] = total.calls;
      items += total.items;
    }
  } catch (const Error& error) {
    return state.SkipWithError(error.what());
  }
  state.SetItemsProcessed(items);
}

// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks): the library keeps what it registers
void register_kernels() {
  std::set<std::string> seen;
  for (const Work& work : all_work()) {
    for (const KernelTime& kernel : measure(Backend::cpu, work, 64)) {
      if (!seen.insert(kernel.name).second) continue;
      for (const auto& [backend, prefix] : {std::pair(Backend::cpu, "kernel/cpu/"), {Backend::cuda, "kernel/cuda/"}}) {
        benchmark::RegisterBenchmark((prefix + kernel.name).c_str(), time_kernel, backend, work, kernel.name)
            ->UseManualTime()
            ->Iterations(3)
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
}

}  // namespace
}  // namespace burin::test

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  burin::test::register_kernels();
  benchmark::RunSpecifiedBenchmarks();
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)
