// What Burin chooses for a scan with no flags: the level, what is left out, the shape between slices, and the view.
#include "host/scene/scene_json.h"
#include "tests/support/scans.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene automatic(const Volume& volume) {
  return {.volumes = {{.voxels = volume}}, .size = {200, 200}, .style = Style::surface};
}

/// A limb in Hounsfield units, with a bone, on a table that it touches.
Volume limb_on_table() {
  return sampled(
      [](const glm::dvec3& p) {
        const double limb = filled(std::hypot(p.x, p.y) - 30 - 4 * std::cos(p.z / 12));
        const double table = filled(max(abs(p.y + 35) - 1.5, abs(p.x) - 48));
        return -1000 + max(1030 * limb + 1100 * filled(length(p / glm::dvec3{1, 1, 3}) - 11), 1500 * table);
      },
      {110, 90, 80});
}

TEST(FirstPicture, ASkullIsDrawnWithoutItsTableAndSpecks) {
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene cluttered = automatic(skull_phantom(true));
  const Scene chosen = renderer.resolve(cluttered);
  EXPECT_TRUE(contains(told, "table or holder and 1"));
  EXPECT_TRUE(contains(told, "--no-clean"));
  EXPECT_EQ(chosen.volumes[0].clean, true);

  // The rib and the kneecap stay, and the framing is that of the anatomy alone.
  Scene alone = automatic(skull_phantom(false));
  alone.volumes[0].iso = chosen.volumes[0].iso;
  const Picture wanted = renderer.draw(alone);
  EXPECT_GT(psnr(renderer.draw(cluttered), wanted), 45);
  EXPECT_GT(covered(wanted), 0.3);

  cluttered.volumes[0].clean = false;
  EXPECT_LT(psnr(renderer.draw(cluttered), wanted), 20);
  cluttered.volumes[0] = {.voxels = cluttered.volumes[0].voxels, .iso = chosen.volumes[0].iso};
  EXPECT_LT(psnr(renderer.draw(cluttered), wanted), 20) << "a scene that gives its iso keeps all of its surface";
  EXPECT_GT(renderer.probe(chosen, {0, -55, 0}).value, 900) << "the table is still in the file";
}

TEST(FirstPicture, ASheetThatIsTheSubjectStays) {
  const Volume leaf = sampled(
      [](const glm::dvec3& p) {
        return 200 * filled(min(abs(p.y - p.x * p.x / 90) - 1.5, length(p - glm::dvec3{0, -15, 0}) - 1.5));
      },
      {70, 50, 60});
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  EXPECT_GT(covered(renderer.draw(automatic(leaf))), 0.3);
}

TEST(FirstPicture, ALeafAndAShortBranchAreNoClutter) {
  const Volume plant = sampled(
      [](const glm::dvec3& p) {
        const double stem = length(p - glm::dvec3{-34, 0, clamp(p.z, -46.0, 46.0)}) - 6;
        const double leaf = max(abs(p.y) - 1.2, std::hypot(p.x - 6, 0.6 * p.z) - 26);
        const double branch = length(p - glm::dvec3{-20, 12, clamp(p.z, 40.0, 44.5)}) - 1.2;
        return 200 * filled(min(stem, min(leaf, branch)));
      },
      {90, 40, 110});
  std::string told;
  static_cast<void>(Renderer(backend(), [&](const std::string& line) { told += line; }).resolve(automatic(plant)));
  EXPECT_FALSE(contains(told, "left out")) << told;
}

