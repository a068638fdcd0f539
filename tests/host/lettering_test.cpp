#include <random>

#include "host/base/json.h"
#include "host/label/level_text.h"
#include "host/scene/camera.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

/// Keeps a renderer's notices.
class Letterer {
 public:
  std::string told;
  Renderer renderer{backend(), [this](const std::string& line) { told += line + '\n'; }};
};

const Lettering& text_of(const std::vector<Lettering>& labels, const std::string& text) {
  const auto found = std::ranges::find(labels, text, &Lettering::text);
  if (found == labels.end()) throw Error("no lettering says " + text);
  return *found;
}

Distance rod(const glm::dvec3& from, const glm::dvec3& to, double radius) {
  return [=](const glm::dvec3& p) {
    return length(p - glm::mix(from, to, clamp(dot(p - from, to - from) / dot(to - from, to - from), 0.0, 1.0))) -
           radius;
  };
}

/// Balls and rods of many sizes, which overlap.
Scene crowd_of_parts(int count) {
  std::mt19937 random(11);
  const auto any = [&](double reach) { return reach * (static_cast<double>(random() % 2001) / 1000 - 1); };
  std::vector<Distance> shapes;
  for (int i = 0; i < count; ++i) {
    const glm::dvec3 at{any(15), any(15), any(15)};
    shapes.push_back(i % 3 == 0 ? rod(at, at * -0.5 + glm::dvec3{any(6), any(6), any(6)}, 3 + any(1))
                                : ball(at, 8 - 5.0 * i / count));
  }
  Scene scene = scene_of_parts(shapes, Style::contour);
  scene.size = {560, 480};
  scene.camera.reset();
  scene.volumes[0].parts = {{.match = {"*"}, .opacity = 1}};
  for (int i = 1; i <= count; ++i)
    scene.volumes[0].parts.push_back(
        {.match = {std::to_string(i)},
         .label = PartLabel{.text = i % 2 == 0 ? "Os " + std::to_string(i) : "Long muscle " + std::to_string(i)}});
  return scene;
}

Float2 point_of(const std::array<float, 2>& p) { return {p[0], p[1]}; }

std::vector<PixelBox> letter_boxes(const Lettering& label) {
  std::vector<PixelBox> boxes(label.letters.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) boxes[i].add(label.letters[i]);
  return boxes;
}

void expect_clear_of(const Lettering& a, const Lettering& b) {
  SCOPED_TRACE(a.text + " and " + b.text);
  PixelBox reach = text_box(b);
  reach.add(b.leader);
  for (const PixelBox& box : reach.meets(text_box(a)) ? letter_boxes(a) : std::vector<PixelBox>{}) {
    for (const PixelBox& other : letter_boxes(b)) ASSERT_FALSE(box.meets(other));
    for (int i = 0; i <= 200 && !b.leader.empty(); ++i)
      ASSERT_FALSE(box.holds(mix(point_of(b.leader[0]), point_of(b.leader[1]), to_float(i) / 200)));
  }
  if (a.leader.empty() || b.leader.empty()) return;
  const auto parts = [](const Ring& line, const Ring& other) {
    const Float2 way = point_of(line[1]) - point_of(line[0]);
    return cross(way, point_of(other[0]) - point_of(line[0])) * cross(way, point_of(other[1]) - point_of(line[0])) < 0;
  };
  EXPECT_FALSE(parts(a.leader, b.leader) && parts(b.leader, a.leader));
}

void expect_sound_layout(const std::vector<Lettering>& labels, const DepthImage& image) {
  const auto part_at = [&](const std::array<float, 2>& p) {
    return image.at(to_int(p[0]), to_int(p[1])).value_or(Snap{}).part;
  };
  for (const Lettering& label : labels) {
    const PixelBox box = text_box(label);
    EXPECT_TRUE(box.low.x > 0 && box.low.y > 0 && box.high.x < image.size[0] && box.high.y < image.size[1])
        << label.text;
    EXPECT_EQ(part_at(label.leader.empty() ? label.middle : label.leader[1]), label.part);
    for (const Ring& ring : label.letters) EXPECT_TRUE(label.leader.empty() || part_at(ring[0]).empty()) << label.text;
    for (const Lettering& other : labels) {
      if (&other != &label) expect_clear_of(label, other);
    }
  }
}

