// Saving and measuring drawings that a program has made.
#include <random>

#include "host/base/json.h"
#include "host/scene/camera.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// Upright lines, whose gaps take turns.
StrokeLayer ruling(float gap, float next_gap, float width = 1) {
  StrokeLayer layer;
  for (int i = 0; i < 40; ++i) {
    const float x = to_float((i + 1) / 2) * gap + to_float(i / 2) * next_gap;
    layer.strokes.push_back({{x, 0, width}, {x, 100, width}});
  }
  return layer;
}

TEST(OwnDrawings, AreSavedInEveryFormat) {
  const TempDir folder;
  Drawing drawing{{120, 100}, Color{1, 1, 1}, {ruling(8, 8, 2)}};
  drawing.layers.push_back({LayerKind::stipple, 0, {{{60, 50, 30}}}, {0.5F}, 1, {1, 0, 0}, "<dot>"});
  save_drawing(drawing, {folder / "a.png", folder / "a.svg", folder / "a.pdf", folder / "a.json"}, 2);
  const Picture picture = read_png(folder / "a.png");
  ASSERT_EQ(picture.size, (std::array{240, 200}));
  EXPECT_EQ(channel(picture, 16, 20), 0);
  EXPECT_EQ(channel(picture, 24, 20), 255);
  EXPECT_NEAR(channel(picture, 120, 100, 1), 128, 1);
  ASSERT_EQ(run({"rsvg-convert", "-w", "240", "-h", "200", "a.svg", "-o", "svg.png"}, folder.path()).status, 0);
  ASSERT_EQ(run({"pdftoppm", "-png", "-singlefile", "-scale-to", "240", "a.pdf", "pdf"}, folder.path()).status, 0);
  EXPECT_GT(psnr(read_png(folder / "svg.png"), picture, 8), 30);
  EXPECT_GT(psnr(read_png(folder / "pdf.png"), picture, 8), 25);
  EXPECT_EQ(parse_json(read_file(folder / "a.json"))["layers"][1]["part"], "<dot>");
}

TEST(OwnDrawings, LookAsTheRenderersPicturesDo) {
  Renderer renderer(backend());
  Scene scene = scene_of(volume_of(ring(20, 8), 34), Style::ink);
  scene.lettering.title = "A ring";
  EXPECT_GT(psnr(rasterise_drawing(renderer.strokes(scene)), renderer.draw(scene), 6), 33);
}

TEST(OwnDrawings, ThatAreNotWellFormedAreRefusedAndLeaveNoFile) {
  const TempDir folder;
  const auto refused = [&](const std::function<void(Drawing&)>& spoil, const std::string& words) {
    Drawing drawing{{120, 100}, {}, {ruling(8, 8)}};
    spoil(drawing);
    return refuses([&] { save_drawing(drawing, {folder / "a.svg", folder / "a.png"}); }, words);
  };
  EXPECT_TRUE(refused([](Drawing& own) { own.size = {}; }, "its sides"));
  EXPECT_TRUE(
      refused([](Drawing& own) { own.layers[0].strokes[3].clear(); }, "layers[0]: strokes[3]: it has no point"));
  EXPECT_TRUE(refused([](Drawing& own) { own.layers[0].strokes[0][0][2] = -1; }, "its widths"));
  EXPECT_TRUE(refused([](Drawing& own) { own.layers[0].opacities = {1}; }, "one opacity for each stroke"));
  EXPECT_TRUE(refused([](Drawing& own) { own.underlay = Picture{{5, 5}, {}}; }, "four bytes for each pixel"));
  EXPECT_TRUE(folder.names().empty());
}

TEST(Metrics, SpacingOfRulings) {
  const SpacingMetrics even = measure_spacing(ruling(5, 5));
  EXPECT_NEAR(even.median, 5, 1e-4);
  EXPECT_NEAR(even.deviation, 0, 1e-4);
  // Half of the lines are 2 apart, and half 6: the mean is 4, and the standard deviation 2.
  StrokeLayer mixed = ruling(2, 2);
  for (Stroke stroke : ruling(6, 6).strokes) {
    for (auto& point : stroke) point[0] += 500;
    mixed.strokes.push_back(stroke);
  }
  EXPECT_NEAR(measure_spacing(mixed).deviation, 0.5, 1e-3);
  EXPECT_TRUE(refuses([] { static_cast<void>(measure_spacing({})); }, "two strokes"));
}

TEST(Metrics, ToneOfARuling) {
  const Picture quarter = rasterise_drawing({{120, 100}, Color{1, 1, 1}, {ruling(4, 4)}});
  FloatImage tone{{120, 100}, 1, std::vector<float>(12000, 0.65F)};
  const ToneMetrics even = measure_tone(quarter, tone);
  EXPECT_NEAR(even.bias, 0.1, 0.005);
  EXPECT_NEAR(even.rms, 0.1, 0.005);
  EXPECT_NEAR(even.residual, 0, 0.005);

  // A ramp with half the contrast is wrong, but only by a linear change.
  Picture ramp = quarter;
  for (int i = 0; i < 12000; ++i) {
    tone.values[i] = 0.2F + to_float(i / 120) / 127.5F;
    std::fill_n(&ramp.rgba[std::size_t{4} * i], 3, i / 120);
  }
  EXPECT_GT(measure_tone(ramp, tone).rms, 0.3);
  EXPECT_LT(measure_tone(ramp, tone).residual, 0.002);
  tone.size = {100, 120};
  EXPECT_TRUE(refuses([&] { static_cast<void>(measure_tone(ramp, tone)); }, "120x100"));
}

TEST(Metrics, StabilityOfNoiseOnAPlane) {
  std::mt19937 random(1);
  const auto noise = [&] {
    Picture picture{{80, 60}, std::vector<std::uint8_t>(19200, 255)};
    for (std::size_t i = 0; i < 19200; i += 4) std::fill_n(&picture.rgba[i], 3, random() % 256);
    return picture;
  };
  const DepthImage here{{80, 60}, {{0, 100, 0}, {}, {0, 0, 1}, 30, 60}, std::vector<float>(4800, 100)};
  DepthImage above = here;
  above.camera.eye[2] = above.camera.target[2] = 5;
  const Picture first = noise();
  Picture lowered = first;
  std::shift_right(lowered.rgba.begin(), lowered.rgba.end(), std::ptrdiff_t{5} * 80 * 4);
  EXPECT_GT(measure_stability(first, here, lowered, above), 0.99);
  EXPECT_NEAR(measure_stability(first, here, first, above), 0, 0.05) << "it stays on the paper, not on the surface";
  EXPECT_NEAR(measure_stability(first, here, noise(), above), 0, 0.05);
}

TEST(Metrics, CoherentHatchingIsMoreStable) {
  Renderer renderer(backend());
  Scene scene = renderer.resolve({.volumes = {{.path = "phantom:sphere"}}, .size = {400, 400}});
  const Picture first = renderer.draw(scene);
  const DepthImage depth = renderer.depth(scene);
  scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 2);
  const Picture next = renderer.draw(scene, Shot::next);
  EXPECT_GT(measure_stability(first, depth, next, renderer.depth(scene)), 0.7);
  EXPECT_LT(measure_stability(first, depth, renderer.draw(scene), renderer.depth(scene)), 0.4);
}

}  // namespace
}  // namespace burin::test