TEST(FirstPicture, SkinAndBoneAreFoundByName) {
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  Scene scene = automatic(limb_on_table());
  scene.camera = Camera{.eye = {0, -300, 0}, .height = 100};
  const auto y_at = [&](double x) { return renderer.probe_pixel(scene, x, 99.5).value_or(Probe{}).position[1]; };
  scene.volumes[0].tissue = Tissue::bone;
  EXPECT_NEAR(y_at(99.5), -11, 1);
  scene.volumes[0].tissue = Tissue::skin;
  EXPECT_NEAR(y_at(99.5 + 2 * 25), -std::sqrt(34 * 34 - 25 * 25), 1) << "beside where it touches, the table is gone";

  scene.volumes[0].surfaces = {{.tissue = Tissue::skin}, {.tissue = Tissue::bone}};
  EXPECT_EQ(renderer.resolve(scene).volumes[0].surfaces[0].iso, -500);

  scene.volumes[0] = {.path = "phantom:sphere", .tissue = Tissue::bone};
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(scene)); }, "phantom:sphere: bone cannot be told"));
  const auto with_iso = [](const std::string& iso) {
    return scene_from_json(R"({"version": 1, "volumes": [{"path": "a", "iso": ")" + iso + "\"}]}");
  };
  EXPECT_EQ(with_iso("skin").volumes[0].tissue, Tissue::skin);
  EXPECT_TRUE(refuses([&] { with_iso("fat"); }, R"(a number, "skin" or "bone")"));
}

TEST(FirstPicture, ACtInTheVolumeStyleShowsItsBoneThroughTheFlesh) {
  const Volume limb = sampled(
      [](const glm::dvec3& p) {
        return -1000 + 1040 * filled(length(p) - 34) + 400 * filled(length(p) - 12) + 2500 * filled(length(p) - 5);
      },
      {80, 80, 80});
  Renderer renderer(backend());
  Scene scene = automatic(limb);
  scene.style = Style::volume;
  scene.camera = Camera{.eye = {0, 300, 0}, .height = 100};
  const auto y_of_first_opacity = [&] { return renderer.probe_pixel(scene, 99.5, 99.5).value().position[1]; };
  EXPECT_NEAR(y_of_first_opacity(), 12, 2);
  scene.volumes[0].tissue = Tissue::bone;
  EXPECT_NEAR(y_of_first_opacity(), 12, 2);
}

TEST(FirstPicture, AStrippedBrainShowsItsFolds) {
  const auto cortex = [](const glm::dvec3& p) { return length(p) - 34 + 7 * std::pow(abs(std::cos(p.x / 4)), 6); };
  const Volume brain = sampled(
      [&](const glm::dvec3& p) { return length(p) < 35 ? 40 + 55 * filled(cortex(p)) + 0.1 * p.z : 0; }, {80, 80, 80});
  Renderer renderer(backend());
  Scene scene = automatic(brain);
  scene.camera = Camera{.eye = {0, 300, 0}, .height = 100};
  EXPECT_NEAR(renderer.probe_pixel(scene, 99.5, 99.5).value().position[1], 27, 1) << "the floor of a sulcus";
}

class ThickSlices : public testing::TestWithParam<int> {};

TEST_P(ThickSlices, ABallIsRoundAndKeepsItsValues) {
  const glm::dvec3 centre{1, -2, 1.7};
  Volume::Size size{96, 96, 96};
  Vector spacing{1, 1, 1};
  size.at(GetParam()) = 17;
  spacing.at(GetParam()) = 6;
  const Volume volume =
      sampled([&](const glm::dvec3& p) { return 200 * filled(length(p - centre) - 36); }, size, spacing);
  Renderer renderer(backend());
  Scene scene = scene_of(volume, Style::ink);
  const auto errors = [&] {
    std::vector<double> degrees;
    for (int y = 3; y < scene.size[1]; y += 9) {
      for (int x = 3; x < scene.size[0]; x += 9) {
        const std::optional<Probe> hit = renderer.probe_pixel(scene, x, y);
        if (!hit) continue;
        degrees.push_back(std::acos(min(dot(to_glm(hit->normal), normalize(to_glm(hit->position) - centre)), 1.0)) /
                          radians(1));
        if (scene.volumes[0].smooth != false) {
          EXPECT_NEAR(length(to_glm(hit->position) - centre), 36, 3) << "within half a slice";
        }
      }
    }
    std::ranges::sort(degrees);
    return degrees.at(degrees.size() * 9 / 10);
  };
  const double smooth = errors();
  const glm::dvec3 voxel = affine_of(volume.to_world())({12, 12, 12});
  for (const double x : {0.0, 36.0, 66.0}) {
    const int along = (GetParam() + 1) % 3;
    Int3 index{12, 12, 12};
    index[along] += to_int(static_cast<float>(x));
    index[3 - along - GetParam()] += 24;
    const Vector at = to_vector(voxel + (to_glm(index) - 12.0) * to_glm(spacing));
    EXPECT_NEAR(renderer.probe(scene, at).value, volume.value(index.x, index.y, index.z), 0.01);
  }
  scene.volumes[0].smooth = false;
  const double terraced = errors();
  std::printf("nine tenths of the normals within %.1f degrees; %.1f with terraces\n", smooth, terraced);
  EXPECT_LT(smooth, 5);
  EXPECT_GT(terraced, 15);
}

