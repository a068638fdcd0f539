// Parts that are found in the scan, and lassos, on analytic shapes.
#include <numbers>
#include <random>

#include "host/render/render_state.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

constexpr std::array<double, 2> bright{100, 1000};

double ball_volume(double radius) { return 4 * std::numbers::pi * radius * radius * radius / 3; }

/// Seen from the front at 2 pixels for each millimetre. The origin is at (60, 40), and +x is to the left.
Scene scene_with(const Distance& shape, std::vector<Part> parts) {
  return {.volumes = {{.voxels = volume_of(shape, 24), .parts = std::move(parts)}},
          .camera = Camera{.eye = {0, 100, 0}, .height = 40},
          .size = {120, 80},
          .style = Style::surface};
}

/// A large ball with a hollow, and a small one.
double hollow_and_speck(const glm::dvec3& at) {
  return min(max(ball({-7, 0, 0}, 14)(at), -ball({-7, 0, 0}, 6)(at)), ball({18, 0, 0}, 5)(at));
}

double volume_found(Renderer& renderer, Scene scene, const Recipe& recipe) {
  scene.volumes[0].parts.push_back({.name = "found", .recipe = recipe});
  return renderer.parts(scene).back().volume;
}

Probe front_at(Renderer& renderer, const Scene& scene, double x, double z) {
  return renderer.probe_pixel(scene, 59.5 - 2 * x, 39.5 - 2 * z).value_or(Probe{.position = {0, -99, 0}});
}

TEST(Recipes, ARangeKeepsTheScansOwnSurface) {
  Renderer renderer(backend());
  for (const double high : {1000, 130}) {
    Scene scene = scene_with(ball({}, 15), {{.name = "a", .recipe = {.range = {{100, high}}}}});
    const DepthImage part = renderer.depth(scene);
    scene.volumes[0] = {.voxels = scene.volumes[0].voxels, .iso = 100};
    const DepthImage scan = renderer.depth(scene);
    std::vector<float> errors;
    for (std::size_t i = 0; i < scan.depths.size(); ++i) {
      if (std::isfinite(scan.depths[i])) errors.push_back(abs(part.depths[i] - scan.depths[i]));
    }
    std::ranges::sort(errors);
    EXPECT_GT(errors.size(), 2700U);
    // A shell of one voxel has both ends of its range in each cell.
    EXPECT_LT(errors[errors.size() * 9 / 10], high > 200 ? 0.005 : 0.6);
  }
}

TEST(Recipes, ChoosePiecesFillHolesAndMakeSolidsOfHollows) {
  Renderer renderer(backend());
  Scene scene = scene_with(hollow_and_speck, {});
  const double shell = volume_found(renderer, scene, {.range = bright, .keep = Keep{true}});
  EXPECT_NEAR(shell, ball_volume(14) - ball_volume(6), 150);
  EXPECT_NEAR(volume_found(renderer, scene, {.range = bright, .keep = Keep{.at = {{18, 5, 0}}}}), ball_volume(5), 25);
  EXPECT_EQ(volume_found(renderer, scene, {.range = bright, .min_volume = 600}), shell);
  EXPECT_NEAR(volume_found(renderer, scene, {.range = bright, .min_volume = 600, .fill = true}), ball_volume(14), 150);
  EXPECT_NEAR(volume_found(renderer, scene, {.range = bright, .keep = Keep{true}, .close = 7}), ball_volume(14), 250);

  scene.volumes[0].parts = {{.name = "piece", .recipe = {.range = bright, .split = true}},
                            {.name = "hollow", .recipe = {.range = {{0, 100}}, .keep = Keep{.at = {{-7, 0, 0}}}}},
                            {.match = {"piece 1"}, .visible = false}};
  const std::vector<PartInfo> parts = renderer.parts(scene);
  ASSERT_EQ(parts.size(), 3U);
  EXPECT_EQ(parts[1].name, "piece 2");
  EXPECT_EQ(parts[2].value, 3);
  EXPECT_LT(parts[2].mean.value(), 70);
  EXPECT_GT(parts[0].mean.value(), 130);
  const Probe hollow = front_at(renderer, scene, -7, 0);
  EXPECT_EQ(hollow.part, "hollow");
  EXPECT_NEAR(hollow.position[1], 6, 0.1);
  EXPECT_GT(hollow.normal[1], 0.99);
}