TEST(Lettering, NeverOverlapsOrCrossesAndEachLeaderEndsOnItsPart) {
  const Scene crowd = crowd_of_parts(36);
  Letterer own;
  std::mt19937 random(3);
  int on_parts = 0;
  int leaders = 0;
  for (int trial = 0; trial < 14; ++trial) {
    Scene scene = crowd;
    scene.view = std::to_string(random() % 360) + "," + std::to_string(static_cast<int>(random() % 160) - 80);
    SCOPED_TRACE(scene.view);
    for (int i = 1; i <= 36; ++i) {
      if (static_cast<int>(random() % 20) < trial)
        scene.volumes[0].parts.push_back({.match = {std::to_string(i)}, .visible = false});
    }
    if (trial % 4 == 3) scene.cuts = {{CutType::wedge}};
    own.told.clear();
    const std::vector<Lettering> labels = own.renderer.strokes(scene).labels;
    const DepthImage image = own.renderer.depth(scene);
    expect_sound_layout(labels, image);
    for (const Lettering& label : labels) ++(label.leader.empty() ? on_parts : leaders);
    EXPECT_FALSE(contains(own.told, "no room"));
    for (const auto& [part, pixels] : pixels_by_part(own.renderer, scene)) {
      EXPECT_TRUE(pixels < 200 || std::ranges::count(labels, part, &Lettering::part) == 1) << part;
    }
  }
  EXPECT_GT(on_parts, 30);
  EXPECT_GT(leaders, 60);
}

TEST(Lettering, ANameThatFitsLiesAlongItsPartAndTheOthersGetShortLeaders) {
  Scene scene = scene_of_parts({rod({-16, 0, -12}, {16, 0, 12}, 5), ball({-12, 0, 12}, 2.5)});
  const TempDir folder;
  scene.volumes[0].segmentation->names = folder.write("names.txt", "1 long_bone\n2 kidney_left\n");
  scene.lettering = {.name_parts = true, .size = 10.5};
  Renderer renderer(backend());
  const std::vector<Lettering> labels = renderer.strokes(scene).labels;
  const Lettering& bone = text_of(labels, "Long bone");
  EXPECT_TRUE(bone.leader.empty());
  const Float2 along = letter_boxes(bone).back().middle() - letter_boxes(bone).front().middle();
  EXPECT_NEAR(std::atan2(along.y, along.x), std::atan2(12, 16), 0.15);
  const Lettering& kidney = text_of(labels, "Kidney left");
  EXPECT_LT(length(point_of(kidney.leader.at(1)) - Float2{208, 72}), 6);
  EXPECT_LT(length(point_of(kidney.leader[1]) - point_of(kidney.leader[0])), 25);
  EXPECT_FLOAT_EQ(kidney.height, 14);  // 96 pixels to the inch.
  EXPECT_TRUE(kidney.italic);
  scene.print.width = 25.4 * 320 / 72;
  EXPECT_FLOAT_EQ(text_of(renderer.strokes(scene).labels, "Kidney left").height, 10.5);
}

TEST(Lettering, StaysWhereItIsPutByHand) {
  Scene scene = scene_of_parts({ball({}, 15), ball({-19, 0, 12}, 4)});
  scene.volumes[0].parts = {{.match = {"1"}, .label = PartLabel{.text = "Big", .place = PagePlace{0.55, 0.6}}},
                            {.match = {"2"}, .label = PartLabel{.text = "Small", .place = PagePlace{0.9, 0.9}}}};
  scene.volumes[0].labels = {{.text = "Own", .at = {8, 12, 4}, .size = 9, .place = PagePlace{0.1, 0.2}}};
  Renderer renderer(backend());
  for (int i = 0; i < 3; ++i, scene.camera = orbit(*scene.camera, {0, 0, 1}, 9)) {
    const std::vector<Lettering> labels = renderer.strokes(scene).labels;
    EXPECT_EQ(text_of(labels, "Big").middle, (std::array{176.0F, 144.0F}));
    EXPECT_TRUE(text_of(labels, "Big").leader.empty());
    EXPECT_LT(length(point_of(text_of(labels, "Small").middle) - Float2{288, 216}), 0.01);
    const auto [x, y] = text_of(labels, "Small").leader.at(1);
    EXPECT_EQ(renderer.probe_pixel(scene, x - 0.5, y - 0.5).value().part, "2");
    EXPECT_LT(length(point_of(text_of(labels, "Own").middle) - Float2{32, 48}), 0.01);
  }
}

TEST(Lettering, APlaceOnOtherTextIsToldAndOneAtTheEdgeStaysWhole) {
  Scene scene = scene_of_parts({ball({10, 0, 0}, 8), ball({-10, 0, 0}, 8)});
  scene.lettering.title = "A title";
  scene.volumes[0].parts = {{.match = {"1"}, .label = PartLabel{.text = "On it", .place = PagePlace{0.5, 0.06}}},
                            {.match = {"2"}, .label = PartLabel{.text = "At the edge", .place = PagePlace{1, 0.5}}}};
  Letterer own;
  EXPECT_LT(text_box(text_of(own.renderer.strokes(scene).labels, "At the edge")).high.x, 320);
  EXPECT_TRUE(contains(own.told, "1: its place is on or close to other lettering"));
  EXPECT_FALSE(contains(own.told, "2: "));
}

