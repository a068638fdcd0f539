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

  [[nodiscard]] bool shows_saved_scene() {
    input("key o mousemove 5 400");
    return picture_in(screen(), {400, 301}) == rendered();
  }
};

TEST_F(ViewerParts, TheWandMakesAPartAndDragsItsRange) {
  open_marker(R"("iso": 100)");
  input("key a");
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
  input("key o");
  EXPECT_GT(psnr(picture_in(screen(), {400, 301}), rendered()), 40);  // One solve starts from the other.
}

TEST_F(ViewerParts, ALassoErasesAssignsAndTakesAway) {
  open_marker(R"("iso": 100)");
  input("key x");
  outline(column_of(45), column_of(28));
  EXPECT_FALSE(Renderer({Backend::cpu}).probe_pixel(save(), 100, 150));
  EXPECT_TRUE(shows_saved_scene());
  input("key ctrl+z key x");
  click(1150, 218);  // What a lasso does.
  click(1150, 290);
  outline(column_of(45), column_of(28));
  const std::vector<PartInfo> parts = saved_parts();
  EXPECT_EQ(parts.at(0).name, "rest");
  EXPECT_NEAR(parts.at(1).center[0], 36, 1);
  click(1150, 218);
  click(1150, 312);
  outline(column_of(45), column_of(36));
  EXPECT_NEAR(saved_parts().at(1).volume, 0.53 * parts[1].volume, 0.1 * parts[1].volume);
}

TEST_F(ViewerParts, TheListHidesAPart) {
  open_marker(R"("parts": [{"name": "all", "range": [100, 200]}, {"name": "ball", "range": [100, 200], "open": 5}])",
              "", "parts");
  click(938, 300);
  const std::vector<PartInfo> parts = saved_parts();
  EXPECT_TRUE(parts.at(0).visible);
  EXPECT_FALSE(parts.at(1).visible);
  EXPECT_TRUE(shows_saved_scene());
}

}  // namespace
}  // namespace burin::test