TEST(Recipes, CombineWithPartsTagsBoxesAndLassos) {
  Renderer renderer(backend());
  Scene scene = scene_with(ball({}, 15), {{.name = "ball", .recipe = {.range = bright}}});
  scene.volumes[0].edits = {{.type = EditType::tag, .path = {{3, 0, 0}}, .radius = 7, .tag = 4}};
  const PartRegion upper{.box = std::array{Vector{-30, 30, 30}, Vector{30, -30, 0}}};
  const double whole = ball_volume(15);
  EXPECT_NEAR(volume_found(renderer, scene, {.range = bright, .within = {upper}}), whole / 2, 100);
  EXPECT_NEAR(volume_found(renderer, scene, {.within = {{.part = {"B*"}, .tag = 4}}}), ball_volume(7), 50);
  EXPECT_NEAR(volume_found(renderer, scene, {.within = {{.part = {"ball"}}}, .without = {upper, {.tag = 4}}}),
              (whole - ball_volume(7)) / 2, 100);
  // A pyramid with its apex at the centre takes a sixth.
  const Lasso pyramid{{{5, 5, 5}, {5, 5, -5}, {-5, 5, -5}, {-5, 5, 5}}, Vector{}};
  EXPECT_NEAR(volume_found(renderer, scene, {.range = bright, .within = {{.lasso = pyramid}}}), whole / 6, 60);

  // The later part wins, and an earlier one may name it.
  scene.volumes[0].parts.insert(scene.volumes[0].parts.begin(),
                                {.name = "rest", .recipe = {.range = {{20, 1000}}, .without = {{.part = {"cap"}}}}});
  scene.volumes[0].parts.push_back({.name = "cap", .recipe = {.within = {{.part = {"ball"}, .box = upper.box}}}});
  scene.volumes[0].parts[0].visible = false;
  const std::vector<PartInfo> parts = renderer.parts(scene);
  EXPECT_NEAR(parts.at(1).volume, whole / 2, 100);
  EXPECT_EQ(front_at(renderer, scene, 0, 5).part, "cap");
  EXPECT_EQ(front_at(renderer, scene, 0, -5).part, "ball");
  EXPECT_NEAR(length(to_glm(front_at(renderer, scene, 0, 5).position)), 15, 0.1);
}

TEST(Recipes, TakeVoxelsFromASegmentationOnAnotherGrid) {
  Renderer renderer(backend());
  Scene scene = scene_with(ball({}, 15), {});
  scene.volumes[0].segmentation = {.voxels = Volume({10, 10, 10}, std::vector<std::uint8_t>(1000, 7),
                                                    to_matrix(AffineMap{diagonal_matrix({2, 4, 4}), {1, -18, -18}}))};
  scene.volumes[0].parts = {{.name = "half", .recipe = {.range = bright, .within = {{.part = {"7"}}}}}};
  const std::vector<PartInfo> parts = renderer.parts(scene);
  EXPECT_NEAR(parts.at(1).volume, ball_volume(15) / 2, 100);
  EXPECT_EQ(parts[1].value, 8);
  EXPECT_NEAR(parts[0].volume, 32000 - ball_volume(15) / 2, 500);
}