TEST(Lettering, StaysCalmInAFilm) {
  Scene scene = crowd_of_parts(18);
  Renderer renderer(backend());
  const std::vector<Camera> cameras = renderer.turntable(scene, 240);
  const auto jumps_in = [&](Shot shot) {
    std::map<std::string, Float2> last;
    int jumps = 0;
    for (int frame = 0; frame < 20; ++frame) {
      scene.camera = cameras[frame];
      const std::vector<Lettering> labels = renderer.strokes(scene, frame == 0 ? Shot::still : shot).labels;
      if (frame % 6 == 1) expect_sound_layout(labels, renderer.depth(scene));
      for (const Lettering& label : labels) {
        jumps += last.contains(label.part) && length(last[label.part] - point_of(label.middle)) > 8 ? 1 : 0;
        last[label.part] = point_of(label.middle);
      }
    }
    return jumps;
  };
  const int calm = jumps_in(Shot::next);
  EXPECT_LE(calm, 8);
  EXPECT_LT(4 * calm, jumps_in(Shot::still));
}

TEST(Lettering, NumbersHaveALegendOfWhatIsInView) {
  Scene scene = scene_of_parts({ball({12, 0, 0}, 9), ball({12, -16, 0}, 4), ball({-12, 0, 0}, 9)});
  scene.volumes[0].parts = {{.match = {"1"}, .label = PartLabel{.text = "First"}},
                            {.match = {"3"}, .label = PartLabel{.text = "Third"}}};
  scene.lettering = {.name_parts = true, .numbers = true};
  Letterer own;
  EXPECT_EQ(own.renderer.resolve(scene).lettering.legend, (std::vector<std::string>{"1", "3"}));
  const std::vector<Lettering> labels = own.renderer.strokes(scene).labels;
  EXPECT_EQ(std::ranges::find(labels, "3", &Lettering::part)->text, "2");
  EXPECT_GT(text_of(labels, "Third").middle[1], 200);
  EXPECT_TRUE(contains(own.told, "2: hidden, cut away or off the picture"));
}

TEST(Lettering, WhatIsLeftOutIsNamedWithTheReason) {
  Scene scene = scene_of_parts({ball({}, 22), ball({0, 21, 0}, 2), ball({8, 20, 0}, 2.5)});
  scene.camera->height = 20;
  scene.volumes[0].parts = {{.match = {"2"}, .label = PartLabel{.text = "A name much too long for it"}},
                            {.match = {"3"}, .label = PartLabel{.text = "\u0378"}}};
  scene.volumes[0].labels = {{.text = "Behind", .at = {0, -22, 0}},
                             {.text = "Kept", .at = {-6, 21, 4}, .height = 1, .leader = true}};
  Letterer own;
  const std::vector<Lettering> labels = own.renderer.strokes(scene).labels;
  ASSERT_EQ(labels.size(), 1);
  EXPECT_EQ(labels[0].text, "Kept");
  EXPECT_TRUE(contains(own.told, "2: left out, since there is no room"));
  EXPECT_TRUE(contains(own.told, "3: left out, since no installed font has a glyph for U+0378"));
  EXPECT_TRUE(contains(own.told, "labels[0] (Behind): left out"));
  EXPECT_TRUE(contains(own.told, "labels[1] (Kept): it lies on the drawing"));
}

TEST(Lettering, ALeaderStandsClearOfEveryVolumeInEveryStyle) {
  Scene scene{.volumes = {{.path = "phantom:sphere",
                           .iso = 100,
                           .labels = {{.text = "Ball", .at = {10, 17, 0}, .height = 4, .leader = true}}},
                          {.path = "phantom:torus", .iso = 100}},
              .view = "0,30",
              .size = {300, 300}};
  Renderer renderer(backend());
  for (const Style style : {Style::ink, Style::volume}) {
    scene.style = style;
    scene.volumes[0].labels[0].color = Color{0, 1, 0};
    Scene bare = renderer.resolve(scene);
    bare.volumes[0].labels.clear();
    const Picture plain = renderer.draw(bare);
    const Picture lettered = renderer.draw(scene);
    std::array<int, 2> green{};  // On the drawing, and beside it.
    for (int i = 0; i < 300 * 300; ++i) {
      if (channel(lettered, i % 300, i / 300, 1) - channel(lettered, i % 300, i / 300) > 150)
        ++green.at(channel(plain, i % 300, i / 300, 2) == channel(plain, 0, 0, 2) ? 1 : 0);
    }
    EXPECT_GT(green[1], 60);
    EXPECT_LT(green[0], 70);  // The leader alone.
  }
}

