// Adaptive sampling of the picture, against a ray through every pixel.
#include <random>

#include "cuda/raycast/lattice.h"
#include "host/scene/camera.h"
#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene with_every_ray(Scene scene) {
  scene.adaptive = false;
  return scene;
}

bool interpolates(const Scene& scene) {
  Renderer renderer(backend());
  renderer.time_kernels();
  static_cast<void>(renderer.draw(scene));
  return std::ranges::any_of(renderer.timings(),
                             [](const KernelTime& kernel) { return kernel.name.starts_with("interpolate_"); });
}

int max_difference(const Picture& a, const Picture& b) {
  int most = 0;
  for (std::size_t i = 0; i < a.rgba.size(); ++i) most = max(most, std::abs(a.rgba[i] - b.rgba.at(i)));
  return most;
}

/// A ring before a ball, with about four pixels to the smallest side of a voxel.
Scene shapes(Style style) {
  const Distance both = [](const glm::dvec3& p) { return min(ring(13, 3)(p), ball({-3, 2, 1}, 7)(p)); };
  Scene scene = scene_of(volume_of(both, 19), style);
  scene.volumes[0].transfer = {{{60, 0}, {140, 0.3}}, {{0, 1, 0.2, 0}, {200, 0.4, 1, 1}}};
  scene.camera = Camera{.eye = {30, 80, 40}, .height = 30};
  return scene;
}

TEST(Adaptive, ACellIsExactForCubics) {
  const auto cubic = [](float x, float y) {
    return 3 + x * (2 - x * (1 + 0.5F * x)) + y * y * y + x * y * (1 + x - y);
  };
  const CellValues<float> cell = interpolate_cell<float>([&](int x, int y) { return cubic(to_float(x), to_float(y)); });
  for (int i = 0; i < 4; ++i) EXPECT_NEAR(cell.pixels[i], cubic(0.5F * to_float(i % 2), 0.5F * to_float(i / 2)), 1e-5);
  EXPECT_EQ(interpolate_cell<float>([](int x, int y) { return to_float(7 * x - y); }).bend, 0);
  EXPECT_EQ(interpolate_cell<float>([](int /*x*/, int y) { return y == 2 ? 5.0F : 0.0F; }).bend, 5);
}

TEST(Adaptive, DrawsNearlyThePictureOfEveryRayAtAnySize) {
  std::mt19937 random(3);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded
  const auto between = [&](int low, int high) { return std::uniform_int_distribution(low, high)(random); };
  Renderer renderer(backend());
  for (int i = 0; i < 24; ++i) {
    Scene scene = shapes(i % 2 == 0 ? Style::volume : Style::surface);
    scene.size = {between(1, i < 4 ? 9 : 190), between(1, i < 4 ? 9 : 150)};
    scene.camera = orbit(scene.camera.value(), {0, 0, 1}, between(0, 359));
    scene.camera->height = scene.size[1] * 0.01 * between(12, 25);
    scene.transparent = i % 5 == 0;
    if (i % 3 == 1) scene.volumes[0].deform = {{.type = WarpType::sine, .amplitude = 2, .wavelength = 30}};
    if (i % 3 == 2) scene.volumes[0].edits = {{.type = EditType::erase, .path = {{0, 13, 2}}, .radius = 4}};
    ASSERT_TRUE(interpolates(scene)) << i;
    const Picture adaptive = renderer.draw(scene);
    const Picture exact = renderer.draw(with_every_ray(scene));
    EXPECT_GT(psnr(adaptive, exact), 48) << i;
    EXPECT_LE(max_difference(adaptive, exact), 16) << i;
  }
}

