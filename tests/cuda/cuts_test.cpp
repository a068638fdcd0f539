#include "host/render/render_state.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// A ball of 20 mm from the front, at 4 pixels for each millimetre. The origin is at (160, 120), and +x is to the left.
Scene ball_to_cut(Style style = Style::surface) {
  static const Volume volume = volume_of(ball({}, 20), 24);
  Scene scene = scene_of(volume, style);
  scene.size = {320, 240};
  scene.camera = Camera{{0, 100, 0}, {}, {0, 0, 1}, 30, 60};
  return scene;
}

/// Part 1 is a shell from 12 to 20 mm, around part 2.
Scene shell_and_core(Style style = Style::surface) { return scene_of_parts({ball({}, 20), ball({}, 12)}, style); }

std::optional<Probe> seen_at(Renderer& renderer, const Scene& scene, double x, double z) {
  return renderer.probe_pixel(scene, 159.5 - 4 * x, 119.5 - 4 * z);
}

double depth_at(Renderer& renderer, const Scene& scene, double x, double z) {
  return seen_at(renderer, scene, x, z).value().position[1];
}

/// The direction of the hatching in a ring about the picture's middle, and how much of it has that direction.
std::pair<double, double> ruling_in(const Drawing& drawing, double inner, double outer) {
  glm::dvec2 doubled{0};
  double total = 0;
  for (const StrokeLayer& layer : drawing.layers) {
    for (const Stroke& stroke : layer.kind == LayerKind::contour ? std::vector<Stroke>{} : layer.strokes) {
      for (std::size_t i = 1; i < stroke.size(); ++i) {
        const double radius = std::hypot(stroke[i][0] - 160, stroke[i][1] - 120) / 4;
        const glm::dvec2 way{stroke[i][0] - stroke[i - 1][0], stroke[i][1] - stroke[i - 1][1]};
        if (radius < inner || radius > outer) continue;
        doubled += glm::dvec2{way.x * way.x - way.y * way.y, 2 * way.x * way.y} / glm::length(way);
        total += glm::length(way);
      }
    }
  }
  return {std::atan2(doubled.y, doubled.x) / radians(2), total > 0 ? glm::length(doubled) / total : 0};
}

TEST(Cuts, PlanesBoxesAndWedgesLieWhereTheyAreSaidTo) {
  Renderer renderer(backend());
  Scene scene = ball_to_cut();
  scene.cuts = {{.point = Vector{0, 5, 0}, .normal = Vector{0, 2, 1}},
                {.point = Vector{9, 0, 0}, .normal = Vector{1, 0, 0}}};
  EXPECT_NEAR(depth_at(renderer, scene, 3, 4), 3, 0.02);
  EXPECT_FALSE(seen_at(renderer, scene, 10, 0));
  scene.cuts = {{.type = CutType::wedge, .point = Vector{2, 1, 0}, .direction = Vector{0, 1, 0}, .angle = 60}};
  EXPECT_NEAR(depth_at(renderer, scene, 5, 3), 1 + 3 * std::sqrt(3), 0.02);
  EXPECT_NEAR(seen_at(renderer, scene, 5, 3).value().position[0], 5, 0.01);
  EXPECT_NEAR(depth_at(renderer, scene, -16, 0), 12, 0.1);
  scene.cuts = {{.type = CutType::box, .from = {8, 30, -3}, .to = {-2, 7, 6}}};
  EXPECT_NEAR(depth_at(renderer, scene, 7, 5), 7, 0.02);
  EXPECT_NEAR(depth_at(renderer, scene, 0, -4), std::sqrt(384), 0.1);
  scene.cuts[0].invert = true;
  EXPECT_NEAR(depth_at(renderer, scene, 0, 0), 20, 0.1);
  EXPECT_FALSE(seen_at(renderer, scene, 0, -4));
}

TEST(Cuts, ALipThinnerThanAStepKeepsItsRim) {
  // What stays is a cap 1 mm thick, whose rim is a circle.
  Renderer renderer(backend());
  Scene scene = ball_to_cut();
  scene.cuts = {{.point = Vector{0, -19, 0}, .normal = Vector{0, 1, 0}}};
  for (const double side : {1, -1}) {
    scene.camera = Camera{{30, 100 * side, 20}, {0, -19, 0}, {0, 0, 1}, 30, 15};
    scene.step = 0.05;
    const Picture fine = renderer.draw(scene);
    scene.step = 0.5;
    const Picture usual = renderer.draw(scene);
    int covered = 0;
    int differing = 0;
    for (std::size_t i = 0; i < fine.rgba.size(); i += 4) {
      covered += fine.rgba[i] != fine.rgba[0];
      differing += (fine.rgba[i] != fine.rgba[0]) != (usual.rgba[i] != fine.rgba[0]);
    }
    EXPECT_GT(covered, 20000);
    EXPECT_LT(differing, covered / 40) << side;
  }
}

