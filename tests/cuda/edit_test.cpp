#include <random>

#include "cuda/field/probe.h"
#include "host/field/sampling.h"
#include "host/render/render_state.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene clay(Style style = Style::surface) {
  static const Volume volume = volume_of(ball({}, 14), 20);
  Scene scene = scene_of(volume, style);
  scene.size = {91, 71};
  scene.camera = Camera{{0, 80, 0}, {}};
  return scene;
}

Edit random_edit(std::mt19937& random) {
  const auto within = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  Edit edit{.type = static_cast<EditType>(random() % 9),
            .radius = within(1, 6),
            .hardness = min(within(0, 2), 1.0),
            .strength = min(within(0.3, 2), 1.0),
            .color = {within(0, 1), within(0, 1), within(0, 1)},
            .mode = static_cast<PaintMode>(random() % 3),
            .tag = static_cast<int>(random() % 3),
            .depth = within(1, 5)};
  for (auto count = random() % 3 + 1; count > 0; --count)
    edit.path.push_back({within(-12, 12), within(4, 22), within(-12, 12)});
  return edit;
}

/// Every voxel's value, erasure, paint and tag. A layer that does not exist is zero.
std::array<std::vector<float>, 4> voxel_state(Renderer& renderer, const Scene& scene) {
  const EditGrid grid = device_volume(renderer, scene, 0).edits().scan_grid().view();
  const VolumeData& scan = VolumeData::of(*scene.volumes[0].voxels);
  std::array<std::vector<float>, 4> state;
  state.fill(std::vector<float>(scan.voxels.count()));
  std::memcpy(state[0].data(), scan.voxels.data, scan.voxels.bytes());
  const std::array<const void*, 4> layers{grid.field.voxels.data, grid.erased, grid.paint, grid.tags};
  for (std::size_t i = 0; i < 4; ++i) {
    if (layers.at(i) != nullptr) device_of(renderer).download(state.at(i).data(), layers.at(i), scan.voxels.bytes());
  }
  return state;
}

bool same_bits(const std::array<std::vector<float>, 4>& a, const std::array<std::vector<float>, 4>& b) {
  return std::ranges::equal(
      a, b, [](const auto& x, const auto& y) { return std::memcmp(x.data(), y.data(), 4 * x.size()) == 0; });
}

TEST(Edits, AnySequenceUndoneRestoresEveryVoxel) {
  for (const unsigned seed : {1U, 2U, 3U}) {
    std::mt19937 random(seed);
    Renderer renderer(backend());
    Scene scene = clay();
    std::vector states{voxel_state(renderer, scene)};
    for (int i = 0; i < 14; ++i) {
      scene.volumes[0].edits.push_back(random_edit(random));
      states.push_back(voxel_state(renderer, scene));
    }
    Renderer fresh(backend());
    EXPECT_TRUE(same_bits(voxel_state(fresh, scene), states.back()));
    EXPECT_FALSE(same_bits(states.front(), states.back()));
    for (states.pop_back(); !states.empty(); states.pop_back()) {
      scene.volumes[0].edits.pop_back();
      EXPECT_TRUE(same_bits(voxel_state(renderer, scene), states.back())) << seed << ", " << states.size();
    }
    EXPECT_EQ(device_volume(renderer, scene, 0).edits().scan_grid().layer_bytes(), 0);
  }
}

TEST(Edits, NothingChangesOutsideABrush) {
  std::mt19937 random(7);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded
  Renderer renderer(backend());
  Scene scene = clay();
  const VolumeData& scan = VolumeData::of(*scene.volumes[0].voxels);
  const Int3 size = scan.voxels.size;
  const auto seen = [&] {  // The values as they are drawn and exported, then paint and tags.
    std::array state = voxel_state(renderer, scene);
    state[0] = sample_grid(device_of(renderer), device_volume(renderer, scene, 0).warped(), scan.to_world, size,
                           SampleGrid::value);
    return state;
  };
  int changed = 0;
  for (int round = 0; round < 24; ++round) {
    Edit edit = random_edit(random);
    if (edit.type == EditType::crop) continue;
    edit.path.resize(1);
    const std::array before = seen();
    scene.volumes[0].edits.push_back(edit);
    const std::array after = seen();
    for (int i = 0; i < std::ssize(before[0]); ++i) {
      if (abs(before[0][i] - after[0][i]) < 0.01 && word_of(before[2][i]) == word_of(after[2][i]) &&
          word_of(before[3][i]) == word_of(after[3][i]))
        continue;
      ++changed;
      const glm::dvec3 at = scan.to_world(to_glm(Int3{i % size.x, i / size.x % size.y, i / size.x / size.y}));
      ASSERT_LE(length(at - to_glm(edit.path[0])), edit.radius + 1e-3)
          << "round " << round << ", type " << static_cast<int>(edit.type);
    }
  }
  EXPECT_GT(changed, 500);
}

