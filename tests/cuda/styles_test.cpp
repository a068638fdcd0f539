// The look of drawings: tone, sketched contours, brushes, dots and several surfaces.
#include "host/output/formats.h"
#include "host/render/render_state.h"
#include "host/scene/surfaces.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// A ball whose silhouette has a radius of 120 pixels, about the pixel position (140, 140).
Scene ball_scene(Style style) {
  static const Volume volume = volume_of(ball({}, 16), 24);
  Scene scene = scene_of(volume, style);
  scene.size = {280, 280};
  scene.camera = Camera{.eye = {40, 200, 30}, .height = 280 * 16.0 / 120};
  return scene;
}

double length_of(const StrokeLayer& layer) {
  double total = 0;
  for (const Stroke& stroke : layer.strokes) {
    for (std::size_t i = 1; i < stroke.size(); ++i)
      total += std::hypot(stroke[i][0] - stroke[i - 1][0], stroke[i][1] - stroke[i - 1][1]);
  }
  return total;
}

double farthest_from_silhouette(const StrokeLayer& layer) {
  double farthest = 0;
  for (const Stroke& stroke : layer.strokes) {
    for (const auto& [x, y, width] : stroke) farthest = max(farthest, abs(std::hypot(x - 140.0, y - 140.0) - 120));
  }
  return farthest;
}

TEST(Tone, InkRisesWithTheWantedDarknessInEveryStyle) {
  for (const Style style : {Style::ink, Style::pencil, Style::engraving, Style::stipple}) {
    Renderer renderer(backend());
    Scene scene = ball_scene(style);
    scene.light = {-0.8, 0.5, 0.3};
    scene.contour.width = 0;
    scene = renderer.resolve(scene);
    const Picture picture = renderer.draw(scene);
    const std::vector<float> tone = renderer.intermediate(scene, Intermediate::tone).values;
    std::array<Float2, 10> sums{};  // Of ink and of pixels, by tenths of the darkness.
    for (int i = 0; i < 280 * 280; ++i) {
      if (std::hypot(i % 280 - 140, i / 280 - 140) > 114) continue;
      Float2& sum = sums.at(min(to_int(10 * (1 - tone[i])), 9));
      sum = sum +
            Float2{1 - to_float(channel(picture, i % 280, i / 280)) / static_cast<float>(255 * scene.background->at(0)),
                   1};
    }
    float before = -1;
    for (const Float2& sum : sums) {
      if (sum.y < 200) continue;
      EXPECT_GT(sum.x / sum.y, before + 0.01F) << static_cast<int>(style) << " at tenth " << &sum - sums.data();
      before = sum.x / sum.y;
    }
    EXPECT_LT(sums[0].x / sums[0].y, 0.02F) << static_cast<int>(style);
    EXPECT_GT(before, 0.5F);
  }
}

TEST(Layers, EachToneLayerIsDenserAndCoversLess) {
  Scene scene = ball_scene(Style::ink);
  scene.hatch = {.spacing = 6, .cross_layers = 2, .layers = 3, .dark_spacing = 0.5};
  const std::vector<StrokeLayer> layers = Renderer(backend()).strokes(scene).layers;
  ASSERT_EQ(layers.size(), 6);
  for (const int i : {1, 2, 4})
    EXPECT_LT(length_of(layers[i]) * layers[i].spacing, 0.9 * length_of(layers[i - 1]) * layers[i - 1].spacing);
  EXPECT_EQ(layers[2].spacing, 3);
  EXPECT_EQ(layers[2].kind, LayerKind::hatch);
  EXPECT_EQ(layers[3].kind, LayerKind::cross);
}

