#include "host/output/formats.h"
#include "host/scene/camera.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene labelled(const std::string& text, Style style = Style::ink) {
  static const Volume volume = volume_of(ball({}, 20), 28);
  Scene scene = scene_of(volume, style);
  scene.size = {480, 360};
  scene.camera = Camera{{0, 100, 0}, {}, {0, 0, 1}, 30, 60};
  scene.volumes[0].labels = {{.text = text, .at = {0, 20, -6}, .height = 6}};
  return scene;
}

/// Left, top, right and bottom.
std::array<float, 4> box_of(const Lettering& label) {
  std::array<float, 4> box{1e9, 1e9, -1e9, -1e9};
  for (const Ring& ring : label.letters) {
    for (const auto& [x, y] : ring) box = {min(box[0], x), min(box[1], y), max(box[2], x), max(box[3], y)};
  }
  return box;
}

TEST(Labels, LieWhereTheyArePutAndMoveWithAWarp) {
  Renderer renderer(backend());
  Scene scene = labelled("Bone");
  scene.volumes[0].labels[0].at = {0, 20, 0};
  const std::array level = box_of(renderer.strokes(scene).labels.at(0));
  EXPECT_NEAR(level[0] + level[2], 480, 8);
  EXPECT_NEAR(level[3] - level[1], 0.74 * 6 * 6, 2);  // The capitals' height.
  scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {-5, 0, 0}}};
  EXPECT_NEAR(box_of(renderer.strokes(scene).labels.at(0))[0], level[0] + 30, 0.2);
  scene.volumes[0].labels[0].toward = Vector{0, 20, 9};
  const std::array upright = box_of(renderer.strokes(scene).labels.at(0));
  EXPECT_NEAR(upright[3] - upright[1], level[2] - level[0], 1);
}

TEST(Labels, FollowAnEditAndAreHiddenByWhatIsInFront) {
  Renderer renderer(backend());
  Scene scene = labelled("Bone");
  scene.camera->eye = {50, 100, 0};
  const float before = renderer.strokes(scene).labels.at(0).middle[0];
  scene.volumes[0].edits = {{.type = EditType::add, .path = {{0, 20, -6}}, .radius = 12, .offset = 60}};
  EXPECT_GT(renderer.strokes(scene).labels.at(0).middle[0], before + 3);
  scene.camera->eye = {100, 0, 0};
  EXPECT_FALSE(renderer.strokes(scene).labels.at(0).seen.empty());
  scene.camera->eye = {0, -100, 0};
  EXPECT_TRUE(renderer.strokes(scene).labels.empty());
}

TEST(Labels, NeverFlickerAndShowInEveryStyle) {
  Renderer renderer(backend());
  Scene scene = labelled("Bone");
  for (int i = 0; i < 12; ++i) {
    scene.camera = orbit(*scene.camera, normalize(glm::dvec3{1, 0, 2}), 2.3);
    EXPECT_TRUE(renderer.strokes(scene).labels.at(0).seen.empty()) << i;
  }
  for (const Style style : {Style::surface, Style::volume, Style::mip, Style::pencil}) {
    scene = labelled("Bone", style);
    scene.volumes[0].labels[0].color = Color{0, 1, 0};
    const Picture picture = renderer.draw(scene);
    int green = 0;
    for (int i = 0; i < 480 * 360; ++i)
      green += channel(picture, i % 480, i / 480, 1) - channel(picture, i % 480, i / 480) > 200 ? 1 : 0;
    EXPECT_GT(green, 300) << static_cast<int>(style);
  }
}

TEST(Labels, HatchingLeavesAMarginAroundTheLetters) {
  Scene scene = labelled("Bone");
  scene.hatch.darkness = 2;
  const Drawing drawing = Renderer(backend()).strokes(scene);
  float nearest = 1e9;
  for (const StrokeLayer& layer : drawing.layers) {
    for (const Stroke& stroke : layer.strokes) {
      for (const auto& [x, y, width] : stroke) {
        for (const Ring& ring : drawing.labels.at(0).letters)
          nearest = min(nearest, std::hypot(ring[0][0] - x, ring[0][1] - y));
      }
    }
  }
  EXPECT_GT(nearest, 3);
  EXPECT_LT(nearest, 12);
}

