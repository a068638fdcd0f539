#include "host/base/json.h"
#include "host/diagnostics/vary.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

class EditFiles : public testing::Test {
 protected:
  EditFiles() { renderer.export_volume(scene_of(volume_of(ball({}, 16), 23), Style::surface), folder / "scan.nii"); }

  [[nodiscard]] Scene scan_scene() const {
    return {
        .volumes = {{.path = folder / "scan.nii", .iso = 100}}, .camera = Camera{{0, 90, 0}, {}}, .size = {150, 120}};
  }

  TempDir folder;
  Renderer renderer{backend()};
};

TEST_F(EditFiles, SavedAndOpenedASceneGivesTheSamePicture) {
  const std::string scan = read_file(folder / "scan.nii");
  for (const Style style : {Style::ink, Style::volume, Style::surface}) {
    Scene scene = scan_scene();
    scene.style = style;
    SceneVolume& volume = scene.volumes[0];
    add_sample_edits(volume, {0.1, 16.0 / 1.01, 1.0 / 3}, 4.0 + static_cast<int>(style) / 7.0);
    volume.tags = {{1, "a \"tag\"", Color{0, 0.3, 1}}};
    volume.labels = {{.text = "Ünï", .at = {0, 12, 10}, .height = 3}};
    volume.measures = {{"m", {{0, 16, 0}, {16, 0, 0}}, PathKind::surface}};
    save_scene(renderer.resolve(scene), folder / "s.json");
    EXPECT_TRUE(Renderer(backend()).draw(open_scene(folder / "s.json")) == renderer.draw(scene));
    EXPECT_EQ(open_scene(folder / "s.json").volumes[0].measures, volume.measures);
  }
  EXPECT_EQ(read_file(folder / "scan.nii"), scan);
}

TEST_F(EditFiles, ASceneSaysWhenItsScanHasChangedOrMoved) {
  Scene scene = scan_scene();
  scene.volumes[0].edits = {{.path = {{0, 16, 0}}}};
  save_scene(renderer.resolve(scene), folder / "s.json");
  std::string told;
  const auto reopen = [&] {
    static_cast<void>(
        Renderer(backend(), [&](const std::string& line) { told += line; }).resolve(open_scene(folder / "s.json")));
  };
  reopen();
  EXPECT_FALSE(contains(told, "scan.nii"));
  renderer.export_volume(scene, folder / "other.nii");
  fs::rename(folder / "other.nii", folder / "scan.nii");
  reopen();
  EXPECT_TRUE(contains(told, "scan.nii: the scan has changed"));
  fs::remove(folder / "scan.nii");
  EXPECT_TRUE(refuses(reopen, "scan.nii: the scan has moved"));
}

TEST_F(EditFiles, ExportsOverlayTheSourceInNibabel) {
  Scene scene = scan_scene();
  scene.volumes[0].edits = {{.path = {{0, 12, 0}}, .radius = 5},
                            {.type = EditType::tag, .path = {{-8, 0, 3}}, .radius = 4, .tag = 7}};
  scene.volumes[0].selections = {{{8, -3, -3}, {18, 3, 3}, 4}};
  renderer.export_volume(scene, folder / "edited.nii.gz");
  renderer.export_volume(scene, folder / "tags.nii", {.tags = true});
  renderer.export_volume(scene, folder / "fine.nii", {.selection = 0});
  const Outcome python = run({"/usr/bin/python3", "-c", R"(
import math, nibabel as n, numpy as np
def load(name):
    image = n.load(name)
    values = image.get_fdata()
    return values.ravel(), n.affines.apply_affine(image.affine, np.indices(values.shape).reshape(3, -1).T)
away = lambda world, point: np.linalg.norm(world - point, axis=1)
scan, world = load('scan.nii')
edited, same = load('edited.nii.gz')
assert np.allclose(world, same, atol=1e-4)
assert np.all(edited[away(world, [0, 12, 0]) < 4.9] == scan.min())
assert np.allclose(*(v[(away(world, [0, 12, 0]) > 5.1) & (world[:, 0] < 0)] for v in (edited, scan)), atol=0.01)
tags, same = load('tags.nii')
assert np.allclose(world, same, atol=1e-4) and np.array_equal(tags, 7 * (away(world, [-8, 0, 3]) < 4))
fine, world = load('fine.nii')
assert np.allclose(n.load('fine.nii').affine[:3, :3] * 4, n.load('scan.nii').affine[:3, :3], atol=1e-5)
assert np.abs(fine - [100 * math.erfc((r - 16) / 4) for r in away(world, 0)]).max() < 3
)"},
                             folder.path());
  EXPECT_EQ(python.status, 0) << python.err;
  EXPECT_TRUE(refuses([&] { renderer.export_volume(scene, folder / "scan.nii"); }, "never changed"));
}

TEST_F(EditFiles, TheMeasureCommandGivesJsonAndCsv) {
  const Outcome over =
      run({program(), "measure", "scan.nii", "--iso", "100", "--at", "16,0,0", "--at", "0,0,16", "--path", "surface"},
          folder.path());
  ASSERT_EQ(over.status, 0) << over.err;
  EXPECT_NEAR(Json::parse(over.out)["length"].get<double>(), 8 * pi, 0.04 * pi);
  EXPECT_GT(Json::parse(over.out)["points"].size(), 10);

  Scene scene = scan_scene();
  scene.volumes[0].measures = {{"=1+1,\"x\"", {{3, 0, 0}, {0, 0, 0}, {0, 4, 0}}}};
  save_scene(scene, folder / "s.json");
  ASSERT_EQ(run({program(), "measure", "s.json", "-o", "m.csv"}, folder.path()).status, 0);
  EXPECT_TRUE(contains(read_file(folder / "m.csv"), R"("'=1+1,""x""",2,0.0000,0.0000,0.0000,3.0000,3.0000,90.00)"));
  EXPECT_EQ(run({program(), "measure", "scan.nii", "--at", "1,2,3"}, folder.path()).status, 2);
}

}  // namespace
}  // namespace burin::test