TEST(Edits, AStrokeDependsOnItsPathAloneAndHasNoGaps) {
  Renderer renderer(backend());
  Scene scene = clay();
  Edit& edit = scene.volumes[0].edits.emplace_back(
      Edit{.type = EditType::remove, .path = {{-10, 12, 0}, {10, 12, 0}}, .radius = 4, .hardness = 0.3});
  const std::vector<float> fast = renderer.probe_line(scene, {-10, 10, 1}, {10, 10, 1}, 41);
  edit.path = {{-10, 12, 0}, {-10, 12, 0}, {-9.5, 12, 0}, {-2, 12, 0},
               {-2, 12, 0},  {-2, 12, 0},  {10, 12, 0},   {3, 12, 0}};
  const std::vector<float> slow = renderer.probe_line(scene, {-10, 10, 1}, {10, 10, 1}, 41);
  edit.strength = 0;
  const std::vector<float> untouched = renderer.probe_line(scene, {-10, 10, 1}, {10, 10, 1}, 41);
  for (std::size_t i = 0; i < fast.size(); ++i) {
    EXPECT_NEAR(fast[i], slow[i], 0.01);
    EXPECT_GT(untouched[i] - fast[i], 45);
  }
}

TEST(Edits, EachBrushDoesWhatItsNameSays) {
  using enum EditType;
  Renderer renderer(backend());
  const auto front_after = [&](const std::vector<EditType>& types) {
    Scene scene = clay();
    for (const EditType type : types)
      scene.volumes[0].edits.push_back(
          {.type = type, .path = {{0, 14, 0}}, .radius = 5, .offset = 70, .tag = 0, .depth = 3});
    return renderer.probe_pixel(scene, 45, 35).value().position[1];
  };
  const double plain = front_after({});
  EXPECT_NEAR(front_after({erase}), 9, 0.15);
  EXPECT_NEAR(front_after({erase, remove, restore}), plain, 1e-3);
  EXPECT_GT(front_after({add}), plain + 2);
  EXPECT_LT(front_after({remove}), plain - 2);
  EXPECT_LT(front_after({add, smooth}), front_after({add}) - 0.05);
  EXPECT_NEAR(front_after({paint, crop}), 11, 0.15);
  EXPECT_NEAR(front_after({paint, reset, crop}), plain, 1e-3);
}

TEST(Edits, PaintReplacesAddsBlendsAndIsReset) {
  Renderer renderer(backend());
  for (const Style style : {Style::surface, Style::volume}) {
    Scene scene = clay(style);
    scene.shading = false;
    const auto after = [&](EditType type, PaintMode mode, const Color& color) {
      scene.volumes[0].edits.push_back(
          {.type = type, .path = {{0, 14, 0}}, .radius = 11, .color = color, .mode = mode});
      const Picture picture = renderer.draw(scene);
      return glm::dvec3{channel(picture, 45, 35) / 255.0, channel(picture, 45, 35, 1) / 255.0,
                        channel(picture, 45, 35, 2) / 255.0};
    };
    const glm::dvec3 bare = after(EditType::reset, {}, {});
    EXPECT_LT(length(after(EditType::paint, PaintMode::replace, {1, 0, 0}) - glm::dvec3{1, 0, 0}), 0.02);
    EXPECT_LT(length(after(EditType::paint, PaintMode::add, {0, 1, 0}) - glm::dvec3{1, 1, 0}), 0.02);
    EXPECT_LT(length(after(EditType::paint, PaintMode::blend, {0, 0, 1}) - glm::dvec3{0.5, 0.5, 0.5}), 0.02);
    EXPECT_LT(length(after(EditType::reset, {}, {}) - bare), 0.01);
  }
}

TEST(Edits, PaintTintsStrokesAndATagHasItsOwnLook) {
  Renderer renderer(backend());
  Scene scene = clay(Style::ink);
  scene.size = {300, 240};
  scene.coloring = Coloring::lines;
  scene.volumes[0].edits = {{.type = EditType::paint, .path = {{-8, 10, -6}}, .radius = 7, .color = {0.9, 0, 0}},
                            {.type = EditType::tag, .path = {{7, 11, -6}}, .radius = 6, .tag = 3}};
  scene.volumes[0].tags = {{.id = 3, .style = Style::stipple}};
  int red = 0;
  int dots = 0;
  for (const StrokeLayer& layer : renderer.strokes(scene).layers) {
    for (const Stroke& stroke : layer.strokes) {  // The picture's right is the patient's left.
      if (layer.color[0] > 0.5) red += stroke[0][0] > 150 ? 1 : -1000;
      if (layer.kind == LayerKind::stipple) dots += stroke[0][0] < 150 ? 1 : -1000;
    }
  }
  EXPECT_GT(red, 10);
  EXPECT_GT(dots, 30);

  scene = clay(Style::volume);
  scene.volumes[0].edits = {{.type = EditType::tag, .path = {{0, 30, 0}, {0, -30, 0}}, .radius = 4, .tag = 2}};
  scene.volumes[0].tags = {{.id = 2, .transfer = {.opacity = {{0, 0}}}}};
  const DepthImage depths = renderer.depth(scene);
  EXPECT_FALSE(depths.at(45, 35));
  EXPECT_TRUE(depths.at(60, 35));
}

