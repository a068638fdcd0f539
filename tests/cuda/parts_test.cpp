#include <numbers>
#include <random>

#include "host/render/render_state.h"
#include "tests/cuda/serial_placement.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

constexpr Color red{1, 0, 0};
constexpr Color blue{0, 0, 1};

/// A red ball, half behind a blue one.
Scene two_balls(Style style = Style::ink) {
  Scene scene = scene_of_parts({ball({7, -12, 0}, 12), ball({-7, 12, 0}, 12)}, style);
  scene.volumes[0].parts = {{.match = {"1"}, .color = red}, {.match = {"2"}, .color = blue}};
  return scene;
}

/// The mean of red less blue, around a pixel.
double redness(const Picture& picture, int x, int y) {
  double sum = 0;
  for (int i = 0; i < 81; ++i)
    sum += channel(picture, x + i % 9 - 4, y + i / 9 - 4, 0) - channel(picture, x + i % 9 - 4, y + i / 9 - 4, 2);
  return sum / 81;
}

std::string part_at(Renderer& renderer, const Scene& scene, double x, double y) {
  return renderer.probe_pixel(scene, x, y).value_or(Probe{.part = "nothing"}).part;
}

TEST(Parts, AreListedWithTheirVolumesAndCentres) {
  const std::vector<PartInfo> parts = Renderer(backend()).parts(two_balls());
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(parts[1].name, "2");
  EXPECT_EQ(parts[1].color, blue);
  EXPECT_NEAR(parts[1].volume, 4 * std::numbers::pi * 12 * 12 * 12 / 3, 70);
  EXPECT_LT(length(to_glm(parts[1].center) - glm::dvec3{-7, 12, 0}), 0.2);
}

TEST(Parts, HideOneAnotherInEveryStyle) {
  Renderer renderer(backend());
  for (const Style style : {Style::ink, Style::stipple, Style::contour, Style::surface, Style::volume, Style::mip}) {
    const Scene scene = two_balls(style);
    const Picture picture = renderer.draw(scene);
    EXPECT_GT(redness(picture, 110, 120), 40);
    EXPECT_LT(redness(picture, 160, 120), -40);
    EXPECT_EQ(part_at(renderer, scene, 110, 120), "1");
    EXPECT_EQ(part_at(renderer, scene, 160, 120), "2");
    EXPECT_NEAR(pixels_by_part(renderer, scene)["2"], std::numbers::pi * 48 * 48, 220);
  }
}

TEST(Parts, SkippingChangesNoPixelOfRandomBalls) {
  Renderer renderer(backend());
  std::mt19937 random(22);
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  for (int trial = 0; trial < 3; ++trial) {
    std::vector<Distance> balls(7);
    for (Distance& one : balls) one = ball({between(-18, 18), between(-18, 18), between(-18, 18)}, between(4, 10));
    Scene scene = scene_of_parts(balls, Style::surface);
    scene.size = {120, 90};
    scene.explode = 0.2 * trial;
    // The last eye is among the balls.
    scene.camera = Camera{.eye = {between(-60, 60) / (1 + trial), 110 - 42.0 * trial, 20}, .target = {}, .fov = 45};
    const Picture skipped = renderer.draw(scene);
    EXPECT_GT(covered(skipped), 0.03) << trial;
    scene.skip = false;
    EXPECT_TRUE(renderer.draw(scene) == skipped) << trial;
  }
}

TEST(Parts, OpaqueVolumesHideOneAnother) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  scene.volumes = {{.voxels = volume_of(ball({0, 12, 0}, 12), 28), .iso = 100},
                   {.voxels = volume_of(ball({0, -15, 0}, 6), 28), .iso = 100}};
  for (const Style style : {Style::contour, Style::surface, Style::curvature}) {
    scene.style = style;
    Scene front = scene;
    front.volumes.pop_back();
    EXPECT_GT(psnr(renderer.draw(scene), renderer.draw(front)), 45);
  }
  scene.style = Style::mip;
  EXPECT_LT(redness(renderer.draw(scene), 160, 120), -40);
}

TEST(Parts, ASeeThroughPartLiesOverWhatIsBehindAndNotOverWhatIsInFront) {
  Renderer renderer(backend());
  for (const Style style : {Style::contour, Style::surface}) {
    Scene scene = two_balls(style);
    const double opaque = redness(renderer.draw(scene), 160, 120);
    scene.volumes[0].parts[0].opacity = 0.4;
    EXPECT_NEAR(redness(renderer.draw(scene), 160, 120), opaque, 3);
    std::swap(scene.volumes[0].parts[0].opacity, scene.volumes[0].parts[1].opacity);
    const Picture veiled = renderer.draw(scene);
    EXPECT_GT(redness(veiled, 160, 120), opaque + 60);
    EXPECT_LT(redness(veiled, 160, 120), redness(veiled, 110, 120) - 25);
  }
}

