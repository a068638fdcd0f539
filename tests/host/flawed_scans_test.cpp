// What `clean` and `smooth` make of a scan's flaws: an odd outside, noise, crumbs, a holder, and coarse voxels.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <optional>
#include <random>
#include <string>

#include "cuda/math/hash.h"
#include "host/volume/statistics.h"
#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// Looks along -y at a scan with no flags, and keeps the notices.
class FlawedScan : public testing::Test {
 protected:
  void open(const Volume& volume) {
    told.clear();
    scene = {.volumes = {{.voxels = volume}}, .size = {200, 200}, .style = Style::surface};
    scene.camera = Camera{.eye = {0, 300, 0}, .height = 200};
  }
  std::optional<Probe> hit(double x, double z) { return renderer.probe_pixel(scene, 99.5 - x, 99.5 - z); }
  double y_at(double x, double z) { return hit(x, z).value().position[1]; }

  std::string told;
  Renderer renderer{backend(), [this](const std::string& line) { told += line; }};
  Scene scene;
};

TEST_F(FlawedScan, FoldsSurviveThickSlices) {
  const auto folds = [](const glm::dvec3& p) {
    return 5 * std::cos(p.x / 2) * std::cos(p.y / 2) * std::cos(p.z / 3.2);
  };
  open(sampled([&](const glm::dvec3& p) { return 200 * filled(length(p) - 40 + folds(p)); }, {96, 96, 19}, {1, 1, 5}));
  double found = 0;
  double truth = 0;
  for (int i = 0; i < 15 * 15; ++i) {
    const int row = i / 15;
    const glm::dvec3 at = to_glm(hit(i % 15 * 3 - 21, row * 3 - 21).value().position);
    found += (40 - length(at)) * folds(at);
    truth += square(folds(at));
  }
  std::printf("%.2f of the folds' depth is left\n", found / truth);
  EXPECT_TRUE(contains(told, "slices are thick"));
  EXPECT_GT(found / truth, 0.5);
}

TEST_F(FlawedScan, AnOutsideAmongTheValuesIsEmpty) {
  const auto cortex = [](const glm::dvec3& p) { return length(p) - 34 + 7 * std::pow(abs(std::cos(p.x / 4)), 6); };
  const Volume brain = sampled(
      [&](const glm::dvec3& p) {
        const double value = length(p) < 2 ? 1 : 40 + 55 * filled(cortex(p)) + 0.1 * p.z;
        return length(p) < 35 ? (value - 85) / 20 : 0;
      },
      {80, 80, 80});
  open(brain);
  EXPECT_NEAR(y_at(0, 0), 27, 1) << "the floor of a sulcus";
  EXPECT_FALSE(hit(36, 36));
  EXPECT_TRUE(contains(told, "around the subject as empty"));
  EXPECT_NEAR(renderer.probe(scene, {36, 36, 36}).value, 0, 1e-4);
  EXPECT_FALSE(VolumeData::of(brain).statistics().bone);
  scene.volumes[0].iso = -0.5;
  EXPECT_TRUE(hit(36, 36)) << "a scene that gives its iso keeps its surface";
}

TEST_F(FlawedScan, NoiseIsSmoothedAndAThinVesselStays) {
  const auto organ = [](double sigma) {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same noise in every run
    std::normal_distribution<double> normal;
    return sampled(
        [&](const glm::dvec3& p) {
          const double vessel = filled(std::hypot(p.x - 40.5, p.y - 0.5) - 1.2);
          return 100 * max(filled((length(p) - 28) / 2), vessel) + sigma * normal(random);
        },
        {96, 72, 72});
  };
  const auto tilt = [&] {
    double sum = 0;
    for (int i = 0; i < 100; ++i) {
      const int row = i / 10;
      const Probe probe = hit(i % 10 * 3 - 14, row * 3 - 14).value();
      sum += length(to_glm(probe.normal) - normalize(to_glm(probe.position))) / 100;
    }
    return sum;
  };
  open(organ(9));
  scene.volumes[0].iso = 50;
  const double rough = tilt();
  EXPECT_EQ(told, "");
  scene.volumes[0].clean = true;
  EXPECT_LT(tilt(), 0.5 * rough);
  EXPECT_TRUE(contains(told, "smoothed its noise"));
  for (int z = -30; z <= 30; z += 5) EXPECT_TRUE(hit(40.5, z)) << z;
  scene.volumes[0].smooth = false;
  EXPECT_NEAR(tilt(), rough, 0.1 * rough);

  open(organ(1));
  EXPECT_NEAR(y_at(0, 0), 28, 1);
  EXPECT_FALSE(contains(told, "noise"));
}

