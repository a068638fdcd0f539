#include "host/base/json.h"
#include "host/output/plotter.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene torus(Style style = Style::ink) { return scene_of(load_volume("phantom:torus"), style); }

TEST(Output, AllFormatsHoldTheSameDrawing) {
  const TempDir folder;
  Scene scene = torus();
  scene.size = {500, 300};
  scene.background = {1, 0.9, 0.8};
  Renderer renderer(backend());
  renderer.save(scene, {folder / "a.png", folder / "a.SVG", folder / "a.json"});
  const Picture picture = read_png(folder / "a.png");
  EXPECT_TRUE(picture == renderer.draw(scene));

  ASSERT_EQ(run({"rsvg-convert", "a.SVG", "-o", "svg.png"}, folder.path()).status, 0);
  EXPECT_GT(psnr(read_png(folder / "svg.png"), picture), 27);
  EXPECT_GT(psnr(read_png(folder / "svg.png"), picture, 4), 33);

  const Json json = Json::parse(read_file(folder / "a.json"));
  const Drawing drawing = renderer.strokes(scene);
  EXPECT_EQ(json["size"], Json({500, 300}));
  EXPECT_EQ(json["layers"][0]["kind"], "hatch");
  EXPECT_EQ(json["layers"][1]["kind"], "cross");
  EXPECT_EQ(json["layers"][2]["kind"], "contour");
  EXPECT_EQ(json["layers"][1]["strokes"].size(), drawing.layers[1].strokes.size());
  EXPECT_NEAR(json["layers"][1]["strokes"][3][1][2].get<double>(), drawing.layers[1].strokes[3][1][2], 1e-3);
}

TEST(Output, AFailureLeavesEveryFileAsItWas) {
  const TempDir folder;
  folder.write("old.png", "old");
  Renderer renderer(backend());
  EXPECT_TRUE(
      refuses([&] { renderer.save(torus(), {folder / "old.png", folder / "none/b.svg"}); }, "b.svg: cannot write"));
  EXPECT_TRUE(
      refuses([&] { renderer.save(torus(Style::mip), {folder / "old.png", folder / "b.svg"}); }, "has no strokes"));
  EXPECT_EQ(folder.names(), std::vector<std::string>{"old.png"});
  EXPECT_EQ(read_file(folder / "old.png"), "old");
}

TEST(Output, SvgAndPdfLookLikeThePngInEveryStyle) {
  for (const Style style : {Style::ink, Style::pencil, Style::engraving, Style::stipple, Style::contour}) {
    const TempDir folder;
    Scene scene = open_scene("phantom:showpiece");
    scene.style = style;
    scene.size = {300, 240};
    scene.print = {.width = 127, .dpi = 180};
    if (style == Style::engraving) {
      scene.volumes[0].surfaces = {{35, Color{0.7, 0.1, 0.1}, 0.4}, {140}};
      scene.pen.wash = 0.6;
    }
    Renderer(backend()).save(scene, {folder / "a.png", folder / "a.svg", folder / "a.pdf"});
    ASSERT_EQ(run({"rsvg-convert", "-d", "180", "-p", "180", "a.svg", "-o", "svg.png"}, folder.path()).status, 0);
    ASSERT_EQ(run({"pdftoppm", "-r", "180", "-png", "-singlefile", "a.pdf", "pdf"}, folder.path()).status, 0);
    const Picture picture = read_png(folder / "a.png");
    EXPECT_EQ(picture.size, (std::array{900, 720}));
    const double svg = psnr(read_png(folder / "svg.png"), picture, 6);
    const double pdf = psnr(read_png(folder / "pdf.png"), picture, 6);
    std::printf("style %d: SVG %.1f dB, PDF %.1f dB\n", static_cast<int>(style), svg, pdf);
    EXPECT_GT(svg, 33);
    EXPECT_GT(pdf, 30);
    EXPECT_EQ(bool(contains(run({"pdfimages", "-list", folder / "a.pdf"}).out, " image ")),
              style == Style::engraving);  // Only the wash is pixels.
    EXPECT_EQ(bool(contains(read_file(folder / "a.svg"), "<g id=\"surface-2\"")), style == Style::engraving);
    EXPECT_TRUE(run({"identify", "-units", "PixelsPerInch", "-format", "%x", folder / "a.png"}).out.starts_with("180"));
  }
}

