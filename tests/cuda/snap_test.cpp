#include "host/scene/camera.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// The greatest distance from a surface of the points that a depth image holds.
double worst_snap(const DepthImage& image, const Distance& distance, int min_count = 2000) {
  double worst = 0;
  int count = 0;
  for (int i = 0; i < image.size[0] * image.size[1]; ++i) {
    const std::optional<Snap> snap = image.at(i % image.size[0], i / image.size[0]);
    if (!snap) continue;
    worst = max(worst, abs(distance(to_glm(snap->position))));
    ++count;
  }
  EXPECT_GE(count, min_count);
  return worst;
}

Scene ball_with_opacity(double opacity) {
  static const Volume volume = volume_of(ball({1, -2, 0.5}, 20), 27, Grid::upright);
  Scene scene = scene_of(volume, Style::volume);
  scene.volumes[0].transfer = {{{99.99, 0}, {100, opacity}}, {{0, 1, 1, 1}}};
  return scene;
}

TEST(Snapping, LandsWithinATwentiethOfAVoxelOfABall) {
  Renderer renderer(backend());
  for (const Style style : {Style::surface, Style::ink, Style::volume}) {
    Scene scene = ball_with_opacity(0.3);
    scene.style = style;
    const DepthImage image = renderer.depth(scene);
    EXPECT_LT(worst_snap(image, ball({1, -2, 0.5}, 20)), 0.05) << static_cast<int>(style);
    EXPECT_NEAR(image.at(90, 70).value().value, 100, 1);
    EXPECT_FALSE(image.at(0, 0) || image.at(-1, 5) || image.at(181, 5));
  }
  const Distance shape = ball({}, 20);
  EXPECT_LT(worst_snap(renderer.depth(scene_of(volume_of(shape, 28), Style::surface)), shape), 0.05 * 0.8);
}

TEST(Snapping, TheDepthsAreTheSameAtAnyOpacity) {
  Renderer renderer(backend());
  const DepthImage opaque = renderer.depth(ball_with_opacity(1));
  for (const double opacity : {0.2, 0.001})
    EXPECT_TRUE(renderer.depth(ball_with_opacity(opacity)).depths == opaque.depths) << opacity;
}

TEST(Snapping, FollowsWhatIsErasedAndWarped) {
  Renderer renderer(backend());
  for (const Style style : {Style::surface, Style::pencil, Style::volume}) {
    Scene scene = ball_with_opacity(0.5);
    scene.style = style;
    scene.camera = Camera{{4, 150, 0.5}, {4, 0, 0.5}};
    scene.volumes[0].edits = {{.path = {{1, 18, 0.5}}, .radius = 8}};
    scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {3, 0, 0}}};
    const Snap floor = renderer.depth(scene).at(90, 69).value();
    EXPECT_LT(length(to_glm(floor.position) - glm::dvec3{4, 10, 0.5}), 0.1) << static_cast<int>(style);
    EXPECT_LT(length(to_glm(floor.source) - glm::dvec3{1, 10, 0.5}), 0.1);
    EXPECT_NEAR(renderer.probe_pixel(scene, 90, 69).value().position[1], 10, 0.1);
  }
}

TEST(Snapping, TheThresholdHidesLowValuesOnlyInFront) {
  // Along y: haze, a thin shell, and a dim core of the haze's value.
  std::vector<std::uint8_t> voxels(std::size_t{12} * 40 * 12);
  for (int i = 0; i < 12 * 40 * 12; ++i) voxels[i] = i / 12 % 40 == 24 || i / 12 % 40 == 25 ? 200 : 40;
  Scene scene = scene_of(Volume({12, 40, 12}, voxels), Style::volume);
  scene.camera = Camera{{5, 100, 5}, {5, 0, 5}, {0, 0, 1}, 30, 4};
  scene.size = {8, 8};
  scene.shading = false;
  scene.background = Color{0, 0, 0};
  scene.volumes[0].transfer = {{{0, 0.02}}, {{0, 1, 1, 1}}};
  Renderer renderer(backend());
  EXPECT_NEAR(renderer.depth(scene).at(4, 4).value().position[1], 39, 0.05);
  scene.volumes[0].threshold = 120;
  EXPECT_NEAR(renderer.depth(scene).at(4, 4).value().position[1], 25.5, 0.05);
  EXPECT_NEAR(channel(renderer.draw(scene), 4, 4), 255 * (1 - std::pow(0.98, 25.5)), 4);
}

TEST(Snapping, AHapticDeviceIsPushedOutOfTheSurface) {
  Renderer renderer(backend());
  const Scene scene = scene_of(volume_of(ball({}, 20), 28), Style::surface);
  EXPECT_GT(renderer.touch(scene, {12, 0, 16.1}, 10).value()[2], 0.79);
  EXPECT_FALSE(renderer.touch(scene, {0, 0, 23}, 10));
  EXPECT_FALSE(renderer.touch(scene, {0, 0, 5}, 10));
}

}  // namespace
}  // namespace burin::test