TEST(Cuts, DefaultsOpenTowardTheEyeAndSkippingChangesNoPixel) {
  Renderer renderer(backend());
  Scene scene = ball_to_cut();
  scene.camera->eye = {-30, 100, 20};
  scene.cuts = {{CutType::wedge}, {.point = Vector{0, 15, 0}}, {.type = CutType::box, .to = {30, 30, 30}}};
  const Scene resolved = renderer.resolve(scene);
  EXPECT_EQ(resolved.cuts[0].direction, (Vector{-1, 1, 0}));
  EXPECT_EQ(resolved.cuts[1].normal, (Vector{0, 1, 0}));
  for (const Style style : {Style::surface, Style::volume}) {
    scene.style = style;
    scene.skip = true;
    const Picture skipping = renderer.draw(scene);
    scene.skip = false;
    EXPECT_TRUE(skipping == renderer.draw(scene));
  }
}

TEST(Cuts, SpareAPartOrASurfaceOrCutItAlone) {
  Renderer renderer(backend());
  Scene scene = shell_and_core();
  scene.cuts = {{.point = Vector{}}};
  EXPECT_EQ(seen_at(renderer, scene, 16, 0).value().part, "1");
  EXPECT_EQ(renderer.parts(scene).at(0).opacity, 1);  // What is cut open need not be see-through.
  EXPECT_NEAR(depth_at(renderer, scene, 0, 0), 0, 0.02);
  for (const Cut& cut : {Cut{.point = Vector{}, .spare = {"2"}}, Cut{.point = Vector{}, .only = {"1"}}}) {
    scene.cuts = {cut};
    EXPECT_NEAR(depth_at(renderer, scene, 0, 0), 12, 0.7);
    EXPECT_NEAR(depth_at(renderer, scene, 16, 0), 0, 0.02);
  }
  scene.cuts[0].only = {"liver"};
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, "cuts[0].only: no part matches \"liver\""));

  scene = ball_to_cut(Style::contour);
  scene.volumes[0].voxels = volume_of([](const glm::dvec3& p) { return (length(p) - 15) / 8; }, 24);
  scene.volumes[0].surfaces = {{.iso = 85, .name = "rind"}, {.iso = 115, .name = "pit"}};
  const auto widest = [&](const std::string& part) {
    float reach = 0;
    for (const StrokeLayer& layer : renderer.strokes(scene).layers) {
      for (const Stroke& stroke : layer.part == part ? layer.strokes : std::vector<Stroke>{}) {
        for (const auto& point : stroke) reach = max(reach, (160 - point[0]) / 4);
      }
    }
    return reach;
  };
  scene.cuts = {{.point = Vector{}, .normal = Vector{1, 0, 0}, .spare = {"pit"}}};
  EXPECT_GT(widest("pit"), 5);
  EXPECT_LT(widest("rind"), 1);
  scene.cuts[0].spare.clear();
  EXPECT_LT(widest("pit"), 1);
  scene.volumes[0].surfaces[0].cut = false;
  EXPECT_GT(widest("rind"), 14);
}

TEST(Cuts, EachPartsFaceIsRuledAtItsOwnAngleOrBlank) {
  Renderer renderer(backend());
  Scene scene = shell_and_core(Style::ink);
  scene.cuts = {{.point = Vector{}}};
  const Drawing ruled = renderer.strokes(scene);
  const auto [core, core_share] = ruling_in(ruled, 0, 10);
  const auto [shell, shell_share] = ruling_in(ruled, 14, 18);
  EXPECT_GT(min(core_share, shell_share), 0.98);
  EXPECT_GT(abs(std::remainder(core - shell, 180)), 25);
  scene.section.face = CutFace::blank;
  const Drawing blank = renderer.strokes(scene);
  EXPECT_EQ(ruling_in(blank, 0, 18).second, 0);
  int between = 0;
  for (const StrokeLayer& layer : blank.layers) {
    for (const Stroke& stroke : layer.strokes)
      between += static_cast<int>(std::ranges::count_if(
          stroke, [](const auto& p) { return abs(std::hypot(p[0] - 160, p[1] - 120) - 48) < 4; }));
  }
  EXPECT_GT(between, 220);  // The outline between the two is 300 pixels long.
}

