#include "host/base/json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Json python(const TempDir& folder, const std::string& program) {
  const Outcome outcome =
      run({"/usr/bin/python3", "-c", "import json, nibabel as n, numpy as np\n" + program}, folder.path());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out.empty() ? Json() : Json::parse(outcome.out);
}

Scene warped_marker() {
  Scene scene{.volumes = {{.path = "phantom:marker", .iso = 100}}, .size = {240, 180}, .style = Style::surface};
  scene.volumes[0].deform = {{.pairs = {{{0, 0, 0}, {1, 0, -1}},
                                        {{36, 0, 0}, {44, 6, 3}},
                                        {{0, 26, 0}, {-3, 25, 2}},
                                        {{0, 0, 16}, {0, 2, 19}},
                                        {{18, 0, 0}, {18, -4, 1}},
                                        {{20, 20, 12}, {20, 20, 12}}}}};
  return scene;
}

TEST(Export, TheSplineAgreesWithVtksAndTheFieldIsItks) {
  const TempDir folder;
  const Scene scene = warped_marker();
  save_scene(scene, folder / "s.json");
  Renderer(backend()).export_volume(scene, folder / "d.nii.gz", {.displacement = true});
  const Json worst = python(folder, R"(
import vtk
spline, ends = vtk.vtkThinPlateSplineTransform(), {'source': vtk.vtkPoints(), 'target': vtk.vtkPoints()}
for pair in json.load(open('s.json'))['volumes'][0]['deform'][0]['pairs']:
    for end in ends: ends[end].InsertNextPoint(*pair[end])
spline.SetBasisToR(); spline.SetSourceLandmarks(ends['target']); spline.SetTargetLandmarks(ends['source'])
file = n.load('d.nii.gz'); field = file.get_fdata()
def miss(voxel):
    at = (file.affine @ [*voxel, 1])[:3]
    return np.linalg.norm(at + field[voxel][0] * [-1, -1, 1] - spline.TransformPoint(*at))
print(max(miss((i, j, k)) for i in range(0, 61, 6) for j in range(0, 49, 6) for k in range(0, 39, 6))))");
  EXPECT_LT(worst.get<double>(), 1e-3);
}

TEST(Export, AnExportedFieldWarpsAsItsSplineDid) {
  const TempDir folder;
  Renderer renderer(backend());
  const Scene scene = renderer.resolve(warped_marker());
  for (const char* name : {"d.nrrd", "d.nii"}) {
    renderer.export_volume(scene, folder / name, {.grow = true, .displacement = true});
    Scene from_file = scene;
    from_file.volumes[0].deform = {{.type = WarpType::field, .path = folder / name}};
    EXPECT_GT(psnr(renderer.draw(from_file), renderer.draw(scene)), 38) << name;
    for (const bool forward : {true, false}) {
      from_file.volumes[0].deform[0].forward = forward;
      Scene unskipped = from_file;
      unskipped.skip = false;
      EXPECT_TRUE(renderer.draw(unskipped) == renderer.draw(from_file)) << name;
    }
    from_file.volumes[0].deform[0].space = Space::ras;
    EXPECT_LT(psnr(renderer.draw(from_file), renderer.draw(scene)), 25) << name;
  }
  Scene wrong = scene;
  wrong.volumes[0].deform = {{.type = WarpType::field, .path = folder / "v.nii"}};
  renderer.export_volume(scene, folder / "v.nii");
  EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(wrong)); }, "v.nii: it has 1 numbers for each voxel"));
}

TEST(Export, ALiveWarpLooksLikeTheResampledVolume) {
  const TempDir folder;
  Renderer renderer(backend());
  for (const Style style : {Style::surface, Style::volume}) {
    Scene scene = warped_marker();
    scene.volumes[0].path = "phantom:torus";
    scene.volumes[0].deform.push_back({.type = WarpType::bend, .axis = {1, 0, 0}, .direction = {0, 0, 1}, .angle = 90});
    scene.style = style;
    scene = renderer.resolve(scene);
    renderer.export_volume(scene, folder / "v.nrrd", {.grow = true});
    Scene resampled = scene;
    resampled.volumes[0].voxels = load_volume(folder / "v.nrrd");
    resampled.volumes[0].deform.clear();
    EXPECT_GT(psnr(renderer.draw(resampled), renderer.draw(scene), 2), 32) << static_cast<int>(style);
  }
}

