// Parts, tags and paint in the files that Burin writes, and the errors of segmentations.
#include <set>

#include "host/base/json.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

class PartFiles : public testing::Test {
 protected:
  PartFiles() {
    scene.volumes[0].segmentation = {
        .names = folder.write("names.csv", "index,name\n1,\"a<b> & \"\"c\"\" (ü\"\n2,left kidney\n")};
  }

  /// The PNG against the SVG and the PDF, as other programs draw them.
  void expect_files_alike(double least) {
    renderer.save(scene, {folder / "a.png", folder / "a.svg", folder / "a.pdf"});
    const std::string width = std::to_string(scene.size[0]);
    const std::string height = std::to_string(scene.size[1]);
    ASSERT_EQ(run({"rsvg-convert", "-w", width, "-h", height, "a.svg", "-o", "svg.png"}, folder.path()).status, 0);
    const Outcome drawn =
        run({"pdftocairo", "-png", "-singlefile", "-scale-to-x", width, "-scale-to-y", height, "a.pdf", "pdf"},
            folder.path());
    EXPECT_EQ(drawn.err, "");
    for (const char* name : {"svg.png", "pdf.png"})
      EXPECT_GT(psnr(read_png(folder / "a.png"), read_png(folder / name), 4), least) << name;
  }

  void use_a_painted_ball() {
    scene.volumes = {{.voxels = volume_of(ball({}, 20), 28),
                      .iso = 100,
                      .edits = {{.type = EditType::paint, .path = {{}}, .radius = 60, .color = {1, 0.5, 0}}}}};
  }

  TempDir folder;
  Renderer renderer{backend()};
  Scene scene = scene_of_parts({ball({7, -12, 0}, 12), ball({-7, 12, 0}, 12)});
};

TEST_F(PartFiles, HaveANamedGroupAndAVectorFillForEachPart) {
  scene.volumes[0].parts = {{.match = {"*KIDNEY"}, .color = Color{0, 1, 0}}};
  expect_files_alike(32);
  const std::string svg = read_file(folder / "a.svg");
  EXPECT_TRUE(contains(svg, "inkscape:label=\"a&lt;b&gt; &amp; &quot;c&quot; (ü\""));
  EXPECT_TRUE(contains(svg.substr(svg.find("inkscape:label=\"left kidney\"")), "fill=\"#00ff00\""));
  EXPECT_FALSE(contains(svg, "<image"));
  const std::string pdf = run({"qpdf", "--json", folder / "a.pdf"}).out;
  EXPECT_TRUE(contains(pdf, "u:left kidney"));
  EXPECT_TRUE(contains(pdf, "u:a<b> & \\\"c\\\" (ü"));
  EXPECT_EQ(run({"qpdf", "--show-npages", folder / "a.pdf"}).out, "1\n");
  renderer.save(scene, {folder / "a.json"});
  EXPECT_EQ(parse_json(read_file(folder / "a.json"))["layers"].back()["part"], "left kidney");
}

TEST_F(PartFiles, ShowVeilsAndPaintOnPartsAsThePictureDoes) {
  scene.volumes[0].parts = {{.match = {"2"}, .opacity = 0.3}};
  scene.volumes[0].edits = {{.type = EditType::paint, .path = {{12, 0, 0}}, .radius = 7, .color = {0, 0.4, 1}}};
  expect_files_alike(31);
}

TEST_F(PartFiles, PaintLiesUnderBlackLinesAndShowsInHighlights) {
  use_a_painted_ball();
  for (const StrokeLayer& layer : renderer.strokes(scene).layers) EXPECT_EQ(layer.color, Color{});
  const Picture picture = renderer.draw(scene);
  for (int x = 100; x < 220; ++x) EXPECT_LT(channel(picture, x, 90, 2), 215);
  expect_files_alike(32);
}

TEST_F(PartFiles, AColouredOutlineHasOneColour) {
  use_a_painted_ball();
  scene.style = Style::contour;
  scene.contour.width = 5;
  scene.coloring = Coloring::lines;
  expect_files_alike(35);
  const Picture picture = read_png(folder / "a.png");
  for (int x = 0; x < 320; ++x) EXPECT_GT(channel(picture, x, 120, 0), 170);
}