TEST_F(FlawedScan, ACrustAtTheEdgeOfAMaskGoes) {
  std::uint32_t count = 0;
  open(sampled(
      [&](const glm::dvec3& p) {
        const double inside = length(p) > 29 ? square(to_unit(hash(++count, 1))) : 0.1 + 0.5 * filled(length(p) - 18);
        return length(p) < 30 ? 0.01 + inside : 0;
      },
      {70, 70, 70}));
  scene.volumes[0].iso = 0.35;
  scene.volumes[0].clean = true;
  for (int x = -10; x <= 10; ++x) EXPECT_NEAR(y_at(x, 0), std::sqrt(18 * 18 - x * x), 0.5) << x;
  EXPECT_TRUE(contains(told, "crust"));
}

TEST_F(FlawedScan, AHolderGoesWhereItPressesOnAnEar) {
  open(sampled(
      [](const glm::dvec3& p) {
        const double head = min(length(p) - 36, length(p - glm::dvec3{0, 37, 0}) - 7);
        const double holder = filled(max(abs(p.y - 45) - 1.5, abs(p.x) - 40));
        return -1000 + min(1030 * filled(head) + 1700 * holder, 1700.0) + 1100 * filled(length(p) - 14);
      },
      {110, 110, 90}));
  scene.volumes[0].tissue = Tissue::skin;
  for (const double x : {0, 2, 4}) {
    EXPECT_LT(y_at(x, 0), 44) << x;
    EXPECT_GT(y_at(x, 0), 41) << "the ear stays";
  }
}

TEST_F(FlawedScan, CrumbsBesideASolidSubjectGo) {
  open(sampled(
      [](const glm::dvec3& p) {
        const double crumb = length(p - glm::dvec3{50, 0, clamp(p.z, 36.0, 43.0)}) - 1.2;
        return 200 * filled(min(length(p) - 50, crumb));
      },
      {111, 111, 111}));
  EXPECT_FALSE(hit(50, 40));
  EXPECT_TRUE(contains(told, "1 speck"));
}

TEST_F(FlawedScan, VoxelsAtTheLevelDoNotHoldASpeck) {
  open(sampled(
      [](const glm::dvec3& p) {
        const double thread = p.y == 0 && p.z == 0 && p.x > 0 && p.x < 30 ? 100 : 0;
        return max(thread, 200 * filled(min(length(p) - 22, length(p - glm::dvec3{30, 0, 0}) - 1.4)));
      },
      {71, 51, 51}));
  scene.volumes[0].iso = 100;
  scene.volumes[0].clean = true;
  EXPECT_FALSE(hit(30, 0.3));
}

TEST_F(FlawedScan, ThinBoneInACoarseCtHasNoHole) {
  open(sampled(
      [](const glm::dvec3& p) {
        const double wing = p.y == 0 && std::hypot(p.x, p.z) < 40 ? (std::hypot(p.x, p.z) < 5 ? 65 : 500) : 0;
        const double streak = p.y == 0 && abs(p.x - 54) < 4 && abs(p.z) < 20 ? 65 : 0;
        return -1000 + 1030 * filled((length(p) - 70) / 3) + wing + streak + 0.1 * p.z;
      },
      {55, 55, 55}, {3, 3, 3}));
  scene.volumes[0].iso = 120;
  EXPECT_FALSE(hit(0, 0));
  scene.volumes[0].clean = true;
  EXPECT_TRUE(hit(0, 0));
  EXPECT_FALSE(hit(54, 0)) << "as bright, but far from bone";
  EXPECT_TRUE(contains(told, "thinner than a voxel"));
  EXPECT_NEAR(renderer.probe(scene, {0, 0, 0}).value, 95, 0.1);
}

}  // namespace
}  // namespace burin::test
