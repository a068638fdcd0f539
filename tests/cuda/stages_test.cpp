#include <burin/kernel.h>

#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene level_ball() {
  Scene scene = scene_of(volume_of(ball({}, 20), 28), Style::ink);
  scene.camera = Camera{{0, 100, 0}, {}, {0, 0, 1}, 30, 50};
  scene.hatch = {.cross_layers = 0, .layers = 1, .threshold = 0};
  return scene;
}

TEST(ReplacedStages, LinesFollowAProgramsOwnDirections) {
  Renderer renderer({Backend::cpu});
  const Scene scene = level_ball();
  const Drawing usual = renderer.strokes(scene);
  renderer.replace_stages({.flow = [](const FlowImages& all) {
    for_each_pixel(all, [](const FlowImages& images, int x, int y) {
      images.direction[y * images.stride + x] = x < 90 ? 0 : std::nanf("");
      images.direction[images.plane + y * images.stride + x] = 7;
    });
  }});
  const std::vector<Stroke> strokes = renderer.strokes(scene).layers.at(0).strokes;
  EXPECT_GT(strokes.size(), 5);
  for (const Stroke& stroke : strokes) {
    EXPECT_NEAR(stroke.front()[0], stroke.back()[0], 1.5);
    EXPECT_LT(stroke.front()[0], 91);
  }
  renderer.replace_stages({});
  EXPECT_TRUE(renderer.strokes(scene) == usual);
}

TEST(ReplacedStages, LinesGrowFromAProgramsOwnSeedsAlone) {
  Renderer renderer(backend());
  renderer.replace_stages({.seeds = [](const FloatImage& darkness, const StrokeLayer& layer) {
    EXPECT_LT(darkness.values.at(0), 0);
    EXPECT_GT(layer.spacing, 1);
    return std::vector<std::array<float, 2>>{{110, 90}, {110.5, 90}, {-5, 1e9}, {std::nanf(""), 0}};
  }});
  const std::vector<Stroke> strokes = renderer.strokes(level_ball()).layers.at(0).strokes;
  ASSERT_EQ(strokes.size(), 1);
  EXPECT_TRUE(std::ranges::any_of(strokes[0],
                                  [](const auto& point) { return std::hypot(point[0] - 110, point[1] - 90) < 1.2; }));
}

/// One channel of a stage's image, on either back end.
template <class T>
std::vector<std::remove_const_t<T>> channel_of(const FlowImages& images, T* planes, int index = 0) {
  return copy_to_host(images, planes + index * images.plane, images.plane);
}

TEST(ReplacedStages, SeeATorusItsPartAndTheCamera) {
  Scene scene = scene_of(volume_of(ring(20, 8), 34), Style::ink);
  scene.camera = Camera{{30, 90, 100}, {}};
  scene.volumes[0].tags = {{.id = 7}};
  scene.volumes[0].edits = {{.type = EditType::tag, .path = {{22, 0, 0}}, .radius = 14, .tag = 7}};
  int compared = 0;
  Renderer renderer(backend());
  renderer.replace_stages({.tone = [&](const FlowImages& images) {
    const auto all = [&](const float* planes, int channels) {
      return copy_to_host(images, planes, channels * images.plane);
    };
    const std::vector<float> depth = all(images.depth, 1);
    const std::vector<float> position = all(images.position, 3);
    const std::vector<float> principal = all(images.principal, 6);
    const std::vector<float> k1 = all(images.curvature, 1);
    const std::vector<int> part = channel_of(images, images.part);
    for (int i = 0; i < images.width * images.height; i += 11) {
      const int x = i % images.width;
      const int y = i / images.width;
      const int pixel = y * images.stride + x;
      if (depth[pixel] >= no_surface_depth) continue;
      const Xyz at = xyz_at(images, position.data(), x, y);
      ASSERT_NEAR(ring(20, 8)({at.x, at.y, at.z}), 0, 0.2);
      const Xyz seen = pixel_from_world(images.camera, at);
      ASSERT_LT(std::hypot(seen.x - x - 0.5, seen.y - y - 0.5, seen.z - depth[pixel]), 0.01);
      ASSERT_NEAR(k1[pixel], 1 / 8.0, 0.02);
      const Xyz least = world_from_view(images.camera, xyz_at(images, principal.data() + 3 * images.plane, x, y));
      ASSERT_GT(abs(dot(least, normalize(Xyz{-at.y, at.x, 0}))), 0.98) << "it runs around the ring";
      const float from_tag = std::hypot(at.x - 22, at.y, at.z);
      ASSERT_TRUE(abs(from_tag - 14) < 3 || part[pixel] == (from_tag < 14 ? 7 : 0));
      ++compared;
    }
  }});
  static_cast<void>(renderer.draw(scene));
  EXPECT_GT(compared, 300);
}

