// The whole command on a large CT and for a large print: its seconds and its peak memory.
#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdint>
#include <fstream>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bench/whole_command.h"
#include "host/output/volume_file.h"
#include "tests/support/scans.h"

namespace burin::test {
namespace {

/// A noisy trunk in Hounsfield units, with a spine, ribs, and specks for the cleaning to find.
void write_trunk(const VolumeHeader& header, ByteSink& sink) {
  const Int3 size = vec_cast<int>(header.size);
  std::minstd_rand random(size.z);
  std::vector<std::int16_t> row(size.x);
  for (int i = 0; i < size.y * size.z; ++i) {
    const int slice = i / size.y;
    const double y = i % size.y - 256.0;
    const double along_rib = 9 * std::sin(slice / 9.0);
    for (int x = 0; x < size.x; ++x) {
      const double radius = std::sqrt(square(x - 256.0) + square(1.2 * y));
      const double spine = std::sqrt(square(x - 256.0) + square(y + 120)) - 32 - along_rib / 2;
      const double rib = std::sqrt(square(radius - 180) + square(along_rib + 9)) - 6;
      const auto noise = static_cast<int>(random() % 6400);
      const int speck = noise == 0 && radius < 150 ? 600 : 0;
      row[x] = static_cast<std::int16_t>(-1016 + 1030 * filled(radius - 220) + 700 * filled(min(spine, rib)) +
                                         (noise % 32 + speck));
    }
    sink.add(std::as_bytes(std::span(row)));
  }
}

void large_ct(benchmark::State& state, const char* name) {
  const TempDir folder;
  const VolumeHeader header{{512, 512, 800}, VoxelType::int16, {diagonal_matrix(glm::dvec3{0.7, 0.7, 0.6}), {}}};
  std::ofstream file(folder / name, std::ios::binary);
  write_volume(
      {header}, folder / name, [&](std::string_view bytes) { file << bytes; }, [](const std::string& /*line*/) {},
      [&](ByteSink& sink) { write_trunk(header, sink); });
  file.close();
  time_command(state, folder / name);
  state.counters["times_size"] = state.counters["peak_MB"] * (1 << 20) / static_cast<double>(header.bytes());
}

void large_print(benchmark::State& state) { time_command(state, ch2(), "--dpi=600"); }

BENCHMARK(large_print)->Name("large_print")->Iterations(3)->Unit(benchmark::kSecond)->UseRealTime();
BENCHMARK_CAPTURE(large_ct, nii, "ct.nii")
    ->Name("large_scan/nii")
    ->Iterations(1)
    ->Unit(benchmark::kSecond)
    ->UseRealTime();
BENCHMARK_CAPTURE(large_ct, gz, "ct.nii.gz")
    ->Name("large_scan/nii_gz")
    ->Iterations(1)
    ->Unit(benchmark::kSecond)
    ->UseRealTime();

}  // namespace
}  // namespace burin::test