INSTANTIATE_TEST_SUITE_P(FirstPicture, ThickSlices, testing::Values(0, 1, 2));

TEST(FirstPicture, InterpolationKeepsWhatIsThinnerThanASlice) {
  const auto ribs = [](const glm::dvec3& p) {
    const double from_rib = std::hypot(std::hypot(p.x, p.y) - 50, std::remainder(p.z - 0.6 * p.y, 32.0));
    return 320 * filled((from_rib - 4.5) / 2);
  };
  Scene scene = scene_of(sampled(ribs, {48, 48, 14}, {2.5, 2.5, 9}), Style::surface);
  scene.volumes[0].iso = 200;
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  scene = renderer.resolve(scene);
  const double interpolated = covered(renderer.draw(scene));
  scene.volumes[0].smooth = false;
  EXPECT_NEAR(interpolated / covered(renderer.draw(scene)), 1, 0.25);
}

TEST(FirstPicture, AScanWithNoOrientationIsSeenFromItsWholeSide) {
  const TempDir folder;
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  for (const int centre : {4, 35}) {
    std::string voxels;
    for (int i = 0; i < 40 * 40 * 40; ++i)
      voxels +=
          static_cast<char>(100 * filled(length(glm::dvec3(i % 40 - 20, i / 40 % 40 - centre, i / 1600 - 20)) - 15));
    folder.write("cropped_40x40x40_uint8.raw", voxels);
    Scene scene = open_scene(folder / "cropped_40x40x40_uint8.raw");
    scene.volumes[0].voxels = load_volume(scene.volumes[0].path, [](const std::string& /*line*/) {});
    const Camera camera = renderer.resolve(scene).camera.value();
    EXPECT_EQ(camera.eye[1] > camera.target[1], centre == 4);
  }
}

TEST(FirstPicture, AStrayVoxelOfALabelDoesNotCountInTheFraming) {
  const auto labels = [](const glm::dvec3& p) {
    return length(p + 15.0) < 14 || length(p - 30.5) < 0.1 ? (p.z > -15 ? 2 : 1) : 0;
  };
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  EXPECT_GT(covered(renderer.draw(automatic(sampled(labels, {64, 64, 64})))), 0.5);
}

TEST(FirstPicture, ALongThingIsSeenFromItsSide) {
  Renderer renderer(backend());
  for (const glm::dvec3& axis : {glm::dvec3{0, 1, 0}, glm::dvec3{1, 0, 0}, normalize(glm::dvec3{-0.57, 0.82, 0.17})}) {
    const auto rod = [&](const glm::dvec3& p) { return length(p - axis * clamp(dot(p, axis), -34.0, 34.0)) - 4; };
    Scene scene = automatic(volume_of(rod, 42));
    const auto sight = [&] {
      const Camera camera = renderer.resolve(scene).camera.value();
      return normalize(to_glm(camera.eye) - to_glm(camera.target));
    };
    EXPECT_LT(abs(dot(sight(), axis)), 0.7);
    scene.view = "front";
    EXPECT_NEAR(sight().y, 1, 1e-3);
  }
}