TEST(ReplacedStages, SampleTheEditedAndDeformedVolume) {
  Scene scene = level_ball();
  scene.volumes[0].edits = {{.type = EditType::erase, .path = {{0, 0, 0}}, .radius = 6}};
  scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {25, 0, 0}}};
  Renderer renderer({Backend::cpu});
  std::vector<float> values;
  Xyz slope;
  renderer.replace_stages({.contours = [&](const FlowImages& images) {
    const VolumeSampler volume = volume_of_stage(images);
    for (const float x : {-10.0F, 25.0F, 37.0F, 45.0F, 1e9F}) values.push_back(volume.value({x, 0, 0}));
    slope = normalize(volume.gradient({25, 0, 20}));
  }});
  static_cast<void>(renderer.draw(scene));
  const std::array wanted{0, 0, 200, 100, 0};
  for (std::size_t i = 0; i < wanted.size(); ++i) EXPECT_NEAR(values.at(i), wanted.at(i), 4) << i;
  EXPECT_LT(slope.z, -0.99);
}

TEST(ReplacedStages, ChangeTheToneTheContoursAndTheInk) {
  Renderer renderer({Backend::cpu});
  Scene scene = level_ball();
  scene.hatch.threshold = 0.2;
  renderer.replace_stages({.tone = [](const FlowImages& all) {
    for_each_pixel(all, [](const FlowImages& images, int x, int y) {
      images.darkness[y * images.stride + x] = x < 90 ? 0.7F : 0;
    });
  }});
  const Drawing toned = renderer.strokes(scene);
  EXPECT_GT(toned.layers.at(0).strokes.size(), 5);
  for (const Stroke& stroke : toned.layers.at(0).strokes) EXPECT_LT(max(stroke.front()[0], stroke.back()[0]), 93);
  EXPECT_NEAR(renderer.intermediate(scene, Intermediate::tone).values.at(69 * 181 + 70), 0.3, 1e-6);

  // One upright valley, in place of the outline.
  renderer.replace_stages({.contours = [](const FlowImages& all) {
    for_each_pixel(all, [](const FlowImages& images, int x, int y) {
      const int pixel = y * images.stride + x;
      images.silhouette[pixel] = y % 2 == 0 ? 0 : std::nanf("");
      images.crease[pixel] = -4 / (1 + 0.1F * to_float((x - 80) * (x - 80)));
      images.across[pixel] = 5;
      images.across[images.plane + pixel] = 0;
    });
  }});
  const std::vector<Stroke> lines = renderer.strokes(scene).layers.back().strokes;
  ASSERT_EQ(lines.size(), 1);
  EXPECT_GT(abs(lines[0].front()[1] - lines[0].back()[1]), 90);
  for (const auto& [x, y, width] : lines[0]) EXPECT_NEAR(x, 80.5, 0.1);

  scene.hatch.layers = 0;
  scene.pen.color = Color{0, 0, 1};
  renderer.replace_stages({.ink = [](const FlowImages& all) {
    for_each_pixel(all, [](const FlowImages& images, int x, int y) {
      if (images.darkness[y * images.stride + x] >= 0) images.ink[y * images.stride + x] = x < 90 ? 0.5F : 9;
    });
  }});
  const Picture inked = renderer.draw(scene);
  EXPECT_NEAR(channel(inked, 70, 69), 128, 1);
  EXPECT_EQ(channel(inked, 110, 69), 0);
  EXPECT_EQ(channel(inked, 110, 69, 2), 255);
  EXPECT_EQ(channel(inked, 3, 3), 255);
  EXPECT_GT(psnr(rasterise_drawing(renderer.strokes(scene)), inked, 4), 33) << "vector files have it too";
}

