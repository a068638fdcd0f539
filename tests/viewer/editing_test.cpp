#include <csignal>

#include "tests/viewer/session.h"

namespace burin::test {
namespace {

/// A ball of radius 20 mm fills the picture, at 5 pixels to a millimetre.
class ViewerEditing : public ViewerTest {
 protected:
  void open_ball(const std::string& volume_keys = "", const std::string& style = "surface") {
    folder.write("s.json", R"({"version": 1, "volumes": [{"path": "phantom:sphere", "iso": 100)" + volume_keys +
                               R"(}], "size": [400, 301], "style": ")" + style +
                               R"(", "camera": {"eye": [0, 150, 0], "target": [0, 0, 0], "height": 60.2}})");
    start();
  }
};

TEST_F(ViewerEditing, PaintsErasesAndUndoes) {
  open_ball();
  input("key b");
  drag(middle_x - 40, middle_y, middle_x + 40, middle_y);
  click("options/Erase");
  input("mousemove " + std::to_string(middle_x) + " " + std::to_string(middle_y - 50) + " mousedown 1");
  input("sleep 0.3 mousemove_relative 1 0 sleep 0.3 mousemove_relative -- -1 0");  // Held still, it does not dig.
  input("mouseup 1");
  const std::vector<Edit> edits = save().volumes[0].edits;
  ASSERT_EQ(edits.size(), 2);
  EXPECT_EQ(edits[0].type, EditType::paint);
  EXPECT_EQ(edits[1].type, EditType::erase);
  EXPECT_NEAR(edits[0].path.front()[0], 8, 0.2);
  EXPECT_NEAR(edits[0].path.back()[0], -8, 0.2);
  for (const Edit& edit : edits) {
    for (const Vector& point : edit.path) EXPECT_NEAR(length(to_glm(point)), 20, 0.05);
  }
  EXPECT_TRUE(shows_saved_scene());
  input("key ctrl+z");
  EXPECT_EQ(save().volumes[0].edits, std::vector{edits[0]});
  EXPECT_TRUE(shows_saved_scene());
  input("key ctrl+z key ctrl+shift+z key ctrl+shift+z");
  EXPECT_EQ(save().volumes[0].edits, edits);
}

TEST_F(ViewerEditing, BrushesFreelyAndUnderAWarp) {
  open_ball(R"(, "deform": [{"type": "shift", "offset": [4, 0, 0]}])", "ink");
  input("key b");
  click(middle_x - 20, middle_y);
  click("options/More");
  click("popup/Free in 3D");
  input("key Escape");
  input("mousemove " + std::to_string(middle_x - 20) + " " + std::to_string(middle_y));
  const double before = save().volumes[0].edits.at(0).path.at(0)[1];
  input("click 1");
  input("click --repeat 4 4");
  input("click 1");
  const std::vector<Edit> edits = save().volumes[0].edits;
  ASSERT_EQ(edits.size(), 3);
  EXPECT_NEAR(before, 20, 0.05);
  EXPECT_NEAR(edits[0].path[0][0], 0, 0.2);
  EXPECT_NEAR(edits[2].path[0][0], 0, 0.2);
  EXPECT_NEAR(edits[1].path[0][1] - edits[2].path[0][1], 2 * edits[2].radius, 1e-3);
}

TEST_F(ViewerEditing, MeasuresAndExports) {
  open_ball();
  input("key m");
  click(middle_x - 60, middle_y);
  click(middle_x + 40, middle_y);
  drag(middle_x + 40, middle_y, middle_x + 60, middle_y);
  input("key Return");
  click(middle_x, middle_y - 50);
  const std::vector<Measure> measures = save().volumes[0].measures;
  ASSERT_EQ(measures.size(), 2);
  EXPECT_NEAR(length(to_glm(measures[0].points.at(0)) - to_glm(measures[0].points.at(1))), 24, 0.2);
  click("properties/Export all as CSV…");
  type("lengths");
  EXPECT_TRUE(contains(read_file(folder / "lengths.csv"), "Measure 1,2,"));
}

