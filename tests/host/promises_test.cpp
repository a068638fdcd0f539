// What a release stored opens, whole, and shows the same surfaces, edits, colours and camera.
#include "cuda/image/antialias.h"
#include "cuda/runtime/launch.h"
#include "host/base/json.h"
#include "host/render/render_state.h"
#include "host/scene/names.h"
#include "host/scene/scene_json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

fs::path released(const fs::path& name) { return source_dir() / "tests/promises/d1f1791" / name; }

/// For each cell of 16 pixels, how much redder and bluer than green it is. Black line work changes neither.
std::vector<double> hues(const Picture& picture) {
  const int across = picture.size[0] / 16;
  std::vector<double> cells(2 * across * (picture.size[1] / 16));
  for (int y = 0; y < picture.size[1] / 16 * 16; ++y) {
    for (int x = 0; x < across * 16; ++x) {
      for (const int i : {0, 1})
        cells[2 * (y / 16 * across + x / 16) + i] +=
            (channel(picture, x, y, 2 * i) - channel(picture, x, y, 1)) / 256.0;
    }
  }
  return cells;
}

/// The release's edges were jagged.
Picture antialiased(Device& device, Picture picture) {
  const Int2 size = int2_of(picture.size);
  Buffer<std::uint8_t> from(device);
  const Buffer<std::uint8_t> to(device, picture.rgba.size());
  from.upload(picture.rgba);
  const auto view = [&](std::uint8_t* bytes) { return ColorView{reinterpret_cast<int*>(bytes), size, size.x, 0}; };
  launch(device, over(size), Antialias{view(from.data()), view(to.data())});
  picture.rgba = to.download();
  return picture;
}

class ReleasedScene : public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] static fs::path file(const char* ending) { return released("scenes") / (GetParam() + ending); }
};

TEST_P(ReleasedScene, KeepsEveryKey) {
  const std::string text = read_file(file(".json"));
  const Json now = parse_json(scene_to_json(scene_from_json(text))).flatten();
  const Json then = parse_json(text).flatten();
  ASSERT_GT(then.size(), 30);
  for (const auto& [key, value] : then.items()) EXPECT_EQ(now.value(key, Json()), value) << key;
}

TEST_P(ReleasedScene, ShowsWhatItShowed) {
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene scene = open_scene(file(".json"));
  // Line work may improve. These keys turn off what has been added to it.
  scene.hatch.relief = scene.hatch.shadows = scene.contour.halo = scene.contour.depth_cue = scene.pen.min_width = 0;
  const Picture now = renderer.draw(scene);
  const Picture then = read_png(file(".png"));
  // The release lit several volumes with seams, which are mended. So only their unshaded picture is held to the pixel.
  const bool had_seams = fs::exists(file(".unshaded.png"));
  EXPECT_GT(psnr(now, then, has_strokes(scene.style) || had_seams ? 16 : 1),
            has_strokes(scene.style) ? 28 : (had_seams ? 35 : 40));
  const std::vector<double> before = hues(then);
  const std::vector<double> after = hues(now);
  for (std::size_t i = 0; i < before.size(); ++i) EXPECT_NEAR(after.at(i), before[i], 10) << "cell " << i / 2;
  EXPECT_FALSE(contains(told, "changed"));

  if (had_seams) {
    scene.shading = false;
    EXPECT_GT(psnr(renderer.draw(scene), read_png(file(".unshaded.png"))), 60);
  }
  if (!fs::exists(file(".surface.png"))) return;
  scene.style = Style::surface;
  // Where a leader stands is the layout's choice, and no key of the scene. This is where the release put it.
  for (Label& label : scene.volumes[0].labels) {
    if (label.leader) label.place = PagePlace{0.1664, 0.1927};
  }
  EXPECT_GT(psnr(renderer.draw(scene), antialiased(device_of(renderer), read_png(file(".surface.png")))), 36);
}

INSTANTIATE_TEST_SUITE_P(Promises, ReleasedScene, testing::Values("edited", "warped", "surfaces", "volumes", "mask"),
                         [](const auto& scene) { return scene.param; });

TEST(Promises, ReleasedPresetsApply) {
  const Scene plain{.volumes = {{.path = "phantom:sphere"}}};
  EXPECT_EQ(apply_preset(plain, released("presets/ink.json")).hatch.spacing, 4.5);
  const Scene pencil = apply_preset(plain, released("presets/pencil.json"));
  EXPECT_EQ(pencil.hatch.layers, 4);
  EXPECT_EQ(pencil.pen.brush, "pencil");
}

}  // namespace
}  // namespace burin::test