TEST(Cuts, AFaceShowsTheScansValuesInLinesOrDots) {
  Scene scene = ball_to_cut(Style::ink);
  // The values fall from 200 toward the surface's 100 in a smaller ball, on the left.
  scene.volumes[0].voxels =
      volume_of([](const glm::dvec3& p) { return length(p - glm::dvec3{9, 0, 0}) < 7 ? -0.2 : length(p) - 20; }, 24);
  const std::vector<Scene> cut_ways = [&] {
    std::vector<Scene> all(3, scene);
    all[0].cuts = {{.point = Vector{}}};
    all[1].volumes[0].cutaways = {{.at = {0, 20, 0}, .width = 50, .height = 30, .depth = 19}};
    all[2].volumes[0].edits = {{.path = {{-12, 15, 0}, {12, 15, 0}}, .radius = 15}};
    return all;
  }();
  Renderer renderer(backend());
  for (Scene own : cut_ways) {
    for (const CutFace face : {CutFace::values, CutFace::stipple}) {
      own.section = {face, std::array{100.0, 200.0}};
      const Picture picture = renderer.draw(own);
      const auto ink = [&](int middle) {
        double sum = 0;
        for (int i = 0; i < 400; ++i) sum += 1 - channel(picture, middle - 10 + i % 20, 110 + i / 20) / 255.0;
        return sum / 400;
      };
      EXPECT_GT(ink(124), ink(190) + 0.25);
      const auto has_dots = [](const StrokeLayer& layer) {
        return layer.kind == LayerKind::stipple && !layer.strokes.empty();
      };
      EXPECT_EQ(std::ranges::any_of(renderer.strokes(own).layers, has_dots), face == CutFace::stipple);
    }
  }
}

TEST(Cuts, AWindowLaysAPartBareFromAnyViewAndFollowsIt) {
  Renderer renderer(backend());
  Scene scene = scene_of_parts({ball({}, 22), ball({5, 2, -4}, 6)}, Style::surface);
  scene.size = {160, 120};
  for (const Vector& eye : {Vector{0, 100, 0}, Vector{-60, -50, 40}}) {
    scene.camera = Camera{eye, {}, {0, 0, 1}, 35};
    Scene alone = scene;
    alone.volumes[0].parts = {{.match = {"1"}, .visible = false}};
    Scene opened = scene;
    opened.cuts = {{.type = CutType::window, .around = {"2"}}};
    const std::map<std::string, int> seen = pixels_by_part(renderer, opened);
    EXPECT_EQ(seen.at("2"), pixels_by_part(renderer, alone).at("2"));
    EXPECT_GT(seen.at("1"), 6 * seen.at("2"));
    const std::vector<Part> moved{{.match = {"2"}, .deform = {{.type = WarpType::shift, .offset = {-9, 0, 6}}}}};
    opened.volumes[0].parts = moved;
    alone.volumes[0].parts.push_back(moved[0]);
    EXPECT_EQ(pixels_by_part(renderer, opened).at("2"), pixels_by_part(renderer, alone).at("2"));
  }
}

TEST(Cuts, AWindowWiderThanWhatItCutsLeavesNoSlivers) {
  Scene scene = ball_to_cut();
  scene.volumes[0].voxels = volume_of(cylinder({0, 0, 1}, 12), 24);
  Renderer renderer(backend());
  for (const double width : {28.0, 33.0, 38.0, 50.0}) {
    scene.volumes[0].cutaways = {
        {.at = {0, 12, 0}, .width = width, .height = 20, .depth = 9, .shape = CutawayShape::rectangle}};
    const DepthImage image = renderer.depth(scene);
    for (int x = 110; x < 210; ++x) EXPECT_LT(image.at(x, 120).value_or(Snap{}).position[1], 3.3) << width << " " << x;
  }
}