TEST(Export, WithNoWarpKeepsTheGridTheTypeAndEveryValue) {
  const TempDir folder;
  python(folder,
         "m = np.array([[0, -1.2, 1.8, 10], [.7, 0, 0, -20], [0, 1.6, 1.35, 30], [0, 0, 0, 1]])\n"
         "n.Nifti1Image((np.arange(60).reshape(3, 4, 5) * 37 - 999).astype('i2'), m).to_filename('in.nii')");
  const auto burin = [&](const char* input, const char* output) {
    return run({program(), "export", input, "-o", output}, folder.path()).status;
  };
  ASSERT_EQ(burin("in.nii", "a.nrrd"), 0);
  ASSERT_EQ(burin("a.nrrd", "b.nii.gz"), 0);
  EXPECT_EQ(python(folder,
                   "a, b = n.load('in.nii'), n.load('b.nii.gz')\n"
                   "print(json.dumps(bool(b.get_data_dtype() == 'i2' and (a.get_fdata() == b.get_fdata()).all() and "
                   "np.allclose(a.affine, b.affine) and np.allclose(a.affine, b.get_qform(), atol=1e-5))))"),
            true);
  EXPECT_EQ(burin("in.nii", "in.nii"), 1);
  EXPECT_EQ(burin("in.nii", "out.png"), 2);
}

TEST(LandmarkFiles, HonourTheirCoordinateSystem) {
  const TempDir folder;
  const std::vector<NamedPoint> expected{{{-1, -2, 3}, "a, \"b\""}};
  const std::string row = "1,1,2,3,0,0,0,1,1,1,0,\"a, \"\"b\"\"\",,\r\n";
  EXPECT_EQ(load_points(folder.write("a.fcsv", "# CoordinateSystem = LPS\r\n" + row)), expected);
  EXPECT_EQ(load_points(folder.write("b.fcsv", "# CoordinateSystem = 0\n" + row)).at(0).position, (Vector{1, 2, 3}));
  EXPECT_EQ(
      load_points(folder.write(
          "c.mrk.json",
          R"({"markups": [{"coordinateSystem": "LPS", "controlPoints": [{"label": "a, \"b\"", "position": [1, 2, 3]}]}]})")),
      expected);
  for (const char* name : {"d.fcsv", "d.mrk.json"}) {
    save_points(expected, folder / name);
    EXPECT_EQ(load_points(folder / name), expected);
  }
  EXPECT_TRUE(refuses([&] { static_cast<void>(load_points(folder.write("e.fcsv", "# x\n1,1,two,3\n"))); },
                      "e.fcsv: line 2: expected a number for y"));

  const Scene scene = open_scene(folder.write(
      "s.json",
      R"({"version": 1, "volumes": [{"path": "phantom:sphere", "deform": [{"type": "tps", "sources": "a.fcsv", "targets": "b.fcsv"}]}]})"));
  EXPECT_NEAR(Renderer(backend()).probe(scene, {22, 4, 0}).value, 100, 0.1);
}

TEST(Animation, DrawsTheKeyframesAsFrames) {
  const TempDir folder;
  Scene scene = warped_marker();
  scene.volumes[0].deform[0].keyframes = {{0, 0}, {2, 1}};
  scene = Renderer({Backend::cpu}).resolve(scene);
  save_scene(scene, folder / "s.json");
  ASSERT_EQ(
      run({program(), "render", "s.json", "--backend", "cpu", "--animate", "3", "-o", "f#.png"}, folder.path()).status,
      0);
  scene.time = 1;
  EXPECT_TRUE(read_png(folder / "f1.png") == Renderer({Backend::cpu}).draw(scene));
  EXPECT_FALSE(read_png(folder / "f1.png") == read_png(folder / "f2.png"));
  EXPECT_EQ(run({program(), "bench", "s.json", "--vary", "deform", "--frames", "2"}, folder.path()).status, 0);
}

}  // namespace
}  // namespace burin::test
