// What saves time and memory on a large scan must give what the plain way does.
#include <array>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "cuda/field/block_maps.h"
#include "cuda/runtime/launch.h"
#include "host/base/gaussian.h"
#include "host/field/device_volume.h"
#include "host/segment/selection.h"
#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

template <class T>
Volume random_scan(const Int3& size, int values, const Matrix& to_world = identity) {
  std::minstd_rand random(size.x);
  std::vector<T> voxels(cell_count(size));
  for (T& voxel : voxels) voxel = static_cast<T>(random() % values);
  return {{size.x, size.y, size.z}, voxels, to_world};
}

/// Of each storage, with rows that end within a packet, and with cells of one and of two voxels.
std::vector<Volume> uneven_scans() {
  constexpr Matrix wide{{{2, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  return {random_scan<std::uint8_t>({2, 3, 2}, 256), random_scan<std::uint8_t>({64, 9, 6}, 256),
          random_scan<std::int16_t>({83, 11, 15}, 3000), random_scan<std::int16_t>({41, 10, 9}, 3000, wide),
          random_scan<float>({70, 5, 13}, 3000)};
}

template <class T>
std::vector<T> copied_from(Device& device, const T* from, std::size_t count) {
  std::vector<T> values(count);
  device.download(values.data(), from, count * sizeof(T));
  return values;
}

/// A cell of the coarse copy, by its definition.
double coarse_value(const VolumeData& scan, const Int3& cells, const Int3& cell) {
  const Int3 one{1, 1, 1};
  Int3 factor;
  float weights[3][4];
  for (int axis = 0; axis < 3; ++axis) {
    factor[axis] = cells[axis] < scan.voxels.size[axis] ? 2 : 1;
    const double spacing = factor[axis] * scan.spacing()[axis] / scan.voxel_mm();
    fill_gaussian(weights[axis], std::sqrt(max(square(2 / spacing) - 0.4, 0.0)));
  }
  double sum = 0;
  for (int tap = 0; tap < 7 * 7 * 7; ++tap) {
    const Int3 step = cell_at({7, 7, 7}, tap) - one * 3;
    const Int3 at = min_each(max_each(cell + step, Int3{}), cells - one);
    const double weight = weights[0][std::abs(step.x)] * weights[1][std::abs(step.y)] * weights[2][std::abs(step.z)];
    for (int i = 0; i < factor.x * factor.y * factor.z; ++i) {
      const Int3 voxel = Int3{at.x * factor.x, at.y * factor.y, at.z * factor.z} + cell_at(factor, i);
      sum += weight * scan.value_at(min_each(voxel, scan.voxels.size - one));
    }
  }
  return sum / (factor.x * factor.y * factor.z);
}

/// Compares cells that are spread through the copy, with the first and the last. Returns its storage.
Storage check_coarse_copy(const Volume& scan, double tolerance) {
  const auto device = open_device(backend());
  const VolumeData& data = VolumeData::of(scan);
  const PlacedVoxels placed = device->place({data.voxels, data.memory});
  const CoarseVolume coarse(*device, field_of(data, placed.view), data);
  VolumeData copy;
  copy.voxels = coarse.field().voxels;
  const std::vector<std::byte> bytes = copied_from(*device, copy.voxels.data, copy.voxels.bytes());
  copy.voxels.data = bytes.data();
  constexpr std::size_t probes = 251;
  for (std::size_t i = 0; i <= probes; ++i) {
    const Int3 cell = cell_at(copy.voxels.size, static_cast<int>(i * (copy.voxels.count() - 1) / probes));
    EXPECT_NEAR(copy.value_at(cell), coarse_value(data, copy.voxels.size, cell), tolerance) << i;
  }
  return copy.voxels.storage;
}

TEST(LargeScan, TheCoarseCopyIsTheBlurredMeanOnUnevenGrids) {
  for (const Volume& scan : uneven_scans()) EXPECT_EQ(check_coarse_copy(scan, 2e-3), Storage::float32);
}

TEST(LargeScan, ALargeCoarseCopyHasSixteenBitsOnlyIfTheyAreFineEnough) {
  if (backend().backend != Backend::cpu) GTEST_SKIP() << "a GPU's has floats";
  constexpr Matrix thin{{{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  const Int3 size{515, 512, 129};
  EXPECT_EQ(check_coarse_copy(random_scan<std::int16_t>(size, 8000, thin), 1.0 / 15), Storage::uint16);
  EXPECT_EQ(check_coarse_copy(random_scan<std::int16_t>(size, 9000, thin), 5e-3), Storage::float32);
}

TEST(LargeScan, BlocksAndMasksHoldJustTheirOwnVoxels) {
  const auto device = open_device(backend());
  for (const Volume& scan : uneven_scans()) {
    const VolumeData& data = VolumeData::of(scan);
    const PlacedVoxels placed = device->place({data.voxels, data.memory});
    const Int3 blocks = blocks_of(data.voxels.size);
    const Buffer<float> lows(*device, cell_count(blocks));
    const Buffer<float> highs(*device, lows.size());
    launch(*device, over(blocks), BuildMinMax{placed.view, {lows.data(), highs.data(), blocks}});
    const std::vector<float> low = lows.download();
    const std::vector<float> high = highs.download();
    for (int i = 0; i < std::ssize(low); ++i) {
      const Int3 first = cell_at(blocks, i) * block_cells;
      Float2 range{1e30F, -1e30F};
      for (int k = 0; k < 125; ++k) {
        const auto value = static_cast<float>(
            data.value_at(min_each(first + cell_at({5, 5, 5}, k), data.voxels.size - Int3{1, 1, 1})));
        range = {min(range.x, value), max(range.y, value)};
      }
      // The values are whole numbers, and the bounds lie just outside them.
      EXPECT_EQ(std::ceil(low[i]), range.x);
      EXPECT_EQ(std::floor(high[i]), range.y);
    }
    Runs wanted;
    append_runs(wanted, VoxelBox::of(data.voxels.size),
                [&](const Int3& voxel) { return data.value_at(voxel) >= 100 && data.value_at(voxel) <= 1500; });
    EXPECT_TRUE(select_range(*device, placed.view, {100, 1500}).download().runs() == wanted);
  }
}

TEST(LargeScan, AVolumeThatLentItsMemoryGivesItsOwnValuesToEveryThread) {
  const Volume plain = random_scan<std::int16_t>({40, 30, 20}, 3000);
  const Volume scan = random_scan<std::int16_t>({40, 30, 20}, 3000);
  const std::byte* memory = VolumeData::of(scan).voxels.data;
  const std::vector<VoxelFill> fills{{{3, 4, 5}, 10, 7}, {{8, 4, 5}, 32, 9}, {{39, 29, 19}, 1, 11}};
  const Volume filled = VolumeData::filled_in_place(scan, fills);
  EXPECT_EQ(VolumeData::of(filled).voxels.data, memory);
  EXPECT_EQ(VolumeData::without_voxels(scan).statistics().iso, VolumeData::of(plain).statistics().iso);

  std::array<double, 4> found{};
  std::vector<std::jthread> threads;
  threads.reserve(found.size());
  for (double& value : found) threads.emplace_back([&scan, &value] { value = scan.value(9, 4, 5); });
  threads.clear();
  for (const double value : found) EXPECT_EQ(value, plain.value(9, 4, 5));
  EXPECT_EQ(VolumeData::of(scan).fingerprint(), VolumeData::of(plain).fingerprint());
  EXPECT_EQ(VolumeData::of(filled).fingerprint(), VolumeData::of(VolumeData::filled(plain, fills)).fingerprint());
  EXPECT_EQ(filled.value(7, 4, 5), 7);
  EXPECT_EQ(filled.value(8, 4, 5), 9);
}

TEST(LargeScan, AFileIsCleanedWithoutACopyAndKeepsItsValues) {
  const TempDir folder;
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  renderer.export_volume({.volumes = {{.voxels = skull_phantom(true)}}}, folder / "skull.nii");
  const Volume held = load_volume(folder / "skull.nii");
  const std::byte* memory = VolumeData::of(held).voxels.data;
  const Picture wanted = renderer.draw({.volumes = {{.voxels = held}}, .size = {100, 100}});
  EXPECT_EQ(VolumeData::without_voxels(held).voxels.data, memory) << "a caller's volume is never touched";

  const Scene scene = renderer.resolve({.volumes = {{.path = folder / "skull.nii"}}, .size = {100, 100}});
  const Volume& read = scene.volumes[0].voxels.value();
  EXPECT_TRUE(renderer.draw(scene).rgba == wanted.rgba);
  EXPECT_EQ(VolumeData::without_voxels(read).voxels.data, nullptr) << "drawing needs no copy";
  EXPECT_GT(renderer.probe(scene, {0, -55, 0}).value, 900) << "the table is still in the file";
  EXPECT_EQ(VolumeData::of(read).fingerprint(), VolumeData::of(held).fingerprint());
  EXPECT_TRUE(renderer.draw(scene).rgba == wanted.rgba);
}

}  // namespace
}  // namespace burin::test