/// Two balls of one value that touch, in noise.
Scene noisy_balls() {
  std::mt19937 random(5);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded
  std::normal_distribution<float> noise(0, 20);
  std::vector<float> voxels;
  for (int i = 0; i < 52 * 30 * 22; ++i) {
    const glm::dvec3 at = glm::dvec3(i % 52, i / 52 % 30, i / 52 / 30) * glm::dvec3(1, 1, 1.4);
    voxels.push_back((min(ball({15, 14, 14}, 12)(at), ball({36, 15, 15}, 11)(at)) < 0 ? 150.0F : 50.0F) +
                     noise(random));
  }
  const auto seeded = [](const char* name, const Vector& a, const Vector& b) {
    return Part{.name = name, .recipe = {.seeds = {{{a}}, {{b}}}}};
  };
  return {.volumes = {{.voxels = Volume({52, 30, 22}, voxels, to_matrix(AffineMap{diagonal_matrix({1, 1, 1.4}), {}})),
                       .parts = {seeded("a", {9, 14, 14}, {16, 18, 10}), seeded("b", {36, 11, 17}, {41, 17, 14}),
                                 seeded("air", {2, 2, 2}, {48, 27, 27})}}}};
}

TEST(Recipes, SeedsPartTwoTouchingNoisyBallsOnAnyNumberOfThreads) {
  for (const bool ranged : {false, true}) {
    Scene scene = noisy_balls();
    if (ranged) scene.volumes[0].parts.pop_back();
    for (Part& part : scene.volumes[0].parts) part.recipe.range = ranged ? std::optional(bright) : std::nullopt;
    const TempDir folder;
    Renderer(backend()).export_volume(scene, folder / "one.nrrd", {.parts = true});
    const Volume labels = load_volume(folder / "one.nrrd");
    std::array<glm::dvec2, 2> dice{};
    for (int i = 0; i < 52 * 30 * 22; ++i) {
      const glm::dvec3 at = glm::dvec3(i % 52, i / 52 % 30, i / 52 / 30) * glm::dvec3(1, 1, 1.4);
      const std::array outside{ball({15, 14, 14}, 12)(at), ball({36, 15, 15}, 11)(at)};
      for (int k = 0; k < 2; ++k) {
        const bool truth = outside.at(k) < min(outside.at(1 - k), 0.0);
        const bool found = labels.value(i % 52, i / 52 % 30, i / 52 / 30) == k + 1;
        dice.at(k) += glm::dvec2(truth && found ? 2 : 0, static_cast<int>(truth) + static_cast<int>(found));
      }
    }
    for (const glm::dvec2& sums : dice) EXPECT_GT(sums.x / sums.y, 0.95);
    if (backend().backend != Backend::cpu) continue;
    Renderer({Backend::cpu, 7}).export_volume(scene, folder / "seven.nrrd", {.parts = true});
    EXPECT_TRUE(read_file(folder / "one.nrrd") == read_file(folder / "seven.nrrd"));
  }
}

TEST(Recipes, MistakesAreNamedAndEarlierWorkIsKept) {
  Renderer renderer(backend());
  const Scene good = scene_with(hollow_and_speck, {{.name = "shell", .recipe = {.range = bright, .keep = Keep{true}}}});
  const Picture before = renderer.draw(good);
  const auto seeded = [](const char* name, const Vector& at) {
    return Part{.name = name, .recipe = {.range = bright, .seeds = {{{at}}}}};
  };
  const auto within = [](const char* name, const char* other) {
    return Part{.name = name, .recipe = {.within = {{.part = {other}}}}};
  };
  const std::vector<std::pair<std::vector<Part>, std::string>> cases{
      {{seeded("a", {18, 0, 0})}, R"(part "a": it is the only one with seeds)"},
      {{seeded("a", {18, 0, 0}), seeded("b", {-7, 0, 0})}, "outside the range 100 to 1000"},
      {{seeded("a", {18, 0, 0}), seeded("b", {500, 0, 0})},
       R"("b": seeds[0]: the seed at [500, 0, 0] lies outside the volume)"},
      {{seeded("a", {18, 0, 0}), seeded("b", {18, 0, 0})}, R"(part "a": it is empty)"},
      {{{.name = "a", .recipe = {.range = {{300, 400}}}}}, "no voxel has a value from 300 to 400"},
      {{{.name = "a", .recipe = {.range = bright, .open = 9}}}, R"(part "a": it is empty after open)"},
      {{{.name = "a", .recipe = {.range = bright, .grow = 900}}}, "grow: 900 mm are"},
      {{{.name = "a", .recipe = {.range = bright, .keep = Keep{.at = {{-7, 0, 0}}}}}},
       "keep: the point [-7, 0, 0] has the value"},
      {{within("a", "b"), within("b", "a")}, R"(in a circle: "a" needs "b" needs "a")"},
      {{within("a", "shel")}, R"(the nearest is "shell")"},
      {{within("Shell", "shell")}, "two entries make a part called"},
      {{{.name = "a"}}, "a new part needs a range"},
      {{{.match = {"shell"}, .recipe = {.open = 2}}}, "only an entry with a name"}};
  for (const auto& mistake : cases) {
    Scene scene = good;
    std::ranges::copy(mistake.first, std::back_inserter(scene.volumes[0].parts));
    EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, mistake.second));
  }
  device_of(renderer).set_profiling(true);
  Scene recolored = good;
  recolored.volumes[0].parts[0].color = {1, 0, 0};
  EXPECT_FALSE(renderer.draw(recolored) == before);
  EXPECT_TRUE(renderer.draw(good) == before);
  for (const LaunchTime& launch : device_of(renderer).take_launch_times()) {
    EXPECT_STRNE(launch.name, "select_range");
    EXPECT_STRNE(launch.name, "weigh_range");
  }
}

