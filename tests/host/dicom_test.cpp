#include "tests/host/formats.h"

namespace burin::test {
namespace {

TEST_F(Formats, DicomInEveryForm) {
  write(std::string(dicom_writers) + R"(
series('good/plain'); put('good/plain/README', 'stray'); put('good/plain/.DS_Store', 'x')
series('good/nested/study/1')
def sloped(d, z): d.RescaleSlope, d.RescaleIntercept, d.PixelData = 1 / 2 ** (z % 3), -z, raw((v[:, :, z] + z) * np.int16(2 ** (z % 3)))
series('good/sloped', sloped)
def twelve(d, z): d.BitsStored, d.HighBit, d.PixelData = 12, 11, raw(v[:, :, z] & np.int16(0xFFF))
series('good/twelve', twelve)
def unsigned(d, z): d.PixelRepresentation, d.RescaleSlope, d.RescaleIntercept, d.PixelData = 0, 1, -1024, raw(v[:, :, z] + np.int16(1024))
series('good/unsigned', unsigned)
series('good/missing', slices=[0, 1, 2, 4, 6])
whole = image(0); whole.SOPClassUID, whole.NumberOfFrames, whole.PixelData = '1.2.840.10008.5.1.4.1.1.2.1', 7, raw(v[:, :, ::-1])
whole.SharedFunctionalGroupsSequence = [item(PlaneOrientationSequence=[item(ImageOrientationPatient=whole.ImageOrientationPatient)],
                                             PixelMeasuresSequence=[item(PixelSpacing=whole.PixelSpacing)])]
whole.PerFrameFunctionalGroupsSequence = [item(PlanePositionSequence=[item(ImagePositionPatient=image(6 - z).ImagePositionPatient)]) for z in range(7)]
del whole.ImageOrientationPatient, whole.ImagePositionPatient, whole.PixelSpacing
save(whole, 'good/frames.dcm')
for code in 'rle', 'jpeg', 'j2k', 'jpegls':
    os.mkdir('good/' + code)
    for z in range(7): subprocess.run(['gdcmconv', '--' + code, f'good/unsigned/IM{z}', f'good/{code}/{z}.DCM'], check=True)
tilted = lps.copy(); tilted[:3, 2] += 0.4 * lps[:3, 1]; series('tilted', to=tilted)
)");
  expect_all_phantoms();
  AffineMap tilted = phantom_matrix();
  tilted.linear[2] += 0.4 * tilted.linear[1];
  expect_phantom("tilted", {}, tilted);
}

TEST_F(Formats, DicomSlicesLieAtTheirTruePlacesAndPaddingIsEmpty) {
  write(std::string(dicom_writers) + R"(
def uneven(d, z): d.ImagePositionPatient = numbers((lps @ [0, 0, [0, 1, 1.2718, 3.1416, 4, 5.77, 6][z], 1])[:3])
series('uneven', uneven)
def padded(d, z): d.add_new(0x00280120, 'SS', -2000); d.PixelData = raw(np.where(i[:, :, z] == 3, np.int16(-2000), v[:, :, z]))
series('padded', padded)
)");
  const Scene scene = scene_of(load("uneven"), Style::mip);
  EXPECT_TRUE(contains(told, "uneven"));
  Renderer renderer(backend());
  for (int z = 0; const double place : {0.0, 1.0, 1.2718, 3.1416, 4.0, 5.77}) {
    EXPECT_NEAR(renderer.probe(scene, to_vector(phantom_matrix()(glm::dvec3{5, 5, place + 1e-4}))).value,
                100 * z++ - 235, 12)
        << place;
  }
  const Volume padded = load("padded");
  EXPECT_EQ(padded.range()[0], -490);
  EXPECT_EQ(padded.value(3, 0, 6), -490);
}

TEST_F(Formats, DicomFoldersListTheirSeriesAndTellNothingOfThePatient) {
  write(std::string(dicom_writers) + R"(
series('study/a')
def other(d, z): d.SeriesInstanceUID, d.SeriesNumber, d.RescaleIntercept, d.RescaleSlope = '1.2.5', 8, 9, 1
series('study/b', other, [0, 1, 6])
prepass = image(0); prepass.ImageOrientationPatient = [0, 1, 0, 0, 0, -1]; save(prepass, 'study/a/prepass')
for moment in 0, 1:
    def later(d, z): d.InstanceNumber, d.PixelData = 7 * moment + z, raw(v[:, :, z] + np.int16(moment))
    series(f'cine/{1 - moment}', later)
)");
  expect_phantom("study");
  EXPECT_TRUE(contains(told, "using the largest"));
  expect_phantom("study", {.series = "8"}, {}, 9);
  expect_phantom("study", {.series = "1.2.5"}, {}, 9);
  EXPECT_TRUE(refused("study", "no series 4", {.series = "4"}));
  expect_phantom("cine", {.frame = 1}, {}, 1);

  const Outcome info = run({program(), "info", "study", "--series", "8"}, folder.path());
  EXPECT_TRUE(contains(info.out, "8: 3 images of 20 x 18 (read)"));
  EXPECT_TRUE(contains(info.out, "3.1: 7 images"));
  ASSERT_EQ(
      run({program(), "render", "study", "--size", "50x50", "-o", "a.svg", "--save-scene", "a.json"}, folder.path())
          .status,
      0);
  ASSERT_EQ(run({program(), "export", "study", "-o", "a.nii"}, folder.path()).status, 0);
  EXPECT_FALSE(contains(
      info.out + info.err + read_file(folder / "a.svg") + read_file(folder / "a.json") + read_file(folder / "a.nii"),
      "Secret"));
}

TEST_F(Formats, DamagedDicomNeitherAbortsNorPrints) {
  write(std::string(dicom_writers) + R"(
random = np.random.default_rng(1)
series('cut'); put('cut/IM3', open('cut/IM3', 'rb').read()[:-100])
for case in range(40):
    series(f'case{case}', slices=[0, 1, 2]); name = f'case{case}/IM5'
    if case % 2: subprocess.run(['gdcmconv', '--' + ['jpeg', 'j2k', 'rle'][case % 3], name, name], check=True)
    whole = np.fromfile(name, 'u1'); whole[random.integers(132, 800, 6)] = random.choice([0, 127, 255], 6)
    put(name, whole.tobytes()[:None if case % 5 else 300])
)");
  EXPECT_TRUE(refused("cut", "IM3: the file is cut short"));
  for (int i = 0; i < 40; ++i) {
    const Outcome outcome = run({program(), "info", "case" + std::to_string(i)}, folder.path());
    EXPECT_LE(outcome.status, 1) << i;
    for (std::size_t line = 0; line < outcome.err.size(); line = outcome.err.find('\n', line) + 1)
      ASSERT_EQ(outcome.err.substr(line, 11), "burin: case") << outcome.err;
  }
}

}  // namespace
}  // namespace burin::test
