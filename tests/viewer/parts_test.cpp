#include "tests/viewer/session.h"

namespace burin::test {
namespace {

/// The marker phantom from the front, at 5 pixels to a millimetre. Its ball is at (36, 0, 0), on the left.
class ViewerParts : public ViewerTest {
 protected:
  void open_marker(const std::string& volume_keys, const std::string& keys = "", const std::string& panel = "find") {
    folder.write("s.json", R"({"version": 1, "volumes": [{"path": "phantom:marker", )" + volume_keys +
                               R"(}], "size": [400, 301], "style": "surface", )" + keys +
                               R"("camera": {"eye": [16, 150, 0], "target": [16, 0, 0], "height": 60.2}})");
    start({"s.json", "--panel", panel});
  }

  static int column_of(double x) { return middle_x - static_cast<int>(5 * (x - 16)); }

  void outline(int left, int right) {
    input("mousemove " + std::to_string(left) + " 400 mousedown 1");
    for (const auto& [x, y] : {std::pair(right, 400), {right, 510}, {left, 510}})
      input("mousemove " + std::to_string(x) + " " + std::to_string(y));
    input("mouseup 1");
  }

  [[nodiscard]] std::vector<PartInfo> saved_parts() { return Renderer({Backend::cpu}).parts(save()); }
};

TEST_F(ViewerParts, TheWandMakesAPartAndDragsItsRange) {
  open_marker(R"("iso": 100)");
  click(column_of(36), middle_y);
  const double volume = saved_parts().back().volume;
  EXPECT_EQ(saved_scene().volumes[0].parts.at(1).recipe.range.value()[0], 100);
  EXPECT_TRUE(shows_saved_scene());
  input("key a");
  drag(column_of(36), middle_y, column_of(36) + 150, middle_y);
  EXPECT_LT(saved_parts().back().volume, 0.9 * volume);
  input("key ctrl+z");
  EXPECT_EQ(saved_parts().back().volume, volume);
}

TEST_F(ViewerParts, SeedsOnTheSurfaceAndOnTheSliceShareItOut) {
  open_marker(R"("iso": 100)", R"("slice": {"point": [0, 6.5, 0], "normal": [0, 1, 0]}, )");
  input("key s");
  drag(column_of(24), middle_y, column_of(12), middle_y + 2);
  EXPECT_TRUE(contains(viewer->output().err, "it is the only one with seeds"));
  input("key Return");
  click(column_of(37), middle_y);
  const std::vector<PartInfo> parts = saved_parts();
  ASSERT_EQ(parts.size(), 2U);  // Nothing is left of the rest.
  EXPECT_NEAR(parts[1].center[0], 36, 2);
  EXPECT_NEAR(saved_scene().volumes[0].parts.at(2).recipe.seeds.at(0).path.at(0)[1], 6.5, 0.1);
  EXPECT_GT(psnr(bare_picture(), rendered()), 40);  // One solve starts from the other.
}

TEST_F(ViewerParts, ALassoErasesAssignsAndTakesAway) {
  open_marker(R"("iso": 100)");
  input("key x");
  outline(column_of(45), column_of(28));
  EXPECT_FALSE(Renderer({Backend::cpu}).probe_pixel(save(), 100, 150));
  EXPECT_TRUE(shows_saved_scene());
  input("key ctrl+z key x");
  click("options/It");
  click("popup/adds to a part");
  outline(column_of(45), column_of(28));
  const std::vector<PartInfo> parts = saved_parts();
  EXPECT_EQ(parts.at(0).name, "rest");
  EXPECT_NEAR(parts.at(1).center[0], 36, 1);
  click("options/It");
  click("popup/takes from a part");
  outline(column_of(45), column_of(36));
  EXPECT_NEAR(saved_parts().at(1).volume, 0.53 * parts[1].volume, 0.1 * parts[1].volume);
}

TEST_F(ViewerParts, BrushesAndSeedsWorkOnTheSlices) {
  open_marker(R"("iso": 100)", "", "slices");
  EXPECT_EQ(shown("drawer/Axial: "), "6.0 mm");
  const auto [x, y] = place_of("drawer/Axial");
  input("mousemove " + std::to_string(x) + " " + std::to_string(y) + " click --repeat 6 5");
  EXPECT_EQ(shown("drawer/Axial: "), "0.0 mm");
  click("drawer/Axial", 0.25, 0.7);
  EXPECT_GT(std::stod(shown("drawer/Sagittal: ").value()), 30) << "the patient's right is on the left";
  EXPECT_LT(std::stod(shown("drawer/Coronal: ").value()), 5) << "the front is at the top";

  const auto grey_at = [&] {
    return channel(screen(), place_of("drawer/Axial", 0.22, 0.75)[0], place_of("drawer/Axial", 0.22, 0.75)[1]);
  };
  ASSERT_GT(grey_at(), 200);
  input("key b");
  click("options/Erase");
  click("drawer/Axial", 0.22, 0.75);
  input("key o");
  EXPECT_LT(grey_at(), 20);
  const Vector erased = save().volumes[0].edits.at(0).path.at(0);
  EXPECT_LT(length(to_glm(erased) - glm::dvec3{36, 0, 0}), 5);
  EXPECT_NEAR(erased[2], 0, 1e-3);
  drag("drawer/Axial", 0, -120, 3);
  EXPECT_GT(grey_at(), 40) << "the contrast has changed";

  input("key ctrl+z key s");
  click("drawer/Axial", 0.22, 0.75);
  input("key Return");
  click("drawer/Axial", 0.5, 0.2);
  const std::vector<PartInfo> parts = saved_parts();
  EXPECT_EQ(parts.size(), 2U);
  EXPECT_EQ(saved_scene().volumes[0].parts.at(1).recipe.seeds.at(0).path.at(0), erased);
}

}  // namespace
}  // namespace burin::test
