// Small reference drawings, so that a change of look is noticed. After one that is meant, look at the new pictures,
// and store them by running these tests with BURIN_UPDATE_REFERENCES=1.
#include "host/output/formats.h"
#include "host/scene/names.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

// Rounding moves single lines, so pictures are compared after averaging over about two line spacings.
constexpr int look_box = 8;
constexpr double min_look_psnr = 33;

Scene look_scene(Style style) {
  return {.volumes = {{.path = "phantom:showpiece"}}, .size = {320, 320}, .style = style};
}
fs::path reference_of(const std::string& name) { return source_dir() / "tests/reference" / (name + ".png"); }

void expect_reference(const Scene& scene, const std::string& name) {
  const Picture picture = Renderer(backend()).draw(scene);
  if (secure_getenv("BURIN_UPDATE_REFERENCES") != nullptr) write_file(reference_of(name), encode_png(picture));
  EXPECT_GT(psnr(picture, read_png(reference_of(name)), look_box), min_look_psnr) << name;
}

TEST(Look, EachStyleMatchesItsReference) {
  for (const Style style : enumerators<Style>()) expect_reference(look_scene(style), name_of(style));
}

TEST(Look, TheToleranceNoticesAChangedKey) {
  std::vector<Scene> changed(5, look_scene(Style::ink));
  changed[0].hatch.darkness = 1.3;
  changed[1].contour.width = 2;
  changed[2].light = {-0.2, 0.6, 0.62};
  changed[3].hatch.spacing = 7;
  changed[4].contour.width = 0;
  Renderer renderer(backend());
  for (std::size_t i = 0; i < changed.size(); ++i)
    EXPECT_LT(psnr(renderer.draw(changed[i]), read_png(reference_of("ink")), look_box), min_look_psnr) << i;
}

}  // namespace
}  // namespace burin::test
