// The viewer changes only what was asked for, and says all that it has to say.
#include <array>
#include <map>
#include <string>
#include <vector>

#include "tests/viewer/session.h"

namespace burin::test {
namespace {

class ViewerSurprises : public ViewerTest {
 protected:
  static fs::path abdomen() { return shared_dir() / "data/parts/abdomen_seg.nii.gz"; }

  [[nodiscard]] std::map<std::string, std::array<double, 4>> names() const {
    std::map<std::string, std::array<double, 4>> places;
    for (const Control& control : controls()) {
      if (control.name.starts_with("picture/text: ")) places[control.name] = control.box;
    }
    return places;
  }

  /// The text of the list that the status line opens.
  std::string notices() {
    for (const Control& control : controls()) {
      if (control.name.starts_with("status/") &&
          (control.name.ends_with(" notice") || control.name.ends_with(" notices")))
        click(control.name);
    }
    std::string text = shown("dialog/text: ").value_or("");
    input("key Escape");
    return text;
  }
};

TEST_F(ViewerSurprises, BothLeavesTheSkinSeeThroughUnderACut) {
  start({"phantom:showpiece", "--size", "200x150"}, "Sample knot");
  click("properties/Both");
  click("rail/Cut");
  click("options/Wedge");
  input("key ctrl+s");
  type("s");
  EXPECT_LT(saved_scene().volumes[0].surfaces.at(1).opacity.value_or(1), 0.5);
}

TEST_F(ViewerSurprises, MovingOneNameLeavesTheOthers) {
  SKIP_WITHOUT(abdomen());
  start({abdomen()}, "abdomen_seg");
  click("options/Name all parts");
  const auto before = names();
  ASSERT_GT(before.size(), 20);
  const auto [x, y] = place_of("picture/text: Aorta");
  const auto [right, top] = place_of("picture/Canvas", 1, 0);
  drag(x, y, right - 60, top + 300);
  const auto after = names();
  for (const auto& [name, box] : before) {
    if (name.ends_with("Aorta")) continue;
    ASSERT_TRUE(after.contains(name)) << name;
    EXPECT_NEAR(after.at(name)[0], box[0], 3) << name;
    EXPECT_NEAR(after.at(name)[1], box[1], 3) << name;
  }
  click("rail/Name");
  click("options/Rearrange");
  EXPECT_TRUE(names() == before);
}

TEST_F(ViewerSurprises, UnnamedPartsAreToldInTheViewersWords) {
  SKIP_WITHOUT(abdomen());
  start({abdomen(), "--size", "400x301"}, "abdomen_seg");
  click("options/Name all parts");
  click("drawers/Pipeline");
  EXPECT_FALSE(contains(shown("status/message: ").value(), "_"));
  const std::string all = notices();
  EXPECT_TRUE(contains(all, "Not named") && !contains(all, "_left")) << all;
  input("key ctrl+e");
  EXPECT_TRUE(contains(shown("dialog/note: ").value_or(""), "Not named"));
  click("dialog/Paper width", 0.3);  // On narrow paper, most names have no room.
  EXPECT_TRUE(contains(shown("dialog/warning: ").value_or(""), "no room"));
}

TEST_F(ViewerSurprises, UndoingTheNamesBringsTheViewBack) {
  folder.write("s.json",
               R"({"version": 1, "size": [400, 301], "style": "surface", "volumes": [{"path": "phantom:marker",
    "parts": [{"name": "arms", "range": [100, 200]}]}], "camera": {"eye": [16, 150, 0], "target": [16, 0, 0], "height": 30}})");
  start();
  const Scene before = save();
  click("options/Name all parts");
  const Scene named = save();
  EXPECT_FALSE(named.camera == before.camera);
  input("key ctrl+z");
  EXPECT_TRUE(save() == before);
  input("key ctrl+shift+z");
  EXPECT_TRUE(save() == named);
}

TEST_F(ViewerSurprises, CancelTakesBackWhatTheExportSheetChanged) {
  write_scene();
  start();
  const Scene before = save();
  input("key ctrl+e");
  click("dialog/Paper width", 0.2);
  click("dialog/Scale bar");
  EXPECT_TRUE(contains(title(), "*"));
  click("dialog/Cancel");
  EXPECT_FALSE(contains(title(), "*"));
  input("key ctrl+z");
  EXPECT_TRUE(save() == before);
}

TEST_F(ViewerSurprises, EveryNoticeOfAFileCanBeRead) {
  const fs::path scan = shared_dir() / "cases/files/dcm_one_spacing";
  SKIP_WITHOUT(scan);
  start({scan, "--style", "surface", "--size", "200x150"}, "dcm_one_spacing");
  const std::string all = notices();
  EXPECT_TRUE(contains(all, "PixelSpacing") && contains(all, "thick")) << all;
  click("properties/MIP");
  EXPECT_TRUE(contains(notices(), "PixelSpacing")) << "a guess about the file outlasts a change";
}

TEST_F(ViewerSurprises, LookingIsNoWorkAndAReadOnlyFileIsNotReplacedUnasked) {
  write_scene();
  fs::permissions(folder / "s.json", fs::perms::owner_read);
  const std::string before = read_file(folder / "s.json");
  start();
  input("key 5 key ctrl+s");
  EXPECT_TRUE(contains(shown("dialog/text: ").value_or(""), "read-only"));
  input("key Escape");
  input("key ctrl+q");
  EXPECT_FALSE(viewer->running());
  EXPECT_EQ(read_file(folder / "s.json"), before);
}

TEST_F(ViewerSurprises, TheWarningOfPinsThatShearMendsThem) {
  folder.write("s.json",
               R"({"version": 1, "size": [200, 150], "style": "surface", "volumes": [{"path": "phantom:sphere",
    "deform": [{"type": "tps", "pairs": [{"source": [0, 20, 0], "target": [0, 24, 0]},
      {"source": [8, 19.6, 0], "target": [8, 19.6, 0]}, {"source": [-8, 19.6, 0], "target": [-8, 19.6, 0]},
      {"source": [0, 19.6, 8], "target": [0, 19.6, 8]}, {"source": [0, 19.6, -8], "target": [0, 19.6, -8]}]}]}]})");
  start();
  click("status/Move only what is near");
  EXPECT_EQ(save().volumes[0].deform.at(0).type, WarpType::pins);
  EXPECT_FALSE(shown("status/Move only"));
}

TEST_F(ViewerSurprises, NarrowSlicesKeepTheirCaptionsOffTheSideLetters) {
  write_scene();
  start({"s.json", "--panel", "slices", "--ui-scale", "2", "--window", "1280x880"});
  const std::vector<Control> all = controls();
  ASSERT_TRUE(shown("drawer/Sagittal caption"));
  for (const Control& caption : all) {
    for (const Control& side : all) {
      if (!caption.name.ends_with(" caption") || !side.name.ends_with(" side")) continue;
      const auto& a = caption.box;
      const auto& b = side.box;
      EXPECT_FALSE(a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]) << caption.name;
    }
  }
}

TEST_F(ViewerSurprises, AWedgesHandleIsLevelWithTheClick) {
  folder.write("s.json", R"({"version": 1, "volumes": [{"path": "phantom:sphere", "iso": 100}], "size": [400, 301],
    "style": "surface", "camera": {"eye": [0, 150, 0], "target": [0, 0, 0], "height": 60.2}})");
  start();
  input("key c");
  click(middle_x + 20, middle_y - 60);
  EXPECT_NEAR(save().cuts.at(0).point.value()[2], 12, 0.5);
}

}  // namespace
}  // namespace burin::test
