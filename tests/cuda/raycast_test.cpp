#include <numbers>
#include <random>

#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// A block of 100s, 20 voxels of 2 mm deep along y, seen squarely from the front.
Scene slab(Style style) {
  const std::vector<std::uint8_t> voxels(std::size_t{9} * 21 * 9, 100);
  Scene scene =
      scene_of(Volume({9, 21, 9}, voxels, {{{2, 0, 0, -8}, {0, 2, 0, 0}, {0, 0, 2, -8}, {0, 0, 0, 1}}}), style);
  scene.volumes[0].iso = 50;
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 32};
  scene.size = {64, 64};
  return scene;
}

TEST(VolumeStyle, OpacityIsPerVoxelOfPathAtAnyStep) {
  Scene scene = slab(Style::volume);
  scene.volumes[0].transfer = {{{0, 0.05}}, {{0, 1, 0.5, 0}}};
  scene.shading = false;
  scene.background = {0, 0, 1};
  const double through = std::pow(0.95, 20);
  for (const double step : {0.1, 0.25, 0.5}) {
    scene.step = step;
    const Picture picture = Renderer(backend()).draw(scene);
    const double end_samples = 255 * through * 0.05 * 2 * step + 1;
    EXPECT_NEAR(channel(picture, 32, 32, 0), 255 * (1 - through), end_samples);
    EXPECT_NEAR(channel(picture, 32, 32, 1), 127.5 * (1 - through), end_samples);
    EXPECT_NEAR(channel(picture, 32, 32, 2), 255 * through, end_samples);
    EXPECT_EQ(covered(picture), 0.25);
  }
}

TEST(VolumeStyle, UnshadedMatchesVtk) {
  SKIP_WITHOUT(shared_dir() / "tools/vtk-baseline");
  SKIP_WITHOUT(ch2());
  for (const char* name : {"opaque", "translucent"}) {
    const TempDir folder;
    Scene scene = open_scene(source_dir() / "bench/scenes" / (std::string(name) + ".json"));
    scene.shading = false;
    scene.size = {256, 192};
    save_scene(scene, folder / "unshaded.json");
    const Outcome vtk =
        run({"xvfb-run", "-a", shared_dir() / "tools/vtk-baseline", "unshaded.json", "--frames", "1", "-o", "vtk.png"},
            folder.path());
    ASSERT_EQ(vtk.status, 0) << vtk.err;
    const double decibels = psnr(Renderer(backend()).draw(scene), read_png(folder / "vtk.png"));
    std::printf("%s: %.1f dB\n", name, decibels);
    EXPECT_GT(decibels, 30);
  }
}

TEST(VolumeStyle, AFlatCapIsLitAlikeFromAnyAngle) {
  Scene scene = slab(Style::volume);
  scene.volumes[0].voxels = sampled([](const glm::dvec3& p) { return p.y > -6 ? 100 : 0; }, {41, 21, 41});
  scene.volumes[0].transfer = {{{30, 0}, {60, 1}}, {{0, 1, 1, 1}}};
  Renderer renderer(backend());
  const auto brightness = [&](double degrees) {
    // The light turns against the camera, so that it stays where the face looks.
    const double angle = degrees * std::numbers::pi / 180;
    scene.camera =
        Camera{.eye = {200 * std::sin(angle), 10 + 200 * std::cos(angle), 0}, .target = {0, 10, 0}, .height = 8};
    scene.light = {std::sin(angle), 0, std::cos(angle)};
    return channel(renderer.draw(scene), 32, 32);
  };
  for (const double degrees : {40, 60, 66, 75}) EXPECT_NEAR(brightness(degrees), brightness(0), 8) << degrees;
}

TEST(Surface, MatterAtTheBoundsGetsAFlatCap) {
  Renderer renderer(backend());
  const Scene scene = slab(Style::surface);
  EXPECT_NEAR(renderer.probe_pixel(scene, 20, 40).value().position[1], 40, 1e-3);
  EXPECT_FALSE(renderer.probe_pixel(scene, 15, 40));
  const Picture picture = renderer.draw(scene);
  EXPECT_EQ(covered(picture), 0.25);
  EXPECT_NEAR(channel(picture, 17, 17), channel(picture, 40, 44), 1);
}

TEST(Surface, HitsLieOnTheBallAndOnTheirPixelsRays) {
  const glm::dvec3 centre{2, 0, -3};
  Scene scene = scene_of(volume_of(ball(centre, 15), 24), Style::surface);
  Renderer renderer(backend());
  for (const bool orthographic : {false, true}) {
    scene.camera = Camera{.eye = {0, 90, 0}, .fov = 30, .height = orthographic ? std::optional(50.0) : std::nullopt};
    for (const auto& [x, y] : {std::pair(90, 69), std::pair(60, 80), std::pair(100, 100)}) {
      const glm::dvec3 hit = to_glm(renderer.probe_pixel(scene, x, y).value().position);
      EXPECT_NEAR(length(hit - centre), 15, 0.05);
      const double pixel = (orthographic ? 50 : 2 * (90 - hit.y) * std::tan(radians(15))) / 139;
      EXPECT_NEAR(hit.x, -(x + 0.5 - 90.5) * pixel, 1e-3);  // From the front, the patient's right is on the left.
      EXPECT_NEAR(hit.z, -(y + 0.5 - 69.5) * pixel, 1e-3);
    }
  }
}