TEST(Lettering, ThePageIsRealTextWithATrueScaleBarSidesAndMeasures) {
  const TempDir folder;
  Scene scene = scene_of(volume_of(ball({}, 20), 24), Style::ink);
  scene.size = {500, 500};
  scene.camera.reset();
  scene.view = "left";
  scene.lettering = {.measures = true,
                     .scale_bar = true,
                     .sides = true,
                     .title = "<b>Fig. 1</b> & ☃",
                     .caption =
                         "An office's fine figure, with a caption that is too long for one line of so small a picture, "
                         "and is therefore broken."};
  scene.volumes[0].measures = {{"arc", {{-14.142, 14.142, 0}, {-14.142, -14.142, 0}}, PathKind::surface}};
  Renderer renderer(backend());
  renderer.save(scene, {folder / "a.png", folder / "a.svg", folder / "a.pdf", folder / "a.json"});
  const std::vector<Lettering> labels = renderer.strokes(scene).labels;
  PixelBox bar;
  bar.add(text_of(labels, "10 mm").swatches.at(0).outline);
  const double pixel_mm = renderer.probe_pixel(scene, 250, 250).value().position[1] -
                          renderer.probe_pixel(scene, 251, 250).value().position[1];
  EXPECT_NEAR(bar.size().x * pixel_mm, 10, 0.02);
  EXPECT_LT(text_of(labels, "A").middle[0], 100);  // From the patient's left, the face is on the picture's left.
  EXPECT_LT(text_of(labels, "S").middle[1], text_of(labels, "I").middle[1]);
  EXPECT_FALSE(text_of(labels, "arc: 31.4 mm").leader.empty());
  EXPECT_EQ(text_of(labels, scene.lettering.caption).rows.size(), 2);
  const DepthImage image = renderer.depth(scene);
  for (const Lettering& label : labels) {
    for (const Ring& ring : label.letters) EXPECT_FALSE(image.at(to_int(ring[0][0]), to_int(ring[0][1]))) << label.text;
  }

  const std::string script =
      "import xml.etree.ElementTree as t; print(*[e.text for e in t.parse('a.svg').iter() if 'font-family' in "
      "e.attrib])";
  for (const std::string& found : {run({"/usr/bin/python3", "-X", "utf8", "-c", script}, folder.path()).out,
                                   run({"pdftotext", "a.pdf", "-"}, folder.path()).out}) {
    for (const char* text : {"<b>Fig. 1</b> & ☃", "office's fine figure", "arc: 31.4 mm"})
      EXPECT_TRUE(contains(found, text));
  }
  EXPECT_EQ(parse_json(read_file(folder / "a.json"))["labels"][0]["text"], scene.lettering.title);
  ASSERT_EQ(run({"rsvg-convert", "-w", "500", "-o", "svg.png", "a.svg"}, folder.path()).status, 0);
  ASSERT_EQ(run({"pdftoppm", "-png", "-singlefile", "-r", "96", "a.pdf", "pdf"}, folder.path()).status, 0);
  for (const char* name : {"svg.png", "pdf.png"})
    EXPECT_GT(psnr(read_png(folder / name), read_png(folder / "a.png"), 5), 28) << name;
}

TEST(Sheets, HaveLetteredViewsAtOneScale) {
  const TempDir folder;
  Scene scene = scene_of_parts({rod({-18, 0, 0}, {18, 0, 0}, 4), ball({0, 0, 12}, 7)});
  scene.size = {600, 400};
  scene.sheet.views = {{"front"}, {"left", "From the left"}, {"top"}};
  scene.lettering.title = "Three views";
  Renderer renderer(backend());
  const Drawing drawing = renderer.strokes(scene);
  std::vector<PixelBox> balls;
  for (const Fill& fill : drawing.fills) {
    if (fill.part == "2") balls.emplace_back().add(fill.rings.at(0));
  }
  ASSERT_EQ(balls.size(), 3);
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_NEAR(balls[i].size().x, balls[0].size().x, 0.06 * balls[0].size().x);
    EXPECT_EQ(renderer.probe_pixel(scene, balls[i].middle().x, balls[i].middle().y).value().part, "2");
    EXPECT_LT(text_of(drawing.labels, std::string(1, "abc"[i])).middle[1], balls[i].low.y);
  }
  EXPECT_GT(text_of(drawing.labels, "From the left").middle[0], text_of(drawing.labels, "b").middle[0]);
  scene.print.dpi = 192;
  renderer.save(scene, {folder / "a.png", folder / "a.svg"});
  ASSERT_EQ(run({"rsvg-convert", "-w", "1200", "-h", "800", "-o", "svg.png", "a.svg"}, folder.path()).status, 0);
  EXPECT_GT(psnr(read_png(folder / "svg.png"), read_png(folder / "a.png"), 8), 29);
}

}  // namespace
}  // namespace burin::test
