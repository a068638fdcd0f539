// How time and memory grow when one side of the job grows tenfold.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include "bench/subjects.h"
#include "host/diagnostics/vary.h"
#include "host/render/render_state.h"

namespace burin::test {
namespace {

double heap_mib() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / (1 << 20);
}

/// Times a first frame and the next, in ink, for a scene made with a factor of 1 and of 10.
void tenfold(benchmark::State& state, Scene (*make)(int factor)) {
  while (state.KeepRunning()) {
    for (const int factor : {1, 10}) {
      const double before = heap_mib();
      Scene scene = make(factor);
      scene.style = Style::ink;
      Renderer renderer;
      const std::string suffix = "_x" + std::to_string(factor);
      state.counters["first_ms" + suffix] =
          ms_of([&] { static_cast<void>(renderer.draw(scene = renderer.resolve(scene))); });
      scene.volumes[0].deform.empty() ? turn_camera(scene) : move_landmark(scene, 0);
      state.counters["next_ms" + suffix] = ms_of([&] { static_cast<void>(renderer.draw(scene)); });
      state.counters["mib" + suffix] = heap_mib() - before;
    }
  }
}

Scene more_voxels(int factor) { return ball_scene(static_cast<int>(200 * std::cbrt(factor))); }

Scene more_pixels(int factor) {
  Scene scene = ball_scene(192);
  scene.size.fill(static_cast<int>(700 * std::sqrt(factor)));
  return scene;
}

Scene more_edits(int factor) {
  Scene scene = ball_scene(192);
  for (int i = 0; i < 300 * factor; ++i)
    scene.volumes[0].edits.push_back({.type = static_cast<EditType>(i % 3 * 2), .path = {on_ball(i)}, .radius = 3});
  return scene;
}

Scene more_landmarks(int factor) {
  Scene scene = ball_scene(192);
  Warp& warp = scene.volumes[0].deform.emplace_back();
  for (int i = 0; i < 20 * factor; ++i)
    warp.pairs.push_back(
        {on_ball(i), to_vector(to_glm(on_ball(i)) + glm::dvec3{3 * std::sin(on_ball(i)[2] / 20), 0, 0})});
  return scene;
}

/// The ball, shared out among the nearest of some points on its surface.
Scene more_parts(int factor) {
  constexpr int side = 192;
  std::vector<glm::dvec3> centres(std::size_t{20} * factor);
  for (int i = 0; i < std::ssize(centres); ++i) centres[i] = to_glm(on_ball(i));
  std::vector<std::uint8_t> labels(std::size_t{side} * side * side);
  for (int i = 0; i < std::ssize(labels); ++i) {
    const glm::dvec3 at = to_glm(cell_at({side, side, side}, i));
    if (distance(at, glm::dvec3(side / 2.0)) > 66) continue;
    const auto nearest = std::ranges::min_element(centres, {}, [&](const glm::dvec3& to) { return distance(at, to); });
    labels[i] = static_cast<std::uint8_t>(1 + nearest - centres.begin());
  }
  return {.volumes = {{.voxels = Volume({side, side, side}, labels), .segmentation = Segmentation{}}}};
}

BENCHMARK_CAPTURE(tenfold, voxels, more_voxels)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, pixels, more_pixels)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, edits, more_edits)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, landmarks, more_landmarks)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, parts, more_parts)->Iterations(1);

}  // namespace
}  // namespace burin::test