TEST(Sketching, StrokesOverlapAndStrayOnlyAsFarAsAsked) {
  Renderer renderer(backend());
  Scene scene = ball_scene(Style::contour);
  scene.contour = {.interval = 40, .overlap = 1};
  const StrokeLayer exact = renderer.strokes(scene).layers.back();
  EXPECT_NEAR(length_of(exact), 2 * 2 * pi * 120, 60);
  EXPECT_LT(farthest_from_silhouette(exact), 1);
  for (const auto& [key, value] : {std::pair(&Contour::deviation, 6),
                                   {&Contour::perturbation, 6},
                                   {&Contour::translation, 6},
                                   {&Contour::rotation, 5},
                                   {&Contour::overshoot, 40}}) {
    Scene sketchy = scene;
    sketchy.contour.*key = value;
    const StrokeLayer layer = renderer.strokes(sketchy).layers.back();
    EXPECT_GT(farthest_from_silhouette(layer), 2.5) << value;
    EXPECT_LT(farthest_from_silhouette(layer), 10) << value;
    EXPECT_TRUE(Renderer(backend()).strokes(sketchy).layers.back() == layer);
    sketchy.seed = 1;
    EXPECT_FALSE(renderer.strokes(sketchy).layers.back() == layer);
  }
}

TEST(Sketching, PencilStrokesRunFromDarkToLight) {
  Scene scene = ball_scene(Style::pencil);
  scene.light = {-1, 0, 0.4};
  int leftward = 0;
  int rightward = 0;
  for (const Drawing drawing = Renderer(backend()).strokes(scene); const Stroke& stroke : drawing.layers[0].strokes) {
    if (const float dx = stroke.back()[0] - stroke[0][0]; abs(dx) > 20 && abs(stroke[0][0] - 110) < 40)
      ++(dx < 0 ? leftward : rightward);
  }
  EXPECT_GT(leftward, 3 * rightward + 10);
}

TEST(Contours, TheRawImageIsAsThickOnASmallBallAsOnALargeOne) {
  for (const double height : {40, 110}) {
    Scene scene = ball_scene(Style::contour);
    scene.camera->height = height;
    scene.contour = {.width = 5, .raw = true};
    Renderer renderer(backend());
    EXPECT_NEAR(covered(renderer.draw(scene)) * 280 / (2 * pi * 16 / height), 5.5, 2);
    EXPECT_TRUE(renderer.strokes(scene).layers.back().strokes.empty());
  }
}

TEST(Contours, ASuggestiveOneMarksASlopeThatIsNearlyEdgeOn) {
  const Distance step = [](const glm::dvec3& p) {
    return (p.y - 5 * std::tanh(p.x / 3)) / std::hypot(1, 5.0 / 3 / square(std::cosh(p.x / 3)));
  };
  Scene scene = scene_of(volume_of(step, 30, Grid::upright), Style::contour);
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 45};
  scene.contour.creases = 0;
  const StrokeLayer layer = Renderer(backend()).strokes(scene).layers.back();
  ASSERT_EQ(layer.strokes.size(), 1);
  for (const auto& point : layer.strokes[0]) EXPECT_NEAR(point[0], 90.5, 1);
  scene.contour.suggestive = 0;
  EXPECT_TRUE(Renderer(backend()).strokes(scene).layers.back().strokes.empty());
}

TEST(Stipple, DotsKeepTheirDistance) {
  Scene scene = ball_scene(Style::stipple);
  scene.hatch.spacing = 4;
  const StrokeLayer dots = Renderer(backend()).strokes(scene).layers[0];
  EXPECT_EQ(dots.kind, LayerKind::stipple);
  ASSERT_GT(dots.strokes.size(), 300);
  float closest = 1e9F;
  for (const Stroke& a : dots.strokes) {
    for (const Stroke* b = &a + 1; b != dots.strokes.data() + dots.strokes.size(); ++b)
      closest = min(closest, std::hypot(a[0][0] - (*b)[0][0], a[0][1] - (*b)[0][1]));
  }
  EXPECT_GE(closest, 4);
}