TEST(Cuts, LabelsMeasuresAndTheCursorWorkOnEveryFace) {
  std::vector<Scene> scenes(5, ball_to_cut(Style::contour));
  scenes[0].slice = Slice{{}, {0, 1, 0}};
  scenes[1].cuts = {{.type = CutType::wedge, .point = Vector{}, .direction = Vector{0, 1, 0}, .angle = 150}};
  scenes[2].volumes[0].deform = {{.type = WarpType::split, .center = Vector{}, .direction = {1, 0, 0}, .gap = 30}};
  scenes[2].camera->eye = {-100, 100, 0};
  scenes[3].volumes[0].deform = {
      {.type = WarpType::leafer, .center = Vector{0, -20, 0}, .direction = {1, 0, 0}, .angle = 120}};
  scenes[4].volumes[0].deform = {{.type = WarpType::peel,
                                  .center = Vector{15, 8, 0},
                                  .axis = {0, 1, 0},
                                  .direction = {-1, 0, 0},
                                  .angle = 120,
                                  .radius = 6}};
  const std::array<int, 5> columns{150, 130, 112, 100, 170};
  Renderer renderer(backend());
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    SCOPED_TRACE(i);
    Scene& scene = scenes[i];
    const DepthImage image = renderer.depth(scene);
    const Snap upper = image.at(columns.at(i), 104).value();
    const Snap lower = image.at(columns.at(i), 136).value();
    ASSERT_LT(max(length(to_glm(upper.source)), length(to_glm(lower.source))),
              17);  // Far under the ball's own surface.

    scene.volumes[0].labels = {{.text = "Leader", .at = upper.source, .height = 3, .leader = true},
                               {.text = "On", .at = lower.source, .height = 3}};
    const std::vector<Lettering> labels = renderer.strokes(scene).labels;
    ASSERT_EQ(labels.size(), 2);
    EXPECT_NEAR(labels[0].middle[0], columns.at(i) + 0.5, 1);
    EXPECT_NEAR(labels[0].middle[1], 136.5, 1);
    EXPECT_NEAR(labels[1].leader.at(1)[0], columns.at(i) + 0.5, 1);
    EXPECT_NEAR(labels[1].leader.at(1)[1], 104.5, 1);

    scene.volumes[0].measures = {{"", {upper.source, lower.source}, PathKind::surface}};
    EXPECT_NEAR(stored_measures(renderer, scene, 0).at(0).measured.length, 8, 0.1);
  }
}

TEST(Cuts, ALabelOnASparedPartStaysOffTheOneThatWasAroundIt) {
  Scene scene = shell_and_core(Style::contour);
  scene.cuts = {{.point = Vector{}, .spare = {"2"}}};
  scene.camera->eye = {60, 200, 0};
  Renderer renderer(backend());
  for (const int column : {135, 150, 165}) {
    const Vector at = renderer.probe_pixel(scene, column, 110).value().position;
    scene.volumes[0].labels = {{.text = "Core", .at = at, .height = 3, .leader = true}};
    EXPECT_NEAR(renderer.strokes(scene).labels.at(0).leader.at(1)[0], column + 0.5, 1.5);
  }
}

TEST(Cuts, RegionsHaveTheirTrueExtentOnAFace) {
  Scene scene = ball_to_cut(Style::contour);
  scene.volumes[0].segmentation =
      Segmentation{.as = SegmentationMode::regions, .voxels = label_volume({ball({}, 8)}, 30)};
  scene.cuts = {{.point = Vector{}}};
  Renderer renderer(backend());
  EXPECT_NEAR(pixels_by_part(renderer, scene).at("1"), pi * 32 * 32, 200);
}

TEST(Cuts, WhatHasNoEffectIsSaid) {
  const TempDir folder;
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene scene = shell_and_core(Style::ink);
  scene.volumes[0].parts = {{.match = {"2"}, .visible = false}};
  scene.cuts = {{.point = Vector{0, -50, 0}}, {.type = CutType::box, .from = {90, 0, 0}, .to = {99, 9, 9}}};
  scene.focus.parts = {"2"};
  scene.lettering.measures = true;
  renderer.save(scene, {folder / "a.png"});
  for (const char* words :
       {"the paper is blank", "cuts[1]: the box lies outside", "focus: none", "no volume has any measures"})
    EXPECT_TRUE(contains(told, words));
}

TEST(Focus, TheSubjectKeepsItsLookAndContextIsPaleGreyAndFades) {
  Renderer renderer(backend());
  for (const Style style : {Style::ink, Style::surface}) {
    Scene scene = scene_of_parts({ball({14, 0, 0}, 9), ball({-10, 0, 0}, 13)}, style);
    scene.volumes[0].parts = {{.match = {"*"}, .color = Color{0.9, 0.3, 0.3}}};
    const auto mean = [](const Picture& picture, int left, int index) {
      double sum = 0;
      for (int i = 0; i < 480; ++i) sum += channel(picture, left + i % 12, 100 + i / 12, index);
      return sum / 480;
    };
    const Picture plain = renderer.draw(scene);
    scene.focus.parts = {"1"};
    const Picture focused = renderer.draw(scene);
    EXPECT_NEAR(mean(focused, 98, 1), mean(plain, 98, 1), 6);
    EXPECT_NEAR(mean(focused, 194, 0), mean(focused, 194, 1), 1);
    EXPECT_GT(mean(focused, 194, 1), mean(plain, 194, 1) + 30);
    scene.focus.fade = 0.5;
    const Picture faded = renderer.draw(scene);
    EXPECT_NEAR(mean(faded, 72, 1), mean(focused, 72, 1), 6);
    EXPECT_LT(255 - mean(faded, 238, 1), 0.35 * (255 - mean(focused, 238, 1)));
  }
}

}  // namespace
}  // namespace burin::test
