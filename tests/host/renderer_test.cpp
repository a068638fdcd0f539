#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene small_torus(Style style = Style::ink) { return scene_of(load_volume("phantom:torus"), style); }

TEST(Renderer, APictureDoesNotDependOnWhatWasDrawnBefore) {
  const std::vector<std::function<void(Scene&)>> changes{
      [](Scene& s) { s.hatch.spacing = 5; },
      [](Scene& s) { s.volumes[0].iso = 150; },
      [](Scene& s) { s.light = {1, 0, 1}; },
      [](Scene& s) { s.size = {97, 240}; },
      [](Scene& s) { s.style = Style::curvature; },
      [](Scene& s) { s.background = {0, 1, 0}; },
      [](Scene& s) { s.style = Style::volume; },
      [](Scene& s) { s.volumes[0].transfer.opacity = {{5, 0}, {50, 0.1}}; },
      [](Scene& s) { s.step = 2; },
      [](Scene& s) { s.volumes[0].voxels = load_volume("phantom:marker"); },
      [](Scene& s) { s.style = Style::ink; },
      [](Scene& s) { s.view = "top"; }};
  Scene scene = small_torus();
  Renderer renderer(backend());
  Picture before = renderer.draw(scene);
  for (const auto& change : changes) {
    change(scene);
    const Picture picture = renderer.draw(scene);
    EXPECT_FALSE(picture == before) << &change - changes.data();
    EXPECT_TRUE(picture == Renderer(backend()).draw(scene)) << &change - changes.data();
    before = picture;
  }
}

TEST(Renderer, ChoosesTheSurfaceAndATightFrame) {
  Scene scene = open_scene("phantom:sphere");
  scene.size = {300, 200};
  scene.style = Style::surface;
  Renderer renderer(backend());
  const Scene chosen = renderer.resolve(scene);
  EXPECT_NEAR(chosen.volumes[0].iso.value(), 100, 10);
  EXPECT_TRUE(renderer.resolve(chosen) == chosen);
  const double diameter = 2 * std::sqrt(covered(renderer.draw(scene)) * 300 * 200 / pi);
  EXPECT_GT(diameter, 0.75 * 200);
  EXPECT_LT(diameter, 200);
}

TEST(Renderer, ChoosesTheSkinOfAnMrHead) {
  SKIP_WITHOUT(ch2());
  EXPECT_NEAR(Renderer(backend()).resolve(open_scene(ch2())).volumes[0].iso.value(), 35, 10);
}

TEST(Renderer, NamedViewsAreAnatomical) {
  Scene scene = small_torus();
  Renderer renderer(backend());
  for (const auto& [view, side] : {std::pair("right", glm::dvec3{1, 0, 0}),
                                   {"left", {-1, 0, 0}},
                                   {"front", {0, 1, 0}},
                                   {"posterior", {0, -1, 0}},
                                   {"top", {0, 0, 1}},
                                   {"bottom", {0, 0, -1}}}) {
    scene.view = view;
    const Camera camera = renderer.resolve(scene).camera.value();
    EXPECT_GT(dot(normalize(to_glm(camera.eye) - to_glm(camera.target)), side), 0.9999) << view;
  }
}

TEST(Renderer, DrawsExtremeSizesAndEmptyViews) {
  Renderer renderer(backend());
  for (const Style style :
       {Style::ink, Style::engraving, Style::stipple, Style::contour, Style::volume, Style::mip, Style::curvature}) {
    Scene scene = small_torus(style);
    for (const std::array size : {std::array{1, 1}, {3, 700}, {700, 2}}) {
      scene.size = size;
      EXPECT_EQ(renderer.draw(scene).rgba.size(), 4 * size[0] * size[1]);
    }
    scene.camera = Camera{.target = {0, 900, 0}};
    EXPECT_EQ(covered(renderer.draw(scene)), 0);
  }
}

TEST(Renderer, FindsRoomForAVeryDenseDrawing) {
  Scene scene = small_torus();
  scene.camera = Camera{.eye = {24, 0, 60}, .target = {24, 0, 0}, .up = {0, 1, 0}, .height = 8};
  scene.light = {0, 0, -1};
  scene.hatch = {.spacing = 1.5, .cross_layers = 4};
  std::size_t points = 0;
  for (const StrokeLayer& layer : Renderer(backend()).strokes(scene).layers) {
    for (const Stroke& stroke : layer.strokes) points += stroke.size();
  }
  EXPECT_GT(points, 181 * 139);  // The lists start with room for a third of that.
}

TEST(Renderer, WhatIsNotVisibleLeavesNoTrace) {
  Renderer renderer(backend());
  for (const Style style : {Style::ink, Style::volume}) {
    const Scene plain{.volumes = {{.path = "phantom:sphere", .iso = 100}},
                      .camera = Camera{.eye = {0, 150, 0}},
                      .size = {90, 80},
                      .style = style,
                      .lettering = {.measures = true}};
    Scene hidden = plain;
    hidden.cuts = {{.type = CutType::wedge, .visible = false}};
    SceneVolume& volume = hidden.volumes[0];
    volume.deform = {{.type = WarpType::split, .visible = false}};
    volume.labels = {{.text = "Ab", .at = {0, 20, 0}, .visible = false}};
    volume.cutaways = {{.at = {0, 20, 0}, .width = 9, .height = 9, .visible = false}};
    volume.measures = {{.points = {{0, 20, 0}, {20, 0, 0}}, .visible = false}};
    hidden.volumes.push_back({.path = "phantom:torus",
                              .labels = {{.text = "Cd", .at = {0, 31, 7}}},
                              .parts = {{.name = "ring", .recipe = {.range = {{100, 200}}}}},
                              .visible = false});
    EXPECT_GT(psnr(renderer.draw(hidden), renderer.draw(plain)), 50);
    hidden.volumes[0].visible = false;
    EXPECT_EQ(covered(renderer.draw(hidden)), 0);
  }
}

}  // namespace
}  // namespace burin::test