TEST(ReplacedStages, ChangeTheStrokesBeforeTheyAreDrawn) {
  Renderer renderer(backend());
  const Scene scene = level_ball();
  const Picture usual = renderer.draw(scene);
  renderer.replace_stages({.strokes = [](const FlowImages& /*images*/, std::vector<StrokeLayer>& /*layers*/) {}});
  EXPECT_GT(psnr(renderer.draw(scene), usual), 60);

  const StrokeLayer added{.strokes = {{{10, 20.5, 3}, {170, 20.5, 3}}}, .color = {1, 0, 0}};
  renderer.replace_stages({.strokes = [&](const FlowImages& /*images*/, std::vector<StrokeLayer>& layers) {
    layers[0].strokes.clear();
    layers.push_back(added);
  }});
  const Picture changed = renderer.draw(scene);
  EXPECT_GT(channel(changed, 30, 20), 250);
  EXPECT_LT(channel(changed, 30, 20, 1), 5);
  EXPECT_LT(covered(changed), 0.4 * covered(usual));
  EXPECT_TRUE(renderer.strokes(scene).layers.back() == added);

  renderer.replace_stages({.strokes = [](const FlowImages& /*images*/, std::vector<StrokeLayer>& layers) {
    layers[0].strokes.at(2).at(0)[1] = std::nanf("");
  }});
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, "layers[0]: strokes[2]: its coordinates"));
  renderer.replace_stages({});
  EXPECT_TRUE(renderer.draw(scene) == usual);
}

TEST(ReplacedStages, HaveTheirKernelsTimed) {
  Renderer renderer({Backend::cpu});
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.timings()); }, "time_kernels()"));
  renderer.replace_stages({.flow = [](const FlowImages& all) {
    for (int i = 0; i < 2; ++i)
      for_each_pixel(all, std::string("idle"), [](const FlowImages& /*images*/, int /*x*/, int /*y*/) {});
  }});
  renderer.time_kernels();
  static_cast<void>(renderer.draw(level_ball()));
  const std::vector<KernelTime> times = renderer.timings();
  const auto own = std::ranges::find(times, "idle", &KernelTime::name);
  ASSERT_NE(own, times.end());
  EXPECT_EQ(own->calls, 2);
  EXPECT_EQ(own->items, 2 * 181 * 139);
  EXPECT_EQ(std::ranges::count(times, "cast_surface", &KernelTime::name), 1);
  EXPECT_TRUE(renderer.timings().empty());
}

TEST(Intermediates, HoldABallsShapeAndOpenInTeem) {
  Renderer renderer(backend());
  const auto middle = [&](Intermediate which) {
    const FloatImage image = renderer.intermediate(level_ball(), which);
    EXPECT_EQ(image.values.at(0), 0);
    const auto first = image.values.begin() + (69 * 181 + 90) * image.channels;
    return std::vector(first, first + image.channels);
  };
  EXPECT_NEAR(middle(Intermediate::depth).at(0), 80, 0.05);
  EXPECT_NEAR(middle(Intermediate::normal).at(2), -1, 1e-3);
  EXPECT_NEAR(middle(Intermediate::curvature).at(1), 1 / 20.0, 0.003);
  EXPECT_NEAR(std::hypot(middle(Intermediate::directions).at(0), middle(Intermediate::directions).at(1)), 1, 0.01);
  EXPECT_GT(middle(Intermediate::tone).at(0), 0.3);

  const TempDir folder;
  save_image(renderer.intermediate(level_ball(), Intermediate::normal), folder / "n.nrrd");
  EXPECT_NEAR(
      std::stod(
          run({"sh", "-c",
               "teem-unu crop -i n.nrrd -min 2 90 69 -max 2 90 69 | teem-unu reshape -s 1 | teem-unu save -f text"},
              folder.path())
              .out),
      -1, 1e-3);
}

}  // namespace
}  // namespace burin::test
