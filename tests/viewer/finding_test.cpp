// The Wand and Seeds on a real head, used as their hints say.
#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "tests/viewer/session.h"

namespace burin::test {
namespace {

class ViewerFinding : public ViewerTest {
 protected:
  void open_head(const std::string& tool) {
    folder.write("s.json", R"({"version": 1, "size": [400, 301], "style": "surface", "volumes": [{"path": ")" +
                               ch2().string() + R"("}]})");
    start({"s.json", "--panel", "slices"});
    click("rail/" + tool);
  }

  /// So many millimetres to the right of a slice's middle, and above it. The slice shows `width` of the head.
  void click_slice(const std::string& plane, double width, double right, double up) {
    const auto [left, top] = place_of("drawer/" + plane, 0, 0);
    const auto [end, bottom] = place_of("drawer/" + plane, 1, 1);
    const double per_mm = std::min((bottom - top) / 180.0, (end - left) / width) / 1.02;
    click((left + end) / 2 + static_cast<int>(right * per_mm), (top + bottom) / 2 - static_cast<int>(up * per_mm));
  }

  std::vector<PartInfo> found_parts() { return renderer.parts(save()); }

  void expect_the_brain_in_view() {
    const std::vector<PartInfo> parts = found_parts();
    const auto brain = std::ranges::find(parts, "part 1", &PartInfo::name);
    ASSERT_NE(brain, parts.end());
    EXPECT_NEAR(brain->volume / 1000, 1600, 220);
    EXPECT_NEAR(brain->center[2], 10, 4) << "a leak into the face and the neck lowers it";
    for (const PartInfo& part : parts) EXPECT_EQ(part.visible && part.opacity > 0.5, &part == &*brain) << part.name;
  }

  Renderer renderer{{Backend::cpu}, [](const std::string& /*line*/) {}};
};

TEST_F(ViewerFinding, TheWandGivesTheBrainFromItsCortexAndFromTheCerebellum) {
  SKIP_WITHOUT(ch2());
  open_head("Wand");
  for (const auto& [right, up] : {std::array{-35.0, 42.0}, {49.5, -33.0}}) {
    click_slice("Sagittal", 216, right, up);
    expect_the_brain_in_view();
    input("key ctrl+z");
  }
  click("picture/Canvas");
  EXPECT_EQ(found_parts().back().opacity, 1) << "the head itself is no ghost";
}

TEST_F(ViewerFinding, SeedsGiveTheBrainWhetherTheScalpOrTheAirSurroundsIt) {
  SKIP_WITHOUT(ch2());
  open_head("Seeds");
  click_slice("Coronal", 180, -27, 14);
  expect_the_brain_in_view();
  for (const auto& [right, up] : {std::array{-40.0, 63.0}, {-75.0, 75.0}}) {
    input("key Return");
    click_slice("Coronal", 180, right, up);
    expect_the_brain_in_view();
    EXPECT_EQ(saved_scene().volumes[0].parts.size(), 3);
    input("key ctrl+z");
  }
}

}  // namespace
}  // namespace burin::test