TEST(Recipes, LongWorkTellsItsProgressAndCanBeCancelled) {
  Renderer renderer(backend());
  Scene scene = scene_with(ball({}, 9), {{.name = "a", .recipe = {.range = bright, .seeds = {{{{6, 0, 0}}}}}},
                                         {.name = "b", .recipe = {.range = bright, .seeds = {{{{-6, 0, 0}}}}}}});
  std::vector<double> told;
  renderer.set_progress([&](const std::string& task, double done) {
    EXPECT_EQ(task, "the random walker");
    told.push_back(done);
    return told.size() != 3;
  });
  EXPECT_THROW(static_cast<void>(renderer.parts(scene)), Cancelled);
  EXPECT_NEAR(renderer.parts(scene).at(0).volume, ball_volume(9) / 2, 150);
  EXPECT_TRUE(std::is_sorted(told.begin() + 3, told.end()));
  EXPECT_GT(told.back(), 0.7);
}

TEST(Lassos, EraseKeepAndTagRightThroughOrToADepthAndUndo) {
  Renderer renderer(backend());
  Scene scene = scene_with(ball({}, 15), {});
  scene.volumes[0].iso = 100;
  scene.volumes[0].tags = {{.id = 2, .name = "marked", .color = {{1, 0, 0}}}};
  const Picture before = renderer.draw(scene);
  // An L, whose notch is at the upper left.
  Edit edit{
      .type = EditType::lasso,
      .tag = 2,
      .lasso = {{{-8, 15, -8}, {8, 15, -8}, {8, 15, 0}, {0, 15, 0}, {0, 15, 8}, {-8, 15, 8}}, {}, Vector{0, -1, 0}}};
  const auto front = [&](double x, double z) {
    scene.volumes[0].edits = {edit};
    return front_at(renderer, scene, x, z);
  };
  EXPECT_EQ(front(-7.75, 4).position[1], -99);
  EXPECT_GT(front(-8.25, 4).position[1], 10);
  EXPECT_GT(front(4, 4).position[1], 13);
  edit.lasso.depth = 9;
  EXPECT_NEAR(front(-4, -4).position[1], 6, 0.05);
  edit.action = LassoAction::keep;
  EXPECT_GT(front(-4, -4).position[1], 13);
  EXPECT_EQ(front(4, 4).position[1], -99);
  edit.action = LassoAction::tag;
  EXPECT_EQ(front(-4, -4).part, "marked");
  EXPECT_EQ(front(4, 4).part, "");
  scene.volumes[0].edits.clear();
  EXPECT_TRUE(renderer.draw(scene) == before);
}

}  // namespace
}  // namespace burin::test