TEST(Output, AFinerPrintIsTheSameDrawing) {
  Scene scene = torus(Style::pencil);
  Renderer renderer(backend());
  const Picture small = renderer.draw(scene);
  const Drawing drawing = renderer.strokes(scene);
  scene.print.dpi = 3 * 96;
  EXPECT_TRUE(renderer.strokes(scene) == drawing);
  const Picture large = renderer.draw(scene);
  ASSERT_EQ(large.size, (std::array{3 * 181, 3 * 139}));
  Picture reduced = small;
  for (int i = 0; i < 4 * 181 * 139; ++i) {
    int sum = 0;
    for (int k = 0; k < 9; ++k) sum += channel(large, i / 4 % 181 * 3 + k % 3, i / 4 / 181 * 3 + k / 3, i % 4);
    reduced.rgba[i] = sum / 9;
  }
  EXPECT_GT(psnr(reduced, small), 30);
  scene.print.dpi = 9600;
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, "a side may have 16384"));
}

TEST(Output, ATransparentPictureOverItsBackgroundIsTheOpaqueOne) {
  for (const Style style : {Style::ink, Style::surface, Style::volume, Style::mip}) {
    Scene scene = torus(style);
    scene.background = {0.2, 0.4, 0.6};
    const Picture opaque = Renderer(backend()).draw(scene);
    scene.transparent = true;
    Picture picture = Renderer(backend()).draw(scene);
    EXPECT_EQ(channel(picture, 0, 0, 3), 0);
    for (std::size_t i = 0; i < picture.rgba.size(); ++i) {
      if (i % 4 < 3)
        picture.rgba[i] =
            std::lround(mix(255 * scene.background->at(i % 4), picture.rgba[i], picture.rgba[i | 3U] / 255.0));
    }
    EXPECT_GT(psnr(picture, opaque), 48);
  }
}

double pen_up_travel(const Drawing& drawing) {
  double travel = 0;
  std::array<float, 3> pen{};
  for (const StrokeLayer& layer : drawing.layers) {
    for (const Stroke& stroke : layer.strokes) {
      travel += std::hypot(stroke[0][0] - pen[0], stroke[0][1] - pen[1]);
      pen = stroke.back();
    }
  }
  return travel;
}

TEST(Output, APlotThinsFaintLinesEvenly) {
  StrokeLayer layer{.spacing = 4};
  for (int y = 0; y < 240; y += 4) {
    Stroke& stroke = layer.strokes.emplace_back();
    for (int x = 0; x < 100; x += 2) stroke.push_back({to_float(x), to_float(y), 0.3F});
  }
  const Drawing plot = for_plotter({.size = {100, 240}, .layers = {layer}, .width_mm = 100}, 0.9);
  ASSERT_EQ(plot.layers[0].strokes.size(), 20);
  for (const Stroke& line : plot.layers[0].strokes) EXPECT_EQ(to_int(line[0][1]) % 12, 0);
}

TEST(Output, APlotHasOneWidthALayerForEachPenAndLittleTravel) {
  Scene scene = open_scene("phantom:showpiece");
  scene.size = {500, 500};
  scene.volumes[0].surfaces = {{35, Color{1, 0, 0}, 0.5}, {140}};
  scene.print = {.width = 100, .plotter = 0.3};
  const TempDir folder;
  Renderer renderer(backend());
  renderer.save(scene, {folder / "a.svg"});
  const std::string svg = read_file(folder / "a.svg");
  EXPECT_TRUE(contains(svg, "inkscape:label=\"2 #ff0000\""));
  EXPECT_TRUE(contains(svg, "stroke-width=\"1.5\""));
  EXPECT_FALSE(contains(svg, "z\"") || contains(svg, "<rect"));

  const Drawing drawing = renderer.strokes(scene);
  const Drawing plot = for_plotter(drawing, 0.3);
  EXPECT_EQ(plot.layers.back().strokes.size(), drawing.layers.back().strokes.size());
  EXPECT_LT(pen_up_travel(plot), 0.2 * pen_up_travel(drawing));
}

}  // namespace
}  // namespace burin::test