TEST(FirstPicture, AStoutLimbShowsItsLengthAndAnEggKeepsTheUsualView) {
  Renderer renderer(backend());
  const auto sight = [&](double half_length) {
    const auto limb = [&](const glm::dvec3& p) {
      return 200 * filled(length(p - glm::dvec3{0, clamp(p.y, -half_length, half_length), 0}) - 14);
    };
    const Camera camera = renderer.resolve(automatic(sampled(limb, {40, 120, 40}))).camera.value();
    return normalize(to_glm(camera.eye) - to_glm(camera.target));
  };
  EXPECT_LT(abs(sight(38).y), 0.44);
  EXPECT_NEAR(sight(6).y, std::cos(radians(35)) * std::cos(radians(10)), 1e-3);
}

TEST(FirstPicture, AContactSheetHasARowForEachSurface) {
  const TempDir folder;
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  Scene scene = automatic(limb_on_table());
  scene.size = {400, 400};
  renderer.save_contact_sheet(scene, folder / "sheet.png");
  const Picture sheet = read_png(folder / "sheet.png");
  EXPECT_EQ(sheet.size[0], 4 * 200);
  ASSERT_GE(sheet.size[1], 2 * 200);
  // Each panel has a caption, and a surface in its middle.
  for (int row = 0; row < sheet.size[1] / 200; ++row) {
    int darkest = 255;
    for (int i = 0; i < 200 * 14; ++i) darkest = min(darkest, channel(sheet, 600 + i % 200, 200 * row + 184 + i / 200));
    EXPECT_LT(darkest, 128) << row;
    EXPECT_LT(channel(sheet, 700, 200 * row + 90, 2), 240) << row;
  }
  EXPECT_TRUE(refuses([&] { renderer.save_contact_sheet(scene, folder / "sheet.svg"); }, "must end in .png"));
}

TEST(FirstPicture, ARealHeadHolderGoes) {
  const fs::path series = shared_dir() / "data/volumes/dicom_ct_head_ge";
  SKIP_WITHOUT(series);
  std::string told;
  Renderer renderer(backend(), [&](const std::string& line) { told += line; });
  Scene scene = open_scene(series);
  scene.size = {100, 100};
  scene.style = Style::surface;
  scene.view = "front";
  EXPECT_GT(covered(renderer.draw(scene)), 0.55) << "the skull alone fills the picture";
  EXPECT_TRUE(contains(told, "table or holder"));
  EXPECT_TRUE(contains(told, "--no-smooth"));
}

TEST(FirstPicture, TheBonesOfACoarseCtAreWhole) {
  const fs::path parts = shared_dir() / "data/parts";
  SKIP_WITHOUT(parts / "abdomen_ct.nii.gz");
  Renderer renderer(backend(), [](const std::string& /*line*/) {});
  Scene scan = open_scene(parts / "abdomen_ct.nii.gz");
  scan.view = "front";
  scan.size = {400, 400};
  scan.style = Style::surface;
  Scene bones = renderer.resolve(scan);
  const std::vector<float> found = renderer.depth(bones).depths;
  bones.volumes = {{.path = parts / "abdomen_seg.nii.gz",
                    .parts = {{.match = {"*"}, .visible = false},
                              {.match = {"vertebra*", "rib*", "hip*", "femur*", "sacrum"}, .visible = true}}}};
  const std::vector<float> truth = renderer.depth(bones).depths;
  double both = 0;
  double each = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    both += std::isfinite(found[i]) && std::isfinite(truth[i]) ? 2 : 0;
    each += (std::isfinite(found[i]) ? 1 : 0) + (std::isfinite(truth[i]) ? 1 : 0);
  }
  std::printf("Dice %.3f\n", both / each);
  EXPECT_GE(both / each, 0.88);
}

}  // namespace
}  // namespace burin::test