TEST_F(ViewerEditing, PlacesAndDragsALabelAndACutaway) {
  open_ball("", "ink");
  input("key t");
  click(middle_x, middle_y - 40);
  click(middle_x + 40, middle_y - 50);
  type("Crown");
  drag(middle_x, middle_y - 40, middle_x - 10, middle_y - 50);
  input("key w");
  click(middle_x, middle_y + 30);
  click(middle_x + 30, middle_y + 30);
  drag(middle_x, middle_y + 30, middle_x + 5, middle_y + 35);
  const SceneVolume volume = save().volumes[0];
  ASSERT_EQ(volume.labels.size(), 1);
  ASSERT_EQ(volume.cutaways.size(), 1);
  EXPECT_EQ(volume.labels[0].text, "Crown");
  EXPECT_NEAR(volume.labels[0].at[2], 10, 0.2);
  EXPECT_NEAR(volume.labels[0].toward.value()[2], 12, 0.2);
  EXPECT_NEAR(length(to_glm(volume.cutaways[0].at)), 20, 0.05);
  EXPECT_TRUE(shows_saved_scene());
}

TEST_F(ViewerEditing, WorkSurvivesAKill) {
  open_ball();
  input("key b");
  drag(middle_x - 40, middle_y, middle_x + 40, middle_y + 20);
  ASSERT_EQ(kill(viewer->id(), SIGKILL), 0);
  viewer->wait();
  EXPECT_TRUE(saved_scene().volumes[0].edits.empty());

  start({}, "No volume");
  input("key Return");
  EXPECT_TRUE(contains(title(), "*s.json"));
  EXPECT_EQ(save().volumes[0].edits.size(), 1);
  EXPECT_TRUE(shows_saved_scene());
  EXPECT_TRUE(fs::is_empty(folder / "state/burin"));
}

TEST_F(ViewerEditing, WorkThatWasNeverSavedSurvivesAKill) {
  start({"phantom:sphere", "--style", "surface"}, "sphere");
  input("key b");
  drag(middle_x - 40, middle_y, middle_x + 40, middle_y + 20);
  input("key o mousemove 700 5");
  const Picture painted = picture_in(screen(), {400, 301});
  ASSERT_EQ(kill(viewer->id(), SIGKILL), 0);
  viewer->wait();

  start({}, "No volume");
  input("key Return");
  EXPECT_TRUE(contains(title(), "*"));
  EXPECT_TRUE(picture_in(screen(), {400, 301}) == painted);
}

TEST_F(ViewerEditing, RecoversWorkThatAReleaseLeft) {
  fs::create_directories(folder / "state");
  fs::copy(source_dir() / "tests/promises/d1f1791/recovery", folder / "state/burin");
  const Scene left = open_scene(folder / "state/burin/recovery-1-1.json");
  ASSERT_EQ(left.volumes[0].edits.size(), 1);
  write_scene();
  folder.write("state/burin/recovery-1-1.lock", (folder / "s.json").string());  // Ctrl+S then needs no dialog.
  start({}, "No volume");
  input("key Return");
  const Scene recovered = save();
  EXPECT_TRUE(recovered.volumes[0].edits == left.volumes[0].edits);
  EXPECT_TRUE(recovered.camera == left.camera);
}

TEST_F(ViewerEditing, SlidesALandmarkOntoASecondVolume) {
  open_ball(R"(}, {"path": "phantom:sphere", "iso": 100, "deform": [{"type": "shift", "offset": [0, -6, 3]}])",
            "volume");
  input("key k");
  click(middle_x, middle_y);
  input("keydown shift");
  drag(middle_x, middle_y, middle_x, middle_y - 15);
  input("keyup shift");
  const Landmark pair = save().volumes[0].deform.at(0).pairs.at(0);
  EXPECT_LT(length(to_glm(pair.target) - to_glm(pair.source) - glm::dvec3{0, -6, 3}), 0.3);
}

}  // namespace
}  // namespace burin::test
