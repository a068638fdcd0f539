// The outliner, the layout, the ways to open a file, and whole tasks.
#include <fmt/core.h>

#include "tests/viewer/session.h"

namespace burin::test {
namespace {

/// One of each kind of item.
const char* const full_scene = R"({"version": 1, "size": [400, 301], "style": "contour",
  "camera": {"eye": [16, 150, 0], "target": [16, 0, 0], "height": 60.2}, "cuts": [{"type": "wedge", "point": [20, 0, 0]}],
  "volumes": [{"path": "phantom:marker",
    "parts": [{"name": "arms", "range": [100, 200]}, {"name": "ball", "range": [100, 200], "open": 5}],
    "deform": [{"type": "twist", "angle": 20, "keyframes": [[0, 1], [2, 0]]}], "labels": [{"text": "Tip", "at": [36, 7, 0], "height": 4}],
    "measures": [{"name": "Span", "points": [[0, 3, 0], [36, 7, 0]]}]}]})";

using ViewerWindow = ViewerTest;

TEST_F(ViewerWindow, TheOutlinerHidesRenamesAndDeletes) {
  folder.write("s.json", full_scene);
  start();
  drag("outliner border/Border", 0, 120);
  const Picture whole = rendered();
  for (const char* item : {"Wedge 1", "Twist", "Tip", "Ball"}) click(std::string("outliner/Eye ") + item);
  Scene scene = save();
  EXPECT_FALSE(scene.cuts.at(0).visible || scene.volumes[0].deform.at(0).visible ||
               scene.volumes[0].labels.at(0).visible);
  EXPECT_EQ(scene.volumes[0].parts.at(1).visible, false);
  EXPECT_FALSE(rendered() == whole);
  EXPECT_TRUE(shows_saved_scene());

  click("outliner/Ball");
  input("key shift+h");
  const auto visible = [&](int part) { return Renderer({Backend::cpu}).parts(saved_scene()).at(part).visible; };
  save();
  EXPECT_TRUE(!visible(0) && visible(1));
  click("properties/Solo");
  EXPECT_TRUE(save() == scene) << "a second solo brings back what showed";

  double_click("outliner/Wedge 1");
  type("Front quarter");
  click("outliner/Arms");
  input("key F2");
  type("limbs");
  click("outliner/Span");
  input("key Delete");
  scene = save();
  EXPECT_EQ(scene.cuts[0].name, "Front quarter");
  EXPECT_EQ(scene.volumes[0].parts.at(0).name, "limbs");
  EXPECT_TRUE(scene.volumes[0].measures.empty());

  click(middle_x + 40, middle_y);
  EXPECT_EQ(shown("properties/title: "), "Limbs");
  click(middle_x + 150, middle_y + 120);
  EXPECT_EQ(shown("properties/title: "), "Look");
}

TEST_F(ViewerWindow, FindsOneOfThousandsOfParts) {
  std::string voxels;
  for (int i = 0; i < 40 * 40 * 20; ++i) {
    const int label = 1 + i % 40 / 2 + i / 40 % 40 / 2 * 20 + i / 1600 / 2 * 400;
    voxels += {static_cast<char>(label % 256), static_cast<char>(label / 256)};
  }
  folder.write("many_40x40x20_uint16.raw", voxels);
  folder.write("s.json", R"({"version": 1, "size": [200, 200], "style": "surface",
    "volumes": [{"path": "many_40x40x20_uint16.raw", "segmentation": {}, "parts": [{"match": "*", "opacity": 1}]}]})");
  start();
  EXPECT_LT(controls().size(), 120) << "only the lines in view are drawn";
  input("key ctrl+f");
  type("3999");
  click("outliner/Eye 3999");
  EXPECT_TRUE(save().volumes[0].parts.back() == (Part{.match = {"3999"}, .visible = false}));
}

TEST_F(ViewerWindow, RemembersItsLayoutAndItsFiles) {
  write_scene();
  start();
  click("drawers/Timeline");
  drag("side border/Border", -100, 0);
  drag("drawer border/Border", 0, -50);
  const std::array corner = place_of("picture/Canvas", 1, 1);
  EXPECT_NEAR(corner[0], 57 + canvas_width - 100, 3);
  input("key ctrl+q");
  ASSERT_EQ(viewer->wait().status, 0);
  start({}, "Sample knot");
  EXPECT_EQ(place_of("picture/Canvas", 1, 1), corner);
  click("start/s.json");
  EXPECT_TRUE(contains(title(), "s.json"));
  EXPECT_FALSE(shown("start/"));
}

