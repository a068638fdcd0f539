// Finding parts in 256³ voxels, beside SciPy and scikit-image in the same run.
#include <benchmark/benchmark.h>

#include <burin/renderer.h>

#include <random>
#include <thread>

#include "bench/subjects.h"
#include "host/scene/scene_json.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

constexpr int cube_side = 256;
/// Two for each ball, and two for the air.
constexpr std::array<Vector, 6> seed_points{
    {{50, 128, 128}, {85, 150, 110}, {180, 100, 140}, {205, 135, 128}, {20, 20, 20}, {235, 235, 235}}};

/// Two touching balls in noise, and their seeds' labels.
struct NoisyBalls {
  NoisyBalls() {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp): every run has the same volume
    std::normal_distribution<double> noise(0, 15);
    for (int i = 0; i < cube_side * cube_side * cube_side; ++i) {
      const glm::dvec3 at = to_glm(Int3{i % cube_side, i / cube_side % cube_side, i / cube_side / cube_side});
      const bool inside = min(length(at - glm::dvec3{72, 128, 128}), length(at - glm::dvec3{184, 126, 130})) < 58;
      values += static_cast<char>(static_cast<int>(clamp((inside ? 150 : 50) + noise(random), 0.0, 255.0)));
      const auto* seed =
          std::ranges::find_if(seed_points, [&](const Vector& point) { return length(at - to_glm(point)) <= 3; });
      seeds += static_cast<char>(seed == seed_points.end() ? 0 : 1 + (seed - seed_points.begin()) / 2);
    }
  }
  std::string values, seeds;
};

/// The peer's seconds. It is stopped after `limit`, which is then a lower bound.
double peer_seconds(const char* operation, const TempDir& folder, double limit) {
  Process peer({source_dir() / "bench/scipy_segment.py", operation, folder / "values.raw", folder / "seeds.raw"});
  const auto wait = [] { std::this_thread::sleep_for(std::chrono::milliseconds(50)); };
  while (peer.running() && peer.output().out.empty()) wait();
  for (double waited = 0; peer.running(); waited += ms_of(wait) / 1000) {
    if (waited > limit) return limit;
  }
  const Outcome outcome = peer.wait();
  if (outcome.status != 0) throw Error("the peer failed: " + outcome.err);
  return std::stod(outcome.out.substr(outcome.out.find('\n')));
}

/// Each iteration lists the parts with a new renderer, so it includes their catalogue and mean values.
void find_parts(benchmark::State& state, const char* operation, const std::vector<Part>& parts) {
  static const NoisyBalls balls;
  const TempDir folder;
  folder.write("seeds.raw", balls.seeds);
  Scene scene{.volumes = {{.path = folder.write("values.raw", balls.values), .parts = parts}}};
  scene.volumes[0].read = {.spacing = {{1, 1, 1}}, .size = {{cube_side, cube_side, cube_side}}, .type = "uint8"};
  run({"/usr/bin/time", "-f", "%M", "-o", folder / "kB", program(), "parts",
       folder.write("s.json", scene_to_json(scene))});
  state.counters["bytes_per_voxel"] = std::stod(read_file(folder / "kB")) * 1024 / std::pow(cube_side, 3);

  scene.volumes[0].voxels =
      Volume({cube_side, cube_side, cube_side}, std::vector<std::uint8_t>(balls.values.begin(), balls.values.end()));
  double seconds = 1e9;
  while (state.KeepRunning()) {
    std::vector<PartInfo> found;
    seconds = min(seconds, ms_of([&] { found = Renderer().parts(scene); }) / 1000);
    state.counters["first_part_ml"] = found.at(0).volume / 1000;
  }
  try {
    state.counters["best_s"] = seconds;
    state.counters["peer_s"] = peer_seconds(operation, folder, 60);
    state.counters["times_peer"] = state.counters["peer_s"] / seconds;
  } catch (const Error& error) {
    state.SkipWithError(error.what());
  }
}

Part seeded_part(std::size_t index) {
  return {.name = std::to_string(index),
          .recipe = {.seeds = {{{seed_points.at(2 * index)}}, {{seed_points.at(2 * index + 1)}}}}};
}

void best_of_three(benchmark::internal::Benchmark* benchmark) {
  benchmark->Unit(benchmark::kMillisecond)->UseRealTime()->Iterations(3);
}

BENCHMARK_CAPTURE(find_parts, pieces, "pieces", {{.name = "a", .recipe = {.range = {{100, 255}}, .keep = Keep{true}}}})
    ->Apply(best_of_three);
BENCHMARK_CAPTURE(find_parts, open, "open", {{.name = "a", .recipe = {.range = {{100, 255}}, .open = 3}}})
    ->Apply(best_of_three);
BENCHMARK_CAPTURE(find_parts, walker, "walker", {seeded_part(0), seeded_part(1), seeded_part(2)})->Apply(best_of_three);

}  // namespace
}  // namespace burin::test
