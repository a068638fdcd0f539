#include <numeric>
#include <random>

#include "cuda/runtime/cpu_device.h"
#include "cuda/runtime/primitives.h"
#include "host/base/words.h"
#include "host/diagnostics/compare.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Primitives, AgreeWithTheStandardLibrary) {
  const auto device = open_device(backend());
  const auto primitives = make_primitives(*device);
  std::mt19937 random(1);
  for (const int count : {0, 1, 17, 1000, 70001}) {
    std::vector<int> values(count);
    std::ranges::generate(values, [&] { return static_cast<int>(random() % 3); });
    Buffer<int> numbers(*device);
    Buffer<int> indices(*device, count);
    numbers.upload(values);

    std::vector<int> set;
    for (int i = 0; i < count; ++i) {
      if (values[i] != 0) set.push_back(i);
    }
    EXPECT_EQ(indices.download(primitives->compact(numbers.data(), count, indices.data())), set);

    std::vector<int> expected(count);
    std::exclusive_scan(values.begin(), values.end(), expected.begin(), 0);
    primitives->exclusive_scan(numbers.data(), count);
    EXPECT_EQ(numbers.download(), expected);

    Buffer<std::uint64_t> keys(*device);
    keys.upload(std::vector<std::uint64_t>(values.begin(), values.end()));
    std::iota(expected.begin(), expected.end(), 0);
    indices.upload(expected);
    std::ranges::sort(expected, {}, [&](int i) { return std::pair(values[i], i); });
    primitives->sort_by_key(keys.data(), indices.data(), count);
    EXPECT_EQ(indices.download(), expected);
  }
}

TEST(Backends, EveryKernelAgreesWithOneLane) {
  std::vector<BackendOptions> tested{backend()};
  if (backend().backend == Backend::cpu && backend().simd == Simd::automatic) {
    tested.clear();
    for (const Simd simd : available_simd()) tested.push_back({Backend::cpu, 0, simd});
  }
  for (const BackendOptions& options : tested) {
    for (const Comparison& row : compare_backends(options, {Backend::cpu, 1, Simd::scalar})) {
      EXPECT_LE(row.difference, row.tolerance) << row.result << " with " << simd_name(options.simd);
    }
  }
}

TEST(Backends, TheComparisonRunsEveryKernel) {
  std::set<std::string> compared;
  for (const Comparison& row : compare_backends({Backend::cpu}, {Backend::cpu})) {
    for (std::string kernel : row.kernels) {
      std::erase(kernel, '_');
      compared.insert(kernel);
    }
  }
  int listed = 0;
  for (const auto& file : fs::recursive_directory_iterator(source_dir() / "cuda")) {
    if (file.path().filename() != "kernels.cpp") continue;
    std::istringstream lines(read_file(file));
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with("BURIN_KERNEL(")) continue;
      EXPECT_TRUE(compared.contains(lower_case(line.substr(13, line.find_first_of("<)") - 13)))) << line;
      ++listed;
    }
  }
  EXPECT_GT(listed, 30);
}

TEST(Simd, EveryWidthDrawsThePixelsOfOneLaneInEveryStorage) {
  const Volume::Size size{23, 19, 17};
  std::vector<float> values;
  for (int i = 0; i < size[0] * size[1] * size[2]; ++i) {
    const Int3 voxel{i % size[0], i / size[0] % size[1], i / size[0] / size[1]};
    values.push_back(clamp(300 - 25 * length(vec_cast<float>(voxel - Int3{14, 8, 6})), 0.0F, 250.0F));
  }
  for (const Volume& volume :
       {Volume(size, values), Volume(size, std::vector<std::uint8_t>(values.begin(), values.end())),
        Volume(size, std::vector<std::int16_t>(values.begin(), values.end()))}) {
    for (const Style style : {Style::volume, Style::surface, Style::mip, Style::curvature}) {
      const Picture one_lane = Renderer({Backend::cpu, 0, Simd::scalar}).draw(scene_of(volume, style));
      ASSERT_GT(covered(one_lane), 0.2);
      for (const Simd simd : available_simd()) {
        EXPECT_GT(psnr(Renderer({Backend::cpu, 0, simd}).draw(scene_of(volume, style)), one_lane), 50)
            << simd_name(simd);
      }
    }
  }
}

}  // namespace
}  // namespace burin::test