TEST_F(ViewerWindow, TheTimelineSetsAndPlaysKeyframes) {
  folder.write("s.json", full_scene);
  start({"s.json", "--panel", "timeline"});
  click("drawer/Track", 0.25);
  EXPECT_NEAR(save().time, 1, 0.06);
  click("drawer/", 0.95);
  EXPECT_EQ(save().volumes[0].deform[0].keyframes.size(), 3);
  const auto [x, y] = place_of("drawers/Play");
  input(fmt::format("mousemove {} {} click 1 sleep 0.6 click 1", x, y));
  const double before = saved_scene().time;
  EXPECT_NE(save().time, before);
}

TEST_F(ViewerWindow, AsksForARawFilesLayoutAndLocatesAScanThatMoved) {
  std::string voxels;
  for (int i = 0; i < 30 * 20 * 10; ++i) voxels += static_cast<char>(i % 30 * 4 + i / 600);
  folder.write("scan.raw", voxels);
  start({"scan.raw", "--style", "surface"}, "No volume");
  type("30\t20\t10");
  ASSERT_TRUE(contains(title(), "scan.raw"));
  input("key ctrl+s");
  type("s");
  EXPECT_EQ(saved_scene().volumes[0].read.size, (Volume::Size{30, 20, 10}));

  fs::create_directory(folder / "moved");
  fs::rename(folder / "scan.raw", folder / "moved/scan.raw");
  input("key ctrl+o");
  type("s.json");
  click("dialog/Locate…");
  type("moved/scan.raw");
  EXPECT_TRUE(contains(title(), "*s.json"));
  EXPECT_TRUE(fs::equivalent(save().volumes[0].path, folder / "moved/scan.raw"));
}

TEST_F(ViewerWindow, TheLookShowsSkinAndBoneAndEachStyle) {
  start({"phantom:showpiece", "--size", "400x301"}, "Sample knot");
  const Picture window = screen();
  const auto colour_of = [&](const std::string& style) {
    const auto [x, y] = place_of("properties/" + style, 0.04, 0.76);
    return channel(window, x, y);
  };
  EXPECT_GT(colour_of("Contour"), 240);
  EXPECT_LT(colour_of("MIP"), 20);
  click("properties/Both");
  click("properties/Pencil");
  input("key ctrl+s");
  type("s");
  EXPECT_EQ(saved_scene().style, Style::pencil);
  EXPECT_EQ(saved_scene().volumes[0].surfaces.size(), 2);
}

TEST_F(ViewerWindow, SoloEndsAfterARenameAndTheDrawerLeavesThePicturesSize) {
  const fs::path parts = shared_dir() / "data/parts/abdomen_seg.nii.gz";
  SKIP_WITHOUT(parts);
  start({parts}, "abdomen_seg");
  click("outliner/Eye Spleen");
  click("outliner/Liver");
  input("key shift+h key F2");
  type("Hepar");
  input("key shift+h key ctrl+s");
  type("s");
  const std::vector<PartInfo> all = Renderer({Backend::cpu}, [](const std::string& /*line*/) {}).parts(saved_scene());
  for (const PartInfo& part : all) EXPECT_EQ(part.visible, part.name != "spleen") << part.name;
  const std::array before = saved_scene().size;
  click("drawers/Profiler");
  EXPECT_EQ(save().size, before);
}

TEST_F(ViewerWindow, MakesALabelledFigureOfAnAbdomen) {
  const fs::path parts = shared_dir() / "data/parts";
  SKIP_WITHOUT(parts / "abdomen_seg.nii.gz");
  start({}, "Sample knot");
  click("start/Open a scan or a scene…");
  type(parts);
  double_click("dialog/abdomen_seg.nii.gz");
  click("outliner/Search");
  type("bowel", true);
  click("outliner/Eye Small bowel");
  click("rail/Cut");
  click("picture/Canvas", 0.55, 0.5);
  click("rail/Name");
  click("options/Name all parts");
  const auto [x, y] = place_of("picture/text: Liver");
  const auto [left, top] = place_of("picture/Canvas", 0, 0);
  drag(x, y, left + 90, top + 40);
  click("menu/Export");
  click("dialog/SVG");
  click("dialog/Export");
  const std::string svg = read_file(folder / "abdomen_seg.svg");
  EXPECT_TRUE(contains(svg, R"(inkscape:label="liver")") && contains(svg, "Liver") && contains(svg, "Aorta"));
  EXPECT_FALSE(contains(svg, "small_bowel") || contains(svg, "Small bowel"));

  input("key Escape key ctrl+s");
  type("s");
  EXPECT_EQ(saved_scene().cuts.at(0).type, CutType::wedge);
  const std::vector<Lettering> names =
      Renderer({Backend::cpu}, [](const std::string& /*line*/) {}).strokes(saved_scene()).labels;
  const auto liver = std::ranges::find(names, "Liver", &Lettering::text);
  ASSERT_NE(liver, names.end());
  EXPECT_NEAR(liver->middle[0], 90, 3);
  EXPECT_NEAR(liver->middle[1], 40, 3);
}

