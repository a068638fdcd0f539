// Ways in which a viewer can lose work, or mislead.
#include <csignal>

#include "tests/viewer/session.h"

namespace burin::test {
namespace {

/// A ball of radius 20 mm fills the picture, at 5 pixels to a millimetre.
class ViewerFaults : public ViewerTest {
 protected:
  void open_ball(const std::string& volume_keys = "", const std::string& style = "surface") {
    folder.write("s.json", R"({"version": 1, "volumes": [{"path": "phantom:sphere", "iso": 100)" + volume_keys +
                               R"(}], "size": [400, 301], "style": ")" + style +
                               R"(", "camera": {"eye": [0, 150, 0], "target": [0, 0, 0], "height": 60.2}})");
    start();
  }
};

TEST_F(ViewerFaults, APinMovesOnlyWhatIsNearIt) {
  open_ball();
  input("key k");
  drag(middle_x + 60, middle_y, middle_x + 110, middle_y);
  const Scene one = save();
  const Warp& warp = one.volumes[0].deform.at(0);
  ASSERT_EQ(warp.type, WarpType::pins);
  EXPECT_NEAR(warp.pairs.at(0).target[0], -22, 0.3);
  ASSERT_LT(warp.radius, 24);
  for (const auto& [x, y] : {std::pair(-60, 0), {0, 70}, {0, -70}, {-10, 0}}) click(middle_x + x, middle_y + y);
  drag(middle_x, middle_y - 70, middle_x, middle_y - 110);
  EXPECT_EQ(save().volumes[0].deform.at(0).pairs.size(), 5);
  Renderer renderer({Backend::cpu});
  for (const Scene& scene : {one, saved_scene()}) {
    EXPECT_GT(renderer.probe(scene, {-21, 15, 0}).value, 100) << "the pin's own material has followed";
    for (const Vector& far : {Vector{20, 0, 0}, Vector{0, -20, 0}, Vector{0, 0, -20}})
      EXPECT_NEAR(renderer.probe(scene, far).value, 100, 1);
  }
}

TEST_F(ViewerFaults, ADoubleClickOnAFolderOnlyEntersIt) {
  fs::create_directory(folder / "a folder");
  const fs::path other =
      folder.write("a folder/other.json", R"({"version": 1, "volumes": [{"path": "phantom:torus"}]})");
  open_ball();
  input("key ctrl+o");
  const std::array under_mouse = place_of("dialog/a folder");
  double_click("dialog/a folder");
  EXPECT_EQ(place_of("dialog/other.json"), under_mouse);
  EXPECT_TRUE(contains(title(), "s.json"));
  input("key Escape key ctrl+shift+s");
  type("mine", true);
  double_click("dialog/a folder");
  click("dialog/Save");
  EXPECT_TRUE(fs::exists(folder / "a folder/mine.json"));
  EXPECT_TRUE(contains(read_file(other), "torus"));
  input("key ctrl+o");
  double_click("dialog/other.json");
  EXPECT_TRUE(contains(title(), "other.json"));
}

TEST_F(ViewerFaults, TheHistoryHoldsTheWorkAndNotTheCamera) {
  open_ball();
  input("key b");
  click(middle_x, middle_y);
  input("key o");
  drag(middle_x, middle_y, middle_x + 50, middle_y);
  const Scene turned = save();
  click("menu/Edit");
  click("popup/Undo: Paint");
  EXPECT_EQ(shown("status/message: "), "Undone: Paint");
  EXPECT_TRUE(save().volumes[0].edits.empty());
  EXPECT_TRUE(saved_scene().camera == turned.camera);
  input("key 3");
  input("key ctrl+shift+z");
  EXPECT_TRUE(save().volumes[0].edits == turned.volumes[0].edits);
  EXPECT_FALSE(saved_scene().camera == turned.camera);
}

