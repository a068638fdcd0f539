// Transforms and fields of other programs, and what export keeps.
#include "host/base/json.h"
#include "tests/host/formats.h"

namespace burin::test {
namespace {

class Registration : public Formats {
 protected:
  [[nodiscard]] Scene warped_by(const fs::path& file) const {
    return {.volumes = {{.path = folder / "v.nii", .deform = {{.type = WarpType::field, .path = file}}}}};
  }

  /// Exports the displacements of each file in `good`, as `out/NAME.nii`.
  void export_all() {
    fs::create_directory(folder / "out");
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good"))
      renderer.export_volume(warped_by(entry.path()), folder / "out" / entry.path().filename() += ".nii",
                             {.displacement = true});
  }

  Renderer renderer{backend(), [this](const std::string& line) { told += line + "\n"; }};
};

TEST_F(Registration, ItksTransformsMoveWhatSimpleItkMoves) {
  SKIP_WITHOUT(tools_python());
  write(R"(
import SimpleITK as s
n.save(n.Nifti1Image(v, m), 'v.nii'); os.mkdir('good')
centre, random = (lps @ [9, 7, 3, 1])[:3], np.random.default_rng(1)
rigid = s.Euler3DTransform(centre, 0.1, -0.2, 0.3, [1, 2, -1])
other = s.Euler3DTransform(rigid); other.SetComputeZYX(True)
affine = s.AffineTransform((np.eye(3) + random.normal(0, 0.08, (3, 3))).ravel(), [2, -1, 1], centre)
spline = s.BSplineTransformInitializer(s.ConstantPad(s.ReadImage('v.nii'), [12] * 3, [12] * 3), [3, 3, 2])
spline.SetParameters(random.normal(0, 1.5, spline.GetNumberOfParameters()))
for name, own in dict(rigid=rigid, other=other, affine=affine, spline=spline, both=s.CompositeTransform([affine, spline]),
                      versor=s.VersorRigid3DTransform([1, 2, 3], 0.3, [1, 0, 2], centre),
                      skew=s.ScaleSkewVersor3DTransform([1.1, 0.9, 1.2], [0.1, 0.02, 0.05, -0.03, 0.07, 0.12], [1, 2, 3], 0.2, [1, 0, 2], centre),
                      composed=s.CompositeTransform([s.ComposeScaleSkewVersor3DTransform([1.1, 0.9, 1.2], [0.1, 0.02, 0.05], [1, 2, 3], 0.2, [1, 0, 2], centre)]),
                      similar=s.Similarity3DTransform(1.1, [3, 1, 2], 0.2, [1, 0, 2], centre)).items():
    for ending in ['.tfm'] if name in ('both', 'composed') else ['.tfm', '.txt', '.mat']: s.WriteTransform(own, f'good/{name}{ending}')
)");
  export_all();
  write(R"(
import SimpleITK as s
for name in os.listdir('good'):
    ours = s.ReadImage(f'out/{name}.nii')
    theirs = s.TransformToDisplacementField(s.ReadTransform('good/' + name), s.sitkVectorFloat64, ours.GetSize(), ours.GetOrigin(), ours.GetSpacing(), ours.GetDirection())
    miss = np.abs(s.GetArrayFromImage(ours) - s.GetArrayFromImage(theirs)).max()
    assert miss < (0.03 if name[:4] in ('spli', 'both') else 1e-3), (name, miss)
)");
}

TEST_F(Registration, FieldsOfFslAndNiftyRegGoByTheirOwnConventions) {
  write(R"(
n.save(n.Nifti1Image(v, m), 'v.nii'); os.mkdir('good')
voxels, step = np.stack([i, j, k], -1), np.array([2, -1, 0.5])
def field(name, data, code, title='', p1=0):
    image = n.Nifti1Image(data.astype('f4') if code > 2000 else data[:, :, :, None].astype('f4'), m)
    image.header['intent_code'], image.header['intent_name'], image.header['intent_p1'] = code, title, p1; n.save(image, name)
fsl = lambda at: (at * [-1, 1, 1] + [19, 0, 0]) * [0.7, 1.1, 1.9]
world = lambda at: n.affines.apply_affine(m, at)
field('good/relative.nii', fsl(voxels + step) - fsl(voxels), 2006); field('good/absolute.nii', fsl(voxels + step), 2006)
field('good/moves.nii', world(voxels + step) - world(voxels), 1007, 'NREG_TRANS', 1); field('good/places.nii', world(voxels + step), 1007, 'NREG_TRANS')
field('good/y_spm.nii', world(voxels + step), 1007, 'Mapping')
for number, build in enumerate(['FSL5.0', '6.0.5:9e026117', '2203.12-dirty 2024-02-01T16:17:47+00:00']):
    bare = n.Nifti1Image((fsl(voxels + step) - fsl(voxels)).astype('f4'), m); bare.header['descrip'] = build; n.save(bare, f'good/{number}.nii')
field('fnirt.nii', voxels, 2007); field('f3d.nii', voxels, 1007, 'NREG_TRANS', 2)
)");
  export_all();
  write(R"(
for name in os.listdir('out'): assert np.allclose(n.load('out/' + name).dataobj, lps[:3, :3] @ [2, -1, 0.5], atol=1e-3), name
)");
  for (const char* name : {"fnirt.nii", "f3d.nii"})
    EXPECT_TRUE(refuses([&] { static_cast<void>(renderer.draw(warped_by(folder / name))); }, "coefficients"));
}

TEST_F(Registration, SlicersTableOfPoints) {
  folder.write("a.csv", "label,l,p,s,defined,selected\n\"a, b\",1,2,3,1,1\nc,4,5,6,1,1\n");
  folder.write("b.csv", "label,r,a,s\r\nd,1,2,3\r\n");
  EXPECT_EQ(load_points(folder / "a.csv").at(1).position, (Vector{-4, -5, 6}));
  EXPECT_EQ(load_points(folder / "b.csv").at(0).position, (Vector{1, 2, 3}));
  folder.write("c.csv", "sep=;\nLandmarks, left, right, and, so, on, again\n\nlabel;l;p;s\nd;1,5;2;3\n");
  EXPECT_EQ(load_points(folder / "c.csv").at(0).position, (Vector{-1.5, -2, 3}));
  folder.write("d.csv", "label,l,p,s\nd,1,?,3\n");
  EXPECT_TRUE(refuses([&] { static_cast<void>(load_points(folder / "d.csv")); }, "a number for p"));
  folder.write("e.csv", "label,x,y,z\nd,1,2,3\n");
  EXPECT_TRUE(refuses([&] { static_cast<void>(load_points(folder / "e.csv")); }, "line 1: expected the headings"));
}

TEST_F(Registration, ExportKeepsUntouchedVoxelsLabelsAndTheSpace) {
  write(R"(
random = np.random.default_rng(2)
for name, data in dict(f=random.normal(0, 1000, v.shape).astype('f4'), i=random.integers(-2**31, 2**31, v.shape).astype('i4'),
                       l=np.choose((i // 7 + j // 9) % 3, [0, 10, 200]).astype('u1')).items():
    image = n.Nifti1Image(data, m); image.set_sform(m, 4); n.save(image, name + '.nii')
import tifffile; tifffile.imwrite('c.tif', i.T.astype('u1'), imagej=True, metadata={'axes': 'ZYX', 'cf': 4, 'c0': 0.01, 'c1': 0.1})
sheared = m.copy(); sheared[:3, 2] += 0.4 * m[:3, 1]; n.save(n.Nifti1Image(v, sheared), 's.nii')
)");
  for (const std::string name : {"f", "i", "l", "s"}) {
    Scene scene = open_scene(folder / (name + ".nii"));
    const Vector middle = to_vector(phantom_matrix()(glm::dvec3{10, 9, 3}));
    if (name == "f") scene.volumes[0].edits = {{.type = EditType::erase, .path = {middle}, .radius = 2}};
    if (name == "l") scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {0.4, 0.3, 0.2}}};
    told.clear();
    renderer.export_volume(scene, folder / (name + "2.nii.gz"));
    EXPECT_EQ(contains(told, "ITK"), name == "s") << told;
  }
  renderer.export_volume(open_scene(folder / "c.tif"), folder / "c.nii");
  write(R"(
assert np.allclose(n.load('c.nii').dataobj, 0.01 * np.exp(0.1 * i))
pair = lambda name: [np.asarray(n.load(name + end).dataobj) for end in ('.nii', '2.nii.gz')]
a, b = pair('f'); far = np.hypot(np.hypot((i - 10) * 0.7, (j - 9) * 1.1), (k - 3) * 1.9) > 5
assert (a == b)[far].all() and not (a == b).all()
a, b = pair('i'); assert b.dtype == a.dtype and (a == b).all()
a, b = pair('l'); assert set(np.unique(b)) == {0, 10, 200} and (a == b).mean() > 0.7
assert n.load('f2.nii.gz').header['sform_code'] == 4
)");
}

TEST_F(Registration, ExportKeepsDoublesExactWhenTheSlicesAreReversed) {
  write(R"(
data = 1000 + np.random.default_rng(4).random((128, 128, 200)) + np.arange(200)
n.save(n.Nifti1Image(data, np.eye(4)), 'a.nii')
)");
  Scene scene = open_scene(folder / "a.nii");
  Warp mirror{.type = WarpType::tps};
  for (const auto& [x, y, z] : std::vector<Vector>{{0, 0, 0}, {127, 0, 0}, {0, 127, 0}, {0, 0, 199}})
    mirror.pairs.push_back({.source = {x, y, z}, .target = {127 - x, y, 199 - z}});
  scene.volumes[0].deform = {mirror};
  renderer.export_volume(scene, folder / "b.nii");
  write(R"(
a, b = (np.asarray(n.load(name).dataobj)[1:-1, 1:-1, 1:-1] for name in ('a.nii', 'b.nii'))
assert b.dtype == a.dtype and (a[::-1, :, ::-1] == b).all(), (a[::-1, :, ::-1] == b).mean()
)");
}

TEST_F(Registration, ExportDoesNotHoldItsOutputInMemory) {
  write(R"(
x = np.indices((256, 256, 1))[0]
n.save(n.Nifti1Image(0.1 + x * np.linspace(1, 2, 512), np.eye(4)), 'doubles.nii')
labels = np.zeros((256, 256, 512), 'i8'); labels[90:99, 90:99, 9:500] = -1; labels[20:30, 20:30, 9:20] = 4000000000
n.save(n.Nifti1Image(labels, np.eye(4), dtype='i8'), 'labels.nii')
def peak(*words):
    done = subprocess.run(['/usr/bin/time', '-f', '%M', ')" +
        program().string() + R"(', *words], check=True, capture_output=True)
    return 1024 * int(done.stderr.split()[-1])
loaded = peak('info', 'doubles.nii')
for flags in [], ['--parts', '--segmentation', 'labels.nii']:
    held = peak('export', 'doubles.nii', '--backend', 'cpu', '-o', 'out.nii', *flags) - loaded
    assert os.path.getsize('out.nii') > 8 * labels.size and held < 4 * labels.size, (flags, held)
    assert (np.asarray(n.load('out.nii').dataobj) == np.asarray(n.load('labels.nii' if flags else 'doubles.nii').dataobj)).all()
)");
}

TEST_F(Registration, ExportInventsNoLabelsWhateverTheyLookLike) {
  write(R"(
noise = 3 * np.random.default_rng(3).integers(1, 40, v.shape)
for name, data in dict(full=2 + 3 * (i // 6 + 4 * (j // 7)), fine=3 * (i // 2 + 12 * (j // 2) + 144 * (k // 2)), marked=noise, said=noise, scan=noise).items():
    image = n.Nifti1Image(data.astype('i2'), m); image.header['intent_code'] = 1002 * (name == 'marked'); n.save(image, name + '.nii')
)");
  for (const std::string name : {"full", "fine", "marked", "said", "scan"}) {
    Scene scene = open_scene(folder / (name + ".nii"));
    scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {0.4, 0.3, 0.2}}};
    if (name == "said") scene.volumes[0].segmentation.emplace();
    renderer.export_volume(scene, folder / (name + "2.nii"));
  }
  write(R"(
for name in 'full', 'fine', 'marked', 'said', 'scan':
    a, b = n.load(name + '.nii'), n.load(name + '2.nii')
    assert (len(np.setdiff1d(b.dataobj, a.dataobj)) > 0) == (name == 'scan'), name
    assert a.header['intent_code'] == b.header['intent_code'], name
)");
  Scene scene = open_scene(folder / "full.nii");
  scene.volumes[0].edits = {
      {.type = EditType::smooth, .path = {to_vector(phantom_matrix()(glm::dvec3{10, 9, 3}))}, .radius = 4}};
  renderer.export_volume(scene, folder / "smooth.nii");
  EXPECT_TRUE(contains(told, "some values are no labels"));
}

TEST_F(Registration, ExportTellsOfJustTheShearsThatItkRefuses) {
  SKIP_WITHOUT(tools_python());
  write(R"(
for number, shear in enumerate([3e-5, 3e-4, 3e-3, 3e-2]):
    own = m.copy(); own[:3, 2] += shear * m[:3, 1] * 1.9 / 1.1; n.save(n.Nifti1Image(v, own), f'{number}.nii')
)");
  for (const std::string name : {"0", "1", "2", "3"}) {
    told.clear();
    renderer.export_volume(open_scene(folder / (name + ".nii")), folder / (name + "e.nii"));
    folder.write(name + ".txt", told);
  }
  write(R"(
import SimpleITK as s
for number in range(4):
    try: is_refused = s.ReadImage(f'{number}e.nii') is None
    except RuntimeError: is_refused = True
    assert is_refused == ('ITK' in open(f'{number}.txt').read()), number
)");
}

}  // namespace
}  // namespace burin::test