TEST_F(ViewerWindow, MakesTheBrainOfAHeadAPart) {
  SKIP_WITHOUT(ch2());
  start({}, "Sample knot");
  click("start/Head, MR");
  click("rail/Wand");
  click("options/Show slices");
  click("drawer/Axial", 0.38, 0.4);
  double_click("outliner/Part 1");
  type("brain");
  input("key ctrl+s");
  type("s");
  Renderer renderer({Backend::cpu}, [](const std::string& /*line*/) {});
  renderer.export_volume(saved_scene(), folder / "parts.nrrd", {.parts = true});
  const PartInfo brain = renderer.parts(saved_scene()).back();
  EXPECT_EQ(brain.name, "brain");

  const Volume found = load_volume(folder / "parts.nrrd");
  const Volume stripped = load_volume(ch2().parent_path() / "ch2bet.nii.gz");
  double both = 0;
  double each = 0;
  for (int i = 0; i < 181 * 217 * 181; i += 7) {
    const bool is_found = found.value(i % 181, i / 181 % 217, i / (181 * 217)) == static_cast<double>(brain.value);
    const bool is_brain = stripped.value(i % 181, i / 181 % 217, i / (181 * 217)) > 0;
    both += is_found && is_brain ? 2 : 0;
    each += (is_found ? 1 : 0) + (is_brain ? 1 : 0);
  }
  std::printf("Dice %.3f against the stripped brain\n", both / each);
  EXPECT_GT(both / each, 0.85);
}

/// Its size, and the scale of the controls.
using Screen = std::pair<std::string, std::string>;

class ViewerScreens : public ViewerTest, public testing::WithParamInterface<Screen> {
 protected:
  ViewerScreens() : ViewerTest(GetParam().first) {}

  void expect_whole(const std::string& after) const {
    for (const Control& control : controls()) EXPECT_FALSE(control.clipped) << control.name << ", after " << after;
  }
};

TEST_P(ViewerScreens, NothingIsClipped) {
  folder.write("s.json", full_scene);
  start({"--window", GetParam().first, "--ui-scale", GetParam().second}, "Sample knot");
  expect_whole("the start");
  input("key ctrl+o");
  expect_whole("the file dialog");
  type("s.json");
  for (const char* keys : {"o", "c F5", "w F6", "b F7", "x F8", "a F9", "s F9", "k", "t", "n", "m", "p", "l", "ctrl+e",
                           "Escape F1", "Escape"}) {
    input(std::string("key ") + keys);
    expect_whole(keys);
  }
  for (const char* page : {"Lettering", "Paper", "Sample marker", "Cuts"}) {
    click(std::string("outliner/") + page);
    expect_whole(page);
  }
}

INSTANTIATE_TEST_SUITE_P(Viewer, ViewerScreens, testing::Values(Screen{"1024x640", "1"}, Screen{"1600x1000", "2"}),
                         [](const auto& own) { return std::string("At") + own.param.first; });

TEST_F(ViewerWindow, EachReleasedPanelsNameShowsItsControls) {
  folder.write("s.json", full_scene);
  const std::vector<std::pair<const char*, const char*>> panels{
      {"volume", "properties/Calm noise"}, {"style", "properties/Ink"},
      {"transfer", "properties/Opacity"},  {"hatching", "properties/Darkness"},
      {"contours", "properties/Creases"},  {"pen", "properties/Brush"},
      {"surfaces", "properties/Slabs"},    {"deform", "properties/Angle"},
      {"slice", "drawer/Axial"},           {"output", "properties/Paper width"},
      {"pipeline", "drawer/1 Depth"},      {"profiler", "drawer/Frames"},
      {"edit", "options/Erase"},           {"parts", "properties/Explode"},
      {"find", "options/Next part"},       {"regions", "properties/Brush a tag on"},
      {"labels", "properties/Text"},       {"measure", "properties/In the figure"},
      {"cuts", "properties/Wedge"},        {"plate", "properties/Title"}};
  for (const auto& [panel, control] : panels) {
    const Outcome outcome =
        run(on_display({program(), "view", "s.json", "--panel", panel, "--screenshot", "w.png"}), folder.path());
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_NO_THROW(static_cast<void>(place_of(control))) << panel;
  }
}

}  // namespace
}  // namespace burin::test