TEST_F(PartFiles, TagsAreGroupsAndAPlotterGetsAPenForEachAtMost) {
  use_a_painted_ball();
  SceneVolume& volume = scene.volumes[0];
  volume.edits.clear();
  for (int tag = 1; tag <= 8; ++tag) {
    volume.edits.push_back({.type = EditType::tag,
                            .path = {{13 * std::cos(0.785 * tag), 15, 13 * std::sin(0.785 * tag)}},
                            .radius = 6,
                            .tag = tag});
    volume.tags.push_back({tag, "tag " + std::string(tag, 'x'), Color{tag % 2 * 0.9, tag / 2 % 2 * 0.9, tag / 8.0}});
  }
  std::set<std::string> names;
  for (const Fill& fill : renderer.strokes(scene).fills) names.insert(fill.part);
  EXPECT_EQ(names.size(), 8U);
  scene.print.plotter = 0.3;
  for (const auto& [coloring, pens] : {std::pair(Coloring::fill, 1U), {Coloring::lines, 9U}}) {
    scene.coloring = coloring;
    renderer.save(scene, {folder / "a.json"});
    const Json strokes = parse_json(read_file(folder / "a.json"));
    std::set<int> used;
    for (const Json& layer : strokes["layers"]) used.insert(layer["surface"].get<int>());
    EXPECT_EQ(used.size(), pens);
  }
}

TEST_F(PartFiles, AreExportedAsTheyAreCutAndMoved) {
  const std::vector<PartInfo> before = renderer.parts(scene);
  renderer.export_volume(scene, folder / "same.seg.nrrd", {.parts = true});
  const std::vector<PartInfo> same = renderer.parts(open_scene(folder / "same.seg.nrrd"));
  ASSERT_EQ(same.size(), 2U);
  EXPECT_EQ(same[0].name, before[0].name);
  EXPECT_NEAR(same[0].volume, before[0].volume, 0.01);

  scene.volumes[0].parts = {{.match = {"2"}, .deform = {{.type = WarpType::shift, .offset = {-40, 0, 0}}}}};
  scene.slice = Slice{{}, {0, 0, 1}};
  renderer.export_volume(scene, folder / "moved.nii.gz", {.grow = true, .parts = true});
  const PartInfo moved = renderer.parts(open_scene(folder / "moved.nii.gz")).at(1);
  EXPECT_NEAR(moved.center[0], -47, 0.3);
  EXPECT_NEAR(moved.volume / before[1].volume, 0.5, 0.06);
}

TEST_F(PartFiles, BadInputIsNamed) {
  const auto draw = [&] { static_cast<void>(renderer.draw(scene)); };
  scene.volumes[0].parts = {{.match = {"left kidny"}}};
  EXPECT_TRUE(refuses(draw, "the nearest is \"left kidney\""));
  scene.volumes[0] = {.voxels = volume_of(ball({}, 20), 28), .parts = {{.match = {"1"}}}};
  EXPECT_TRUE(refuses(draw, "no label map"));
  Scene far = scene_of_parts({ball({}, 5)});
  far.volumes[0].deform = {{.type = WarpType::shift, .offset = {500, 0, 0}}};
  renderer.export_volume(far, folder / "far.nrrd", {.grow = true, .parts = true});
  scene.volumes[0].segmentation = {.path = folder / "far.nrrd"};
  EXPECT_TRUE(refuses(draw, "far.nrrd: it does not overlap"));
}

TEST_F(PartFiles, NamesGiveAnatomicalColours) {
  scene.volumes[0].segmentation = {.names = folder.write("vessels.txt", "1 iliac_artery_left\n2 InferiorVenaCava\n")};
  const std::vector<PartInfo> parts = renderer.parts(scene);
  EXPECT_GT(parts.at(0).color[0], 2 * parts[0].color[2]);
  EXPECT_GT(parts.at(1).color[2], 2 * parts[1].color[0]);
}

}  // namespace
}  // namespace burin::test
