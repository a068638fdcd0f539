#include "tests/viewer/session.h"

namespace burin::test {
namespace {

/// The marker phantom from the front, at 5 pixels to a millimetre. Its ball is 100 pixels left of the middle.
class ViewerPlates : public ViewerTest {
 protected:
  void open_parts(const std::string& panel) {
    folder.write(
        "s.json",
        R"({"version": 1, "volumes": [{"path": "phantom:marker", "parts": [{"name": "arms", "range": [100, 200]},
        {"name": "ball", "range": [100, 200], "open": 5}]}], "size": [400, 301], "style": "surface",
        "camera": {"eye": [16, 150, 0], "target": [16, 0, 0], "height": 60.2}})");
    start({"s.json", "--panel", panel});
  }
};

TEST_F(ViewerPlates, ASurfaceByNameOpensCleaned) {
  folder.write("s.json",
               R"({"version": 1, "volumes": [{"path": "phantom:showpiece", "iso": "skin"}], "style": "surface"})");
  start();
  const SceneVolume volume = save().volumes.at(0);
  EXPECT_NEAR(volume.iso.value(), 35, 5);
  EXPECT_EQ(volume.clean, true);
}

TEST_F(ViewerPlates, AClickNamesAPartAndADragMovesTheName) {
  open_parts("plate");
  input("key n");
  click(middle_x - 100, middle_y + 20);
  Renderer renderer({Backend::cpu});
  const auto [x, y] = renderer.depth(save()).size;
  Scene drawn = saved_scene();
  drawn.style = Style::contour;
  const auto [left, top] = renderer.strokes(drawn).labels.at(0).middle;
  const int column = middle_x - x / 2 + static_cast<int>(left);
  const int row = middle_y - y / 2 + static_cast<int>(top);
  drag(column, row, column - 20, row + 100);
  const PagePlace place = save().volumes[0].parts.at(1).label.value().place.value();
  EXPECT_NEAR(place[0] * x, left - 20, 2);
  EXPECT_NEAR(place[1] * y, top + 100, 2);
  EXPECT_TRUE(shows_saved_scene());
}

TEST_F(ViewerPlates, ThePanelsAddACutAndNames) {
  open_parts("cuts");
  click("properties/Wedge");
  EXPECT_EQ(save().cuts.at(0).type, CutType::wedge);
  click("outliner/Lettering");
  click("properties/Name all parts");
  EXPECT_TRUE(save().lettering.name_parts);
  EXPECT_TRUE(shows_saved_scene());
}

}  // namespace
}  // namespace burin::test