TEST(Labels, LeadersNeitherOverlapNorCross) {
  Scene scene = labelled("");
  scene.volumes[0].labels.clear();
  for (int i = 0; i < 14; ++i) {
    const glm::dvec3 at = normalize(glm::dvec3{std::sin(2.4 * i), 1.5, 0.5 * std::cos(7.0 * i)}) * 20.0;
    scene.volumes[0].labels.push_back(
        {.text = "Part " + std::to_string(i), .at = to_vector(at), .height = 2.5, .leader = true});
  }
  const std::vector<Lettering> labels = Renderer(backend()).strokes(scene).labels;
  ASSERT_EQ(labels.size(), 14);
  const auto parts = [](const Ring& line, const Ring& other) {
    const auto side = [&](const auto& p) {
      return (line[1][0] - line[0][0]) * (p[1] - line[0][1]) > (line[1][1] - line[0][1]) * (p[0] - line[0][0]);
    };
    return side(other[0]) != side(other[1]);
  };
  for (const Lettering& a : labels) {
    const std::array own = box_of(a);
    EXPECT_TRUE(own[0] > 0 && own[1] > 0 && own[2] < 480 && own[3] < 360);
    for (const Lettering& b : std::span(labels.data(), &a)) {
      const std::array other = box_of(b);
      EXPECT_TRUE(own[2] < other[0] || other[2] < own[0] || own[3] < other[1] || other[3] < own[1]);
      EXPECT_FALSE(parts(a.leader, b.leader) && parts(b.leader, a.leader));
    }
  }
}

TEST(Labels, TextStaysTextInVectorFilesThatLookLikeThePicture) {
  const TempDir folder;
  const std::string text = "</g>&\"(é)\\Ω";
  Scene scene = labelled(text);
  scene.volumes[0].labels[0].height = 4;
  scene.volumes[0].labels.push_back({.text = "]]><b>", .at = {5, 17, 9}, .height = 3, .leader = true});
  Renderer(backend()).save(scene, {folder / "a.png", folder / "a.svg", folder / "a.pdf"});
  const Outcome parsed =
      run({"/usr/bin/python3", "-X", "utf8", "-c",
           "import xml.etree.ElementTree as t; print(''.join(t.parse('a.svg').getroot().itertext()))"},
          folder.path());
  EXPECT_TRUE(contains(parsed.out, text)) << parsed.err;
  EXPECT_TRUE(contains(parsed.out, "]]><b>"));
  EXPECT_TRUE(contains(run({"pdftotext", "a.pdf", "-"}, folder.path()).out, text));
  ASSERT_EQ(run({"rsvg-convert", "-w", "480", "-o", "svg.png", "a.svg"}, folder.path()).status, 0);
  ASSERT_EQ(run({"pdftoppm", "-png", "-singlefile", "-r", "96", "a.pdf", "pdf"}, folder.path()).status, 0);
  for (const char* name : {"svg.png", "pdf.png"})
    EXPECT_GT(psnr(read_png(folder / name), read_png(folder / "a.png"), 4), 26) << name;
}

TEST(Labels, CarryAnImageAndWindowsAMask) {
  const TempDir folder;
  folder.write("i.png", encode_png({{4, 1}, {255, 0, 0, 255, 255, 0, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255}}));
  folder.write("m.png", encode_png({{2, 1}, {0, 0, 0, 255, 255, 255, 255, 255}}));
  Scene scene = labelled("", Style::surface);
  scene.volumes[0].labels = {{.at = {0, 20, 0}, .height = 4, .image = folder / "i.png"}};
  Renderer renderer(backend());
  const Picture picture = renderer.draw(scene);
  EXPECT_GT(channel(picture, 215, 180, 0) - channel(picture, 215, 180, 2), 240);
  EXPECT_GT(channel(picture, 265, 180, 2) - channel(picture, 265, 180, 0), 240);

  scene.volumes[0].labels.clear();
  scene.volumes[0].cutaways = {{.at = {0, 20, 0}, .width = 20, .height = 10, .depth = 5, .mask = folder / "m.png"}};
  const DepthImage depths = renderer.depth(scene);
  EXPECT_NEAR(depths.at(265, 180).value().position[1] - depths.at(214, 180).value().position[1], 5, 0.3);
}

TEST(Labels, BadOnesAreNamed) {
  Renderer renderer(backend());
  const auto refused = [&](const Label& label, const std::string& words) {
    Scene scene = labelled("Fine");
    scene.volumes[0].labels.push_back(label);
    const auto draw = [&] { static_cast<void>(renderer.draw(scene)); };
    return refuses(draw, "labels[1]") && refuses(draw, words);
  };
  EXPECT_TRUE(refused({.text = "Far", .at = {0, 400, 0}}, "off the surface"));
  EXPECT_TRUE(refused({.text = "A", .at = {0, 20, 0}, .font = "gone.ttf"}, "gone.ttf"));
  EXPECT_TRUE(refused({.text = "\u0378", .at = {0, 20, 0}}, "U+0378"));  // No font has it.
  EXPECT_TRUE(refused({.at = {0, 20, 0}, .image = "gone.png"}, "gone.png"));
}

}  // namespace
}  // namespace burin::test