TEST(Adaptive, TheCursorLandsWhereItsOwnRayWould) {
  Renderer renderer(backend());
  for (const Style style : {Style::volume, Style::surface}) {
    const Scene scene = shapes(style);
    ASSERT_TRUE(interpolates(scene));
    const std::vector<float> adaptive = renderer.depth(scene).depths;
    const std::vector<float> exact = renderer.depth(with_every_ray(scene)).depths;
    ASSERT_GT(std::ranges::count_if(exact, [](float depth) { return std::isfinite(depth); }), 5000);
    float farthest = 0;
    for (std::size_t i = 0; i < exact.size(); ++i)
      farthest = max(farthest, adaptive[i] == exact[i] ? 0 : abs(adaptive[i] - exact[i]));
    EXPECT_LT(farthest, 0.03) << static_cast<int>(style);
  }
}

TEST(Adaptive, AProbeFindsASpeckThatLiesBetweenTheLatticesRays) {
  std::vector<std::uint8_t> voxels(std::size_t{9} * 9 * 9);
  voxels[(4 * 9 + 4) * 9 + 4] = 200;
  Scene scene{
      .volumes = {{.voxels = Volume({9, 9, 9}, voxels), .iso = 170}}, .size = {43, 43}, .style = Style::surface};
  scene.camera = Camera{.eye = {4, 50, 4}, .target = {4, 0, 4}, .height = 43 / 3.0};
  Renderer renderer(backend());
  ASSERT_FALSE(renderer.depth(scene).at(21, 21));
  EXPECT_NEAR(renderer.probe_pixel(scene, 21, 21).value().position[1], 4.15, 0.02);
}

TEST(Adaptive, LosesNoSingleVoxel) {
  std::vector<std::uint8_t> voxels(std::size_t{30} * 5 * 30);
  for (int i = 0; i < 49; ++i) voxels[((3 + i / 7 * 4) * 5 + 2) * 30 + 3 + i % 7 * 4] = 200;
  Renderer renderer(backend());
  for (const Style style : {Style::volume, Style::surface}) {
    Scene scene{.volumes = {{.voxels = Volume({30, 5, 30}, voxels), .iso = 70}}, .size = {90, 90}, .style = style};
    scene.volumes[0].transfer.opacity = {{60, 0}, {100, 1}};
    scene.volumes[0].clean = false;
    scene.camera = Camera{.eye = {15, 60, 15}, .target = {15, 0, 15}, .height = 35.5};
    ASSERT_TRUE(interpolates(scene));
    const Picture exact = renderer.draw(with_every_ray(scene));
    EXPECT_GT(covered(exact), 0.02);
    EXPECT_TRUE(renderer.draw(scene) == exact);
  }
}

TEST(Adaptive, CastsEveryRayWhereSomethingCouldPassBetweenThem) {
  for (const Style style : {Style::volume, Style::ink}) {
    Scene scene = shapes(style);
    EXPECT_TRUE(interpolates(scene));
    EXPECT_FALSE(interpolates(with_every_ray(scene)));
    scene.camera->height = 70;
    EXPECT_FALSE(interpolates(scene)) << "small voxels";
    scene = shapes(style);
    scene.volumes[0].deform = {{.type = WarpType::split}};
    EXPECT_FALSE(interpolates(scene)) << "a cut";
  }
}

TEST(Adaptive, IsAsNearTheConvergedPictureOnAHead) {
  SKIP_WITHOUT(ch2());
  Renderer renderer(backend());
  for (const char* name : {"opaque", "translucent"}) {
    Scene scene = open_scene(source_dir() / "bench/scenes" / (std::string(name) + ".json"));
    scene.size = {256, 256};  // The middle of the picture, at the same scale.
    scene.camera->fov /= 3.92;
    ASSERT_TRUE(interpolates(scene));
    const Picture adaptive = renderer.draw(scene);
    scene.adaptive = false;
    const Picture exact = renderer.draw(scene);
    scene.step = 0.25;
    const Picture converged = renderer.draw(scene);
    std::printf("%s: %.1f dB from every ray; from half the step %.2f dB, and every ray %.2f dB\n", name,
                psnr(adaptive, exact), psnr(adaptive, converged), psnr(exact, converged));
    EXPECT_GT(psnr(adaptive, exact), 45);
    EXPECT_GT(psnr(adaptive, converged), psnr(exact, converged) - 0.5);
  }
}

}  // namespace
}  // namespace burin::test
