#include <teem/gage.h>

#include <random>

#include "tests/support/testing.h"

namespace burin::test {
namespace {

glm::dvec3 around(double longitude, double latitude) {
  return {std::cos(longitude) * std::cos(latitude), std::sin(longitude) * std::cos(latitude), std::sin(latitude)};
}

class Curvature : public testing::TestWithParam<Grid> {};
INSTANTIATE_TEST_SUITE_P(Grids, Curvature, testing::Values(Grid::upright, Grid::oblique),
                         [](const auto& grid) { return grid.param == Grid::upright ? "Upright" : "Oblique"; });

TEST_P(Curvature, OfABallIsOneOverItsRadius) {
  const glm::dvec3 centre{1.3, -2.1, 0.4};
  const Scene scene = scene_of(volume_of(ball(centre, 14), 24, GetParam()), Style::surface);
  Renderer renderer(backend());
  for (int i = 0; i < 100; ++i) {
    const glm::dvec3 outward = around(2.4 * i, std::asin(i / 49.5 - 1));
    const Probe probe = renderer.probe(scene, to_vector(centre + outward * 14.0));
    EXPECT_NEAR(probe.k1, 1.0 / 14, 0.04 / 14);
    EXPECT_NEAR(probe.k2, 1.0 / 14, 0.04 / 14);
    EXPECT_GT(dot(to_glm(probe.normal), outward), 0.9999);
    EXPECT_NEAR(probe.value, 100, 1.5);
  }
}

TEST_P(Curvature, OfATorusHasItsExactSizesAndDirections) {
  const Scene scene = scene_of(volume_of(ring(20, 8), 36, GetParam()), Style::surface);
  Renderer renderer(backend());
  for (int i = 0; i < 100; ++i) {
    const double longitude = 2.4 * i;
    const double latitude = 0.0628 * i;
    const Probe probe =
        renderer.probe(scene, to_vector(around(longitude, 0) * 20.0 + around(longitude, latitude) * 8.0));
    EXPECT_NEAR(probe.k1, 1.0 / 8, 0.04 / 8);
    EXPECT_NEAR(probe.k2, std::cos(latitude) / (20 + 8 * std::cos(latitude)), 0.04 / 8);
    EXPECT_GT(abs(dot(to_glm(probe.dir1), around(longitude, latitude + radians(90)))), 0.999);
    EXPECT_GT(abs(dot(to_glm(probe.dir2), around(longitude + radians(90), 0))), 0.999);
  }
}

TEST(CurvatureOfAScan, EqualsTeems) {
  SKIP_WITHOUT(ch2());
  const Volume head = load_volume(ch2());
  const auto [nx, ny, nz] = head.size();
  std::vector<float> values(nx * ny * nz);
  for (int i = 0; i < nx * ny * nz; ++i) values[i] = static_cast<float>(head.value(i % nx, i / nx % ny, i / nx / ny));
  const glm::dvec3 spacing{0.9, 1.1, 1.6};
  const Scene scene = scene_of(
      Volume(head.size(), values, {{{spacing.x, 0, 0, 0}, {0, spacing.y, 0, 0}, {0, 0, spacing.z, 0}, {0, 0, 0, 1}}}),
      Style::surface);

  const std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)> nrrd(nrrdNew(), nrrdNix);
  const std::array<std::size_t, 3> sizes{static_cast<std::size_t>(nx), static_cast<std::size_t>(ny),
                                         static_cast<std::size_t>(nz)};
  ASSERT_EQ(nrrdWrap_nva(nrrd.get(), values.data(), nrrdTypeFloat, 3, sizes.data()), 0);
  nrrdAxisInfoSet_va(nrrd.get(), nrrdAxisInfoSpacing, spacing.x, spacing.y, spacing.z);
  const std::unique_ptr<gageContext, gageContext* (*)(gageContext*)> gage(gageContextNew(), gageContextNix);
  gageParmSet(gage.get(), gageParmOrientationFromSpacing, 1);
  gagePerVolume* volume = gagePerVolumeNew(gage.get(), nrrd.get(), gageKindScl);
  const std::array<double, NRRD_KERNEL_PARMS_NUM> b_spline{1, 1, 0};
  ASSERT_EQ(gagePerVolumeAttach(gage.get(), volume) +
                gageKernelSet(gage.get(), gageKernel00, nrrdKernelBCCubic, b_spline.data()) +
                gageKernelSet(gage.get(), gageKernel11, nrrdKernelBCCubicD, b_spline.data()) +
                gageKernelSet(gage.get(), gageKernel22, nrrdKernelBCCubicDD, b_spline.data()),
            0);
  for (const int item : {gageSclGradMag, gageSclNormal, gageSclK1, gageSclK2, gageSclCurvDir1})
    gageQueryItemOn(gage.get(), volume, item);
  ASSERT_EQ(gageUpdate(gage.get()), 0);
  const auto answer = [&](int item) { return gageAnswerPointer(gage.get(), volume, item); };
  const auto direction = [&](int item) { return glm::dvec3{answer(item)[0], answer(item)[1], answer(item)[2]}; };

  Renderer renderer(backend());
  std::mt19937 random(2);
  std::uniform_real_distribution<double> place(10, 170);
  for (int compared = 0; compared < 200;) {
    const glm::dvec3 voxel{place(random), place(random), place(random)};
    ASSERT_EQ(gageProbe(gage.get(), voxel.x, voxel.y, voxel.z), 0);
    if (*answer(gageSclGradMag) < 2) continue;
    ++compared;
    const Probe probe = renderer.probe(scene, {voxel.x * spacing.x, voxel.y * spacing.y, voxel.z * spacing.z});
    const double k1 = *answer(gageSclK1);
    const double k2 = *answer(gageSclK2);
    const double tolerance = 1e-3 * max(abs(k1), abs(k2)) + 1e-4;
    EXPECT_NEAR(probe.k1, k1, tolerance);
    EXPECT_NEAR(probe.k2, k2, tolerance);
    EXPECT_LT(dot(to_glm(probe.normal), direction(gageSclNormal)), -0.99999);  // Teem's points uphill.
    EXPECT_GT(abs(dot(to_glm(probe.dir1), direction(gageSclCurvDir1))), 0.999);
  }
}

}  // namespace
}  // namespace burin::test