TEST(Edits, SkippingStaysExactAsTheyComeAndGo) {
  std::mt19937 random(11);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded
  for (const Style style : {Style::volume, Style::surface, Style::mip}) {
    Renderer live(backend());
    Renderer plodding(backend());
    Scene scene = clay(style);
    SceneVolume& volume = scene.volumes[0];
    for (int i = 0; i < 12; ++i) {
      i % 4 == 3 ? volume.edits.pop_back() : volume.edits.push_back(random_edit(random));
      if (i == 5)
        volume.selections = {
            {{-6, 8, -6}, {6, 19, 6}, 2, {{.type = EditType::add, .path = {{0, 15, 0}}, .radius = 3}}}};
      if (i == 8) volume.deform = {{.type = WarpType::twist, .angle = 60}};
      Scene unskipped = scene;
      unskipped.skip = false;
      EXPECT_TRUE(live.draw(scene) == plodding.draw(unskipped)) << static_cast<int>(style) << ", " << i;
    }
  }
}

TEST(Edits, UndoCostsWhatWasTouched) {
  Renderer renderer(backend());
  Scene scene = scene_of(load_volume("phantom:showpiece"), Style::surface);
  scene.volumes[0].edits = {{.type = EditType::paint, .path = {{0, 0, 0}}, .radius = 3}};
  const EditedGrid& grid = device_volume(renderer, scene, 0).edits().scan_grid();
  EXPECT_EQ(grid.layer_bytes(), 4 * VolumeData::of(*scene.volumes[0].voxels).voxels.count());
  EXPECT_LE(grid.undo_bytes(), 8 * 4 * brick_cells);
}

TEST(Selections, ShowNoCrackAndHoldDetailFinerThanAVoxel) {
  Renderer renderer(backend());
  for (const int scale : {2, 4, 8}) {
    for (const Style style : {Style::surface, Style::volume}) {
      Scene scene = clay(style);
      const Picture plain = renderer.draw(scene);
      const DepthImage before = renderer.depth(scene);
      scene.volumes[0].selections = {{{-3, 11, -3}, {3, 16, 3}, scale}};
      EXPECT_GT(psnr(renderer.draw(scene), plain), 40) << scale;
      const DepthImage after = renderer.depth(scene);
      for (int x = 25; x < 65; ++x)
        EXPECT_NEAR(after.at(x, 35).value().position[1], before.at(x, 35).value().position[1], 0.15);
    }
  }
  Scene scene = clay();
  scene.camera->height = 4;
  scene.volumes[0].selections = {{{-2, 12, -2}, {2, 16, 2}, 8, {{.path = {{0, 15, 0}, {0, 13, 0}}, .radius = 0.3}}}};
  const DepthImage drilled = renderer.depth(scene);
  EXPECT_NEAR(drilled.at(45, 35).value().position[1], 12.7, 0.05);
  EXPECT_NEAR(drilled.at(52, 35).value().position[1], 13.97, 0.1);
}

TEST(Selections, AreTriquadratic) {
  // The quadratic B-spline lifts a parabola by a quarter, and keeps a slope.
  std::vector<float> voxels(std::size_t{9} * 9 * 9);
  for (int i = 0; i < 9 * 9 * 9; ++i) voxels[i] = to_float(square(i % 9) + 3 * (i / 81));
  Scene scene = scene_of(Volume({9, 9, 9}, voxels), Style::surface);
  scene.volumes[0].selections = {{{2, 2, 2}, {6, 6, 6}, 4}};
  const std::vector<float> values = Renderer(backend()).probe_line(scene, {2, 4, 4.5}, {4, 4, 4.5}, 9);
  EXPECT_NEAR(values[0], 4 + 13.5, 1e-3);  // The border is the scan's.
  for (int i = 2; i < 9; ++i) EXPECT_NEAR(values[i], square(2 + 0.25 * i) + 0.25 + 13.5, 1e-3);
}

TEST(Edits, BadOnesAreRefusedByName) {
  Renderer renderer(backend());
  const auto refused = [&](const std::function<void(SceneVolume&)>& spoil, const std::string& words) {
    Scene scene = clay();
    spoil(scene.volumes[0]);
    return refuses([&] { static_cast<void>(renderer.draw(scene)); }, words);
  };
  EXPECT_TRUE(refused([](SceneVolume& v) { v.edits = {{.path = {{}}, .radius = -1}}; }, "edits[0].radius"));
  EXPECT_TRUE(refused([](SceneVolume& v) { v.edits = {{}}; }, "edits[0]"));
  EXPECT_TRUE(refused([](SceneVolume& v) { v.selections = {{{}, {5, 5, 5}, 3}}; }, "selections[0]"));
  EXPECT_TRUE(refused([](SceneVolume& v) { v.selections = {{{500, 0, 0}, {505, 5, 5}}}; }, "outside the scan"));
  EXPECT_GT(covered(renderer.draw(clay())), 0.1);
}

}  // namespace
}  // namespace burin::test
