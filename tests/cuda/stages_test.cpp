#include <burin/kernel.h>

#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene level_ball() {
  Scene scene = scene_of(volume_of(ball({}, 20), 28), Style::ink);
  scene.camera = Camera{{0, 100, 0}, {}, {0, 0, 1}, 30, 50};
  scene.hatch = {.cross_layers = 0, .layers = 1, .threshold = 0};
  return scene;
}

TEST(ReplacedStages, LinesFollowAProgramsOwnDirections) {
  Renderer renderer({Backend::cpu});
  const Scene scene = level_ball();
  const Drawing usual = renderer.strokes(scene);
  renderer.replace_stages({.flow = [](const FlowImages& all) {
    for_each_pixel(all, [](const FlowImages& images, int x, int y) {
      images.direction[y * images.stride + x] = x < 90 ? 0 : std::nanf("");
      images.direction[images.plane + y * images.stride + x] = 7;
    });
  }});
  const std::vector<Stroke> strokes = renderer.strokes(scene).layers.at(0).strokes;
  EXPECT_GT(strokes.size(), 5);
  for (const Stroke& stroke : strokes) {
    EXPECT_NEAR(stroke.front()[0], stroke.back()[0], 1.5);
    EXPECT_LT(stroke.front()[0], 91);
  }
  renderer.replace_stages({});
  EXPECT_TRUE(renderer.strokes(scene) == usual);
}

TEST(ReplacedStages, LinesGrowFromAProgramsOwnSeedsAlone) {
  Renderer renderer(backend());
  renderer.replace_stages({.seeds = [](const FloatImage& darkness, const StrokeLayer& layer) {
    EXPECT_LT(darkness.values.at(0), 0);
    EXPECT_GT(layer.spacing, 1);
    return std::vector<std::array<float, 2>>{{110, 90}, {110.5, 90}, {-5, 1e9}, {std::nanf(""), 0}};
  }});
  const std::vector<Stroke> strokes = renderer.strokes(level_ball()).layers.at(0).strokes;
  ASSERT_EQ(strokes.size(), 1);
  EXPECT_TRUE(std::ranges::any_of(strokes[0],
                                  [](const auto& point) { return std::hypot(point[0] - 110, point[1] - 90) < 1.2; }));
}

TEST(Intermediates, HoldABallsShapeAndOpenInTeem) {
  Renderer renderer(backend());
  const auto middle = [&](Intermediate which) {
    const FloatImage image = renderer.intermediate(level_ball(), which);
    EXPECT_EQ(image.values.at(0), 0);
    const auto first = image.values.begin() + (69 * 181 + 90) * image.channels;
    return std::vector(first, first + image.channels);
  };
  EXPECT_NEAR(middle(Intermediate::depth).at(0), 80, 0.05);
  EXPECT_NEAR(middle(Intermediate::normal).at(2), -1, 1e-3);
  EXPECT_NEAR(middle(Intermediate::curvature).at(1), 1 / 20.0, 0.003);
  EXPECT_NEAR(std::hypot(middle(Intermediate::directions).at(0), middle(Intermediate::directions).at(1)), 1, 0.01);
  EXPECT_GT(middle(Intermediate::tone).at(0), 0.3);

  const TempDir folder;
  save_image(renderer.intermediate(level_ball(), Intermediate::normal), folder / "n.nrrd");
  EXPECT_NEAR(
      std::stod(
          run({"sh", "-c",
               "teem-unu crop -i n.nrrd -min 2 90 69 -max 2 90 69 | teem-unu reshape -s 1 | teem-unu save -f text"},
              folder.path())
              .out),
      -1, 1e-3);
}

}  // namespace
}  // namespace burin::test