TEST_F(ViewerFaults, AnExportTellsOfALabelThatItLeavesOut) {
  // No font has this letter, which is unassigned. Few have 骨.
  open_ball(R"(, "labels": [{"text": "Os \u0378", "at": [0, 20, 0]}])", "ink");
  EXPECT_TRUE(shown("outliner/Warning Os"));
  input("key ctrl+e");
  EXPECT_TRUE(contains(shown("dialog/warning: ").value_or(""), "U+0378"));
  type("figure.svg");
  EXPECT_TRUE(contains(shown("dialog/text: ").value_or(""), "left out"));
  EXPECT_TRUE(contains(shown("status/message: ").value(), "but not all"));
}

TEST_F(ViewerFaults, ANewLabelTakesTheKeyboardAndItsTextIsNeverLost) {
  open_ball("", "ink");
  input("key t");
  ASSERT_EQ(run(on_display({"xdotool", "mousemove", std::to_string(middle_x), std::to_string(middle_y), "click", "1",
                            "type", "box 12"}))
                .status,
            0);
  ASSERT_TRUE(falls_idle());
  EXPECT_FALSE(contains(shown("status/frame: ").value(), "draft"));
  EXPECT_TRUE(shown("options/On the surface")) << "the letters have not chosen other tools";
  EXPECT_EQ(save().volumes[0].labels.at(0).text, "box 12");

  click("properties/Text", 0.95);
  type("3", true);
  input("key ctrl+q");
  ASSERT_TRUE(shown("dialog/Discard"));
  input("key Escape");
  click("properties/Text", 0.95);
  type("4", true);
  ASSERT_EQ(kill(viewer->id(), SIGKILL), 0);
  viewer->wait();
  start({}, "No volume");
  input("key Return");
  EXPECT_EQ(save().volumes[0].labels.at(0).text, "box 1234");
}

TEST_F(ViewerFaults, AMessageGoesWithItsCause) {
  folder.write("next.json", R"({"version": 1, "volumes": [{"path": "phantom:torus", "iso": 100}], "size": [50, 50]})");
  const std::string stray = R"(, "labels": [{"text": "Far", "at": [0, 900, 0]}])";
  open_ball(stray);
  ASSERT_TRUE(contains(shown("status/message: ").value(), "Far"));
  click("outliner/Far");
  input("key Delete");
  EXPECT_EQ(shown("status/message: "), "");
  input("key ctrl+z");
  ASSERT_TRUE(contains(shown("status/message: ").value(), "Far"));
  input("key ctrl+o");
  type("next.json");
  EXPECT_EQ(shown("status/message: "), "");
}

TEST_F(ViewerFaults, AnExportNeverChangesItsEndingUnasked) {
  open_ball();
  input("key ctrl+e");
  type("surf.svg");
  ASSERT_TRUE(shown("dialog/Export surf.png"));
  EXPECT_EQ(std::ranges::count_if(folder.names(), [](const std::string& name) { return name.starts_with("surf"); }), 0);
  click("dialog/Export it in ink");
  EXPECT_TRUE(contains(read_file(folder / "surf.svg"), "<path"));
  EXPECT_EQ(save().style, Style::surface);
  input("key ctrl+e");
  type("surf.jpg");
  EXPECT_TRUE(contains(shown("dialog/warning: ").value_or(""), "must end in"));
}

TEST_F(ViewerFaults, EscapeClosesAMenuAndNothingIsErasedUnderNoPaint) {
  open_ball();
  click("menu/File");
  ASSERT_TRUE(shown("popup/Quit"));
  input("key Escape");
  EXPECT_FALSE(shown("popup/"));

  input("key b");
  for (const std::size_t edits : {0, 2}) {
    if (edits > 0) click(middle_x, middle_y);
    click("options/More");
    click("popup/Erase under paint");
    input("key Escape");
    EXPECT_EQ(save().volumes[0].edits.size(), edits);
  }
  input("key F1");
  EXPECT_TRUE(shown("dialog/Enter: ") && shown("dialog/Ctrl+click: ") && shown("dialog/Delete: "));
}

}  // namespace
}  // namespace burin::test