TEST(Parts, OneThatEnclosesOthersStartsSeeThrough) {
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene scene = scene_of_parts({ball({}, 24), ball({3, 0, 0}, 8)});
  EXPECT_EQ(part_at(renderer, scene, 150, 120), "2");
  EXPECT_EQ(part_at(renderer, scene, 230, 120), "1");
  EXPECT_TRUE(contains(told, "see-through"));
  scene.volumes[0].parts = {{.match = {"1"}, .opacity = 1}};
  EXPECT_EQ(part_at(renderer, scene, 150, 120), "1");
}

TEST(Parts, ShowingAndHidingRebuildsNothing) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  const Picture first = renderer.draw(scene);
  device_of(renderer).set_profiling(true);
  scene.volumes[0].parts[1].visible = false;
  EXPECT_EQ(part_at(renderer, scene, 160, 120), "1");
  static_cast<void>(device_of(renderer).take_launch_times());
  scene.volumes[0].parts[1].visible = true;
  EXPECT_EQ(renderer.draw(scene), first);
  for (const LaunchTime& launch : device_of(renderer).take_launch_times()) {
    for (const char* building : {"shape", "minmax", "mark_blocks", "blur"})
      EXPECT_FALSE(contains(launch.name, building));
  }
}

TEST(Parts, StrokesStopAtBordersAndEachPartHasItsStyle) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  scene.volumes[0].parts[0].style = Style::stipple;
  const DepthImage seen = renderer.depth(scene);
  std::map<std::string, int> points;
  for (const StrokeLayer& layer : renderer.strokes(scene).layers) {
    if (layer.kind == LayerKind::contour) continue;
    EXPECT_EQ(layer.kind == LayerKind::stipple, layer.part == "1");
    for (const Stroke& stroke : layer.strokes) {
      for (const auto& [x, y, width] : stroke)
        points[seen.at(to_int(x), to_int(y)).value_or(Snap{}).part == layer.part ? layer.part : "astray"]++;
    }
  }
  EXPECT_GT(points["1"], 50);
  EXPECT_GT(points["2"], 200);
  EXPECT_LE(points["astray"], 2);
}

TEST(Parts, RegionsColourTheScanFromTheNearestLabel) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  const auto half = [](double side) {
    return [side](const glm::dvec3& at) { return max(length(at) - 17.5, side * at.x); };
  };
  scene.volumes[0].voxels = volume_of(ball({}, 20), 28);
  scene.volumes[0].iso = 100;
  scene.contour.width = 2;
  scene.volumes[0].segmentation = {.as = SegmentationMode::regions,
                                   .voxels = label_volume({half(-1), half(1)}, 25, {2, 2, 2})};
  std::map<std::string, int> pixels = pixels_by_part(renderer, scene);
  EXPECT_NEAR(pixels["1"] + pixels["2"], std::numbers::pi * 80 * 80, 300);
  EXPECT_NEAR(length(to_glm(renderer.probe_pixel(scene, 120, 100).value().position)), 20, 0.1);
  const Picture picture = renderer.draw(scene);
  EXPECT_GT(redness(picture, 120, 120), 40);
  EXPECT_LT(redness(picture, 200, 120), -40);
  // The border is a line.
  for (const int y : {80, 120, 160}) {
    int darkest = 255;
    for (int x = 154; x < 167; ++x) darkest = min(darkest, max(channel(picture, x, y, 0), channel(picture, x, y, 2)));
    EXPECT_LT(darkest, 130);
  }
}

TEST(Parts, MoveByTheirOwnWarpsByTheVolumesAndByExplosion) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  const auto front_of_blue = [&](double x, double z) {
    const Probe hit = renderer.probe_pixel(scene, 159.5 - 4 * x, 119.5 - 4 * z).value_or(Probe{});
    return hit.part == "2" ? hit.position[1] : -1;
  };
  EXPECT_NEAR(front_of_blue(-7, 0), 24, 0.4);
  scene.volumes[0].parts[1].deform = {{.type = WarpType::shift, .offset = {0, 0, 14}}};
  EXPECT_NEAR(front_of_blue(-7, 14), 24, 0.4);
  EXPECT_EQ(part_at(renderer, scene, 132, 120), "1");
  scene.volumes[0].deform = {
      {.pairs = {{{}, {0, 3, -5}}, {{20, 0, 0}, {20, 3, -5}}, {{0, 20, 0}, {0, 23, -5}}, {{0, 0, 20}, {0, 3, 15}}}}};
  EXPECT_NEAR(front_of_blue(-7, 9), 27, 0.4);
  scene.explode = 2;
  scene.explode_keyframes = {{0, 0}, {4, 1}};
  scene.time = 2;
  EXPECT_NEAR(front_of_blue(-14, 9), 39, 0.5);
  EXPECT_LT(length(to_glm(renderer.depth(scene).at(216, 84).value().source) - glm::dvec3{-7, 24, 0}), 0.6);
}