TEST(Brushes, AUsersDabShapesTheStrokeAcrossItsWidth) {
  const TempDir folder;
  Picture dab{{4, 4}, std::vector<std::uint8_t>(64, 255)};
  for (int i = 0; i < 64; ++i) dab.rgba[i] = i % 4 < 3 && (i < 16 || i >= 48) ? 0 : 255;  // Two tines.
  Scene scene = ball_scene(Style::contour);
  scene.contour.width = 16;
  const auto ink_at = [&](int x) { return 255 - channel(Renderer(backend()).draw(scene), x, 140); };
  EXPECT_GT(ink_at(260), 240);
  scene.pen.brush = folder.write("dab.png", encode_png(dab));
  EXPECT_LT(ink_at(260), 15);
  EXPECT_GT(ink_at(266), 240);
  scene.pen.brush = folder.write("bad.png", "no");
  EXPECT_TRUE(refuses([&] { ink_at(0); }, "bad.png: it is not a valid PNG"));
}

TEST(Surfaces, AFainterOneIsSparserAndAtLastAnOutline) {
  Scene scene = ball_scene(Style::ink);
  scene.camera->height = 44;
  scene.volumes[0].surfaces = {{30, Color{1, 0, 0}, 0.3}, {170}};
  Renderer renderer(backend());
  const std::vector<StrokeLayer> layers = renderer.strokes(scene).layers;
  ASSERT_EQ(layers.size(), 5);
  EXPECT_EQ(layers[3].surface, 1);
  EXPECT_EQ(layers[3].color, (Color{1, 0, 0}));
  EXPECT_GT(layers[3].spacing, 1.5 * layers[0].spacing);
  EXPECT_LT(layers[3].opacities.at(0), 0.8F);
  EXPECT_GT(length_of(layers[4]), 1.2 * length_of(layers[2]));  // The outer ball's outline.

  scene.volumes[0].surfaces = {{30, {}, 0.1}, {170, {}, {}, Style::stipple}};
  std::vector<LayerKind> kinds;
  for (const StrokeLayer& layer : renderer.strokes(scene).layers) kinds.push_back(layer.kind);
  EXPECT_EQ(kinds, (std::vector{LayerKind::stipple, LayerKind::contour, LayerKind::contour}));
}

TEST(Surfaces, ComeFromTheTransferFunctionsPeaks) {
  const std::vector<Surface> peaks = surfaces_at_peaks(
      {{{0, 0}, {10, 0}, {20, 0.1}, {30, 0.2}, {40, 0}, {100, 0}, {200, 0.8}, {300, 0.8}}, {{0, 1, 0, 0}}});
  ASSERT_EQ(peaks.size(), 2);
  EXPECT_DOUBLE_EQ(peaks[0].iso, 20);
  EXPECT_DOUBLE_EQ(peaks[0].opacity.value(), 0.25);
  EXPECT_DOUBLE_EQ(peaks[1].iso, 150);
}

TEST(Slabs, ShowWhatLiesBehindAndNoCutFaces) {
  const Distance pair = [](const glm::dvec3& p) { return min(ball({0, 13, 0}, 11)(p), ball({0, -14, 0}, 5)(p)); };
  Scene scene = scene_of(volume_of(pair, 30, Grid::upright), Style::contour);
  scene.camera = Camera{.eye = {0, 200, 0}, .height = 139 / 5.0};
  scene.volumes[0].slabs = 3;
  const Drawing drawing = Renderer(backend()).strokes(scene);
  ASSERT_EQ(drawing.layers.size(), 3);
  EXPECT_NEAR(length_of(drawing.layers[0]), 2 * pi * 25, 8);
  EXPECT_EQ(length_of(drawing.layers[1]), 0);  // It starts within the near ball.
  EXPECT_NEAR(length_of(drawing.layers[2]), 2 * pi * 55, 8);
  scene.skip = false;
  EXPECT_TRUE(Renderer(backend()).strokes(scene) == drawing);
}

}  // namespace
}  // namespace burin::test