TEST(Surface, HollowsAreDarkerThanOpenGround) {
  const Distance pitted = [](const glm::dvec3& p) { return max(p.y - 14, -max(std::hypot(p.x, p.z) - 5, -p.y - 10)); };
  Scene scene = scene_of(volume_of(pitted, 30, Grid::upright), Style::surface);
  scene.camera = Camera{.eye = {0, 90, 0}, .height = 50};
  const Picture picture = Renderer(backend()).draw(scene);
  EXPECT_LT(channel(picture, 90, 69), 0.75 * channel(picture, 40, 30));  // Both face the eye.
}

TEST(Mip, ShowsTheGreatestValueOnEachRay) {
  std::vector<float> voxels(std::size_t{9} * 9 * 9);
  for (int i = 0; i < 81; ++i) voxels[i / 9 * 81 + (i / 9 < 4 ? 2 : 6) * 9 + i % 9] = i / 9 < 4 ? 40 : 100;
  Scene scene = scene_of(Volume({9, 9, 9}, voxels), Style::mip);
  scene.camera = Camera{.eye = {4, 50, 4}, .target = {4, 0, 4}, .height = 10};
  const Picture picture = Renderer(backend()).draw(scene);
  EXPECT_NEAR(channel(picture, 90, 35), 255, 1);
  EXPECT_NEAR(channel(picture, 90, 105), 102, 1);
}

TEST(Skipping, ChangesNoPixel) {
  const Distance shapes = [](const glm::dvec3& p) { return min(ring(22, 4)(p), ball({-8, 5, 20}, 3)(p)); };
  Scene scene = scene_of(volume_of(shapes, 34), Style::volume);
  scene.volumes[0].transfer = {{{20, 0}, {30, 0.1}, {40, 0}, {120, 0}, {120, 0.4}}, {{0, 1, 0, 0}, {200, 0, 1, 1}}};
  Renderer renderer(backend());
  for (const Style style : {Style::volume, Style::mip, Style::surface, Style::ink}) {
    for (const char* view : {"top", "-50,25", "inside"}) {
      scene.style = style;
      scene.camera =
          view[0] == 'i' ? std::optional(Camera{.eye = {1, 2, 3}, .target = {20, 0, 0}, .fov = 100}) : std::nullopt;
      scene.view = scene.camera ? "" : view;
      scene.skip = true;
      const Picture skipped = renderer.draw(scene);
      scene.skip = false;
      EXPECT_GT(covered(skipped), 0.05);
      EXPECT_TRUE(renderer.draw(scene) == skipped) << static_cast<int>(style) << " from " << view;
    }
  }
}

TEST(Skipping, MissesNoSpeckAtAnyZoomOrStepOrUnderASmoothWarp) {
  std::mt19937 random(5);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  std::vector<std::uint8_t> voxels(std::size_t{37} * 30 * 23);
  const Matrix oblique{{{1, 0.2, 0, 0}, {-0.15, 1.3, 0.1, 0}, {0, 0, 1.9, 0}, {0, 0, 0, 1}}};
  for (int i = 0; i < 40; ++i) voxels[random() % voxels.size()] = 250;
  Scene scene{.volumes = {{.voxels = Volume({37, 30, 23}, voxels, oblique), .iso = 20}}, .size = {62, 45}};
  scene.volumes[0].transfer.opacity = {{5, 0}, {20, 1}};
  Renderer renderer(backend());
  double shown = 0;
  for (int i = 0; i < 48; ++i) {
    const Vector target{between(10, 26), between(10, 26), between(10, 26)};
    scene.camera = Camera{{between(-60, 90), between(-60, 90), between(-60, 90)}, target, {0, 0, 1}, between(4, 50)};
    if (i % 5 == 0) scene.camera->height = between(6, 50);
    scene.style = i % 2 == 0 ? Style::volume : Style::surface;
    scene.step = std::array{0.5, 0.5, 0.2, 0.9}.at(i / 2 % 4);
    scene.volumes[0].deform.clear();
    if (i % 3 == 1) scene.volumes[0].deform = {{.type = WarpType::sine, .amplitude = 3, .wavelength = between(12, 40)}};
    if (i % 3 == 2) scene.volumes[0].deform = {{.type = WarpType::fisheye, .radius = between(8, 25)}};
    scene.skip = true;
    const Picture skipped = renderer.draw(scene);
    scene.skip = false;
    shown += covered(skipped) / 48;
    EXPECT_TRUE(renderer.draw(scene) == skipped) << i;
  }
  EXPECT_GT(shown, 0.05);
}

}  // namespace
}  // namespace burin::test
