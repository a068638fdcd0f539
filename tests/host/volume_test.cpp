#include "host/volume/volume_data.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

constexpr Matrix oblique{{{0, -1.2, 1.8, 10}, {0.7, 0, 0, -20}, {0, 1.6, 1.35, 30}, {0, 0, 0, 1}}};

/// nibabel writes 3×4×5 voxels whose values count up along i, then j, then k.
void write_with_nibabel(const TempDir& folder, const std::string& statements) {
  const Outcome python =
      run({"/usr/bin/python3", "-c",
           "import nibabel as n, numpy as np\n"
           "v = np.arange(60).reshape((3, 4, 5), order='F')\n"
           "m = np.array([[0, -1.2, 1.8, 10], [.7, 0, 0, -20], [0, 1.6, 1.35, 30], [0, 0, 0, 1]])\n" +
               statements},
          folder.path());
  ASSERT_EQ(python.status, 0) << python.err;
}

void expect_counting(const fs::path& file, double slope = 1, double intercept = 0) {
  const Volume volume = load_volume(file);
  EXPECT_EQ(volume.size(), (Volume::Size{3, 4, 5})) << file;
  EXPECT_NEAR(volume.value(2, 1, 3), 41 * slope + intercept, 1e-4) << file;
  for (int i = 0; i < 16; ++i)
    EXPECT_NEAR(volume.to_world().at(i / 4).at(i % 4), oblique.at(i / 4).at(i % 4), 1e-5) << file;
  const Probe probe =
      Renderer(backend()).probe(scene_of(volume, Style::mip), {10 - 1.2 + 5.4, -20 + 1.05, 30 + 1.6 + 4.05});
  EXPECT_NEAR(probe.value, 40.5 * slope + intercept, 1e-2) << file;
}

TEST(Nifti, ReadsWhatNibabelWrites) {
  const TempDir folder;
  write_with_nibabel(
      folder,
      "for t in 'u1 i1 u2 i2 i4 f4 f8'.split(): n.Nifti1Image(v.astype(t), m).to_filename(t + '.nii.gz')\n"
      "n.Nifti2Image(v.astype('f4'), m).to_filename('two.nii')\n"
      "n.Nifti1Pair(v.astype('i2'), m).to_filename('pair.img')\n"
      "n.Nifti1Image(v.astype('>i2'), m, n.Nifti1Header(endianness='>')).to_filename('big.nii')\n"
      "q = n.Nifti1Image(v.astype('u1'), None); q.set_qform(m, 1); q.to_filename('qform.nii')\n");
  for (const std::string& name : folder.names()) expect_counting(folder / name);
  for (const auto& [name, bytes] : {std::pair("i1", 60), {"i2", 120}, {"u2", 120}, {"f4", 240}}) {
    EXPECT_EQ(VolumeData::of(load_volume(folder / (std::string(name) + ".nii.gz"))).voxels.bytes(), bytes);
  }
  write_with_nibabel(folder,
                     "s = n.Nifti1Image(v.astype('i2'), m); s.header.set_slope_inter(-2.5, 7); s.to_filename('s.nii')");
  expect_counting(folder / "s.nii", -2.5, 7);
  EXPECT_EQ(load_volume(folder / "s.nii").range(), (std::array{-140.5, 7.0}));
}

std::string nrrd_in_lps(int count = 60) {
  std::string text =
      "NRRD0004\ntype: short\ndimension: 3\nsizes: 3 4 5\nspace: left-posterior-superior\nencoding: ascii\n"
      "space directions: (0,-0.7,0) (1.2,0,1.6) (-1.8,0,1.35)\nspace origin: (-10,20,30)\n\n";
  for (int i = 0; i < count; ++i) text += std::to_string(i) + " ";
  return text;
}

TEST(Nrrd, TurnsLpsIntoRasInEveryEncoding) {
  const TempDir folder;
  expect_counting(folder.write("text.nrrd", nrrd_in_lps()));
  for (const auto& [encoding, name] : {std::pair("raw", "a.nhdr"), {"gzip", "b.nrrd"}, {"bzip2", "c.nrrd"}}) {
    ASSERT_EQ(run({"teem-unu", "save", "-i", "text.nrrd", "-f", "nrrd", "-e", encoding, "-en", "big", "-o", name},
                  folder.path())
                  .status,
              0);
    expect_counting(folder / name);
  }
}

TEST(VolumeFiles, BadOnesAreRefusedByNameAndCause) {
  const TempDir folder;
  write_with_nibabel(folder, "for f in 'a.nii', 'a.nii.gz': n.Nifti1Image(v.astype('f8'), m).to_filename(f)");
  const std::string zipped = read_file(folder / "a.nii.gz");
  const std::vector<std::pair<fs::path, std::string>> cases{
      {folder / "none.nii", "no such file"},
      {folder.write("empty.nrrd", ""), "the file is empty"},
      {folder.write("cut.nii", read_file(folder / "a.nii").substr(0, 500)), "the file is cut short"},
      {folder.write("cut.nii.gz", zipped.substr(0, zipped.size() - 40)), "the file is cut short"},
      {folder.write("noise.nii", std::string(900, '\3')), ""},
      {folder.write("cut.nrrd", nrrd_in_lps(30)), ""}};
  for (const auto& bad : cases)
    EXPECT_TRUE(refuses([&] { static_cast<void>(load_volume(bad.first)); }, bad.first.string() + ": " + bad.second));
  EXPECT_TRUE(refuses([] { static_cast<void>(load_volume("phantom:cube")); }, "sphere"));
}

TEST(VolumeInMemory, IsCheckedAndHasNoNan) {
  std::vector<float> voxels{1, 2, 3, 4, 5, 6, 7, std::nanf("")};
  EXPECT_EQ(Volume({2, 2, 2}, voxels).value(1, 1, 1), 1);
  EXPECT_THROW(Volume({2, 2, 3}, voxels), Error);
  EXPECT_THROW(Volume({2, 2, 2}, voxels, Matrix{}), Error);
}

}  // namespace
}  // namespace burin::test