TEST(Parts, KeepTheirStrokesWhileTheyExplode) {
  Renderer renderer(backend());
  Scene scene = scene_of_parts({ball({15, 0, 0}, 12), ball({-15, 0, 0}, 12)});
  scene.explode = 0.1;  // Each ball moves by 6 pixels.
  scene.explode_keyframes = {{0, 0}, {1, 1}};
  const auto hatching = [&](Shot shot, float shift) {
    std::vector<Polyline> lines;
    for (const StrokeLayer& layer : renderer.strokes(scene, shot).layers) {
      if (layer.kind != LayerKind::hatch || layer.part != "2") continue;
      for (const Stroke& stroke : layer.strokes) {
        lines.emplace_back();
        for (const auto& [x, y, width] : stroke) lines.back().push_back({x + shift, y});
      }
    }
    return lines;
  };
  const std::vector<Polyline> before = hatching(Shot::still, 6);
  const auto distance = distance_to(before, 2);
  scene.time = 1;
  Float2 points;  // Near, and all.
  for (const Polyline& line : hatching(Shot::next, 0)) {
    for (const Float2& point : line) points = points + Float2{distance(point) < 0.7F ? 1.0F : 0.0F, 1};
  }
  EXPECT_GT(points.x, 0.85F * points.y);
  EXPECT_GT(points.y, 200);
}

TEST(Parts, ColourASliceOfTheScanUnlessTheyAreSpared) {
  Renderer renderer(backend());
  Scene scene = two_balls(Style::surface);
  scene.volumes[0].segmentation = {.voxels = scene.volumes[0].voxels};
  scene.volumes[0].voxels = volume_of(ball({}, 27), 28);
  scene.slice = Slice{.point = {0, 12, 0}, .normal = {0, 1, 0}, .show = true};
  const double cut = redness(renderer.draw(scene), 188, 120);
  EXPECT_LT(cut, -60);
  EXPECT_NEAR(redness(renderer.draw(scene), 110, 120), 0, 3);
  scene.volumes[0].parts[1].cut = false;
  EXPECT_LT(redness(renderer.draw(scene), 188, 120), cut - 30);
}

TEST(Parts, AreErasedSlicedAndWindowedUnlessSpared) {
  Renderer renderer(backend());
  const std::vector<std::function<void(Scene&)>> cuts{
      [](Scene& scene) { scene.slice = Slice{{}, {0, 1, 0}}; },
      [](Scene& scene) { scene.volumes[0].cutaways = {{.at = {-2, 23, 0}, .width = 10, .height = 10, .depth = 9}}; },
      [](Scene& scene) { scene.volumes[0].edits = {{.path = {{-2, 23, 0}}, .radius = 8}}; }};
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    Scene scene = two_balls();
    cuts[i](scene);
    const auto depth = [&] { return renderer.probe_pixel(scene, 168, 120).value_or(Probe{}).position[1]; };
    EXPECT_LT(depth(), 18) << i;
    scene.volumes[0].parts[1].cut = false;
    EXPECT_EQ(depth() > 22, i < 2) << i;
  }
}

TEST(Parts, CarryLabelsMeasuresAndParticles) {
  Renderer renderer(backend());
  Scene scene = two_balls();
  EXPECT_NEAR(renderer.measure(scene, {{-7, 24, 0}, {-19, 12, 0}}, PathKind::surface, 0).length, 6 * std::numbers::pi,
              0.5);
  const std::vector<ParticleTrail> trails = renderer.trace_particles(scene, {{{-7, 24, 0}, {0, 0, 1}}}, {.steps = 20});
  EXPECT_GT(trails.at(0).points.size(), 10U);
  for (const Vector& point : trails[0].points) EXPECT_NEAR(length(to_glm(point) - glm::dvec3{-7, 12, 0}), 12, 0.4);

  scene.volumes[0].labels = {{.text = "b", .at = {-7, 24, 0}, .height = 5}};
  scene.explode = 1;
  EXPECT_NEAR(renderer.strokes(scene).labels.at(0).middle[0], 216, 3);
  scene.volumes[0].parts[1].visible = false;
  EXPECT_TRUE(renderer.strokes(scene).labels.empty());
}

}  // namespace
}  // namespace burin::test
