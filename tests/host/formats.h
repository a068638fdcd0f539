// One chiral, oblique phantom, which other libraries write in every format and form.
#pragma once

#include "host/base/vectors.h"
#include "tests/support/testing.h"

namespace burin::test {

/// It also has SimpleITK, highdicom, mrcfile and slicerio. `./run test` sets it up.
inline fs::path tools_python() { return source_dir() / "build/test-tools/bin/python"; }

/// `image(z)` is the phantom's slice as a data set, and `series(folder, change)` writes all, in no order and with no
/// ending.
inline constexpr const char* dicom_writers = R"(
from pydicom.dataset import Dataset, FileMetaDataset
numbers = lambda a: ['%.9f' % x for x in np.ravel(a)]
def item(**keys):
    d = Dataset()
    for key, value in keys.items(): setattr(d, key, value)
    return d
def image(z, to=lps):
    d = item(SOPClassUID='1.2.840.10008.5.1.4.1.1.2', SOPInstanceUID=f'1.2.3.{z + 1}', SeriesInstanceUID='1.2.4', SeriesNumber=3, PatientName='Secret^Name',
             Modality='CT', InstanceNumber=z * 3 % 7, SliceThickness=5, PixelSpacing=[1.1, 0.7], ImagePositionPatient=numbers((to @ [0, 0, z, 1])[:3]),
             ImageOrientationPatient=numbers((to[:3, :2] / [0.7, 1.1]).T), Rows=18, Columns=20, SamplesPerPixel=1, PhotometricInterpretation='MONOCHROME2',
             BitsAllocated=16, BitsStored=16, HighBit=15, PixelRepresentation=1, PixelData=raw(v[:, :, z]))
    d.file_meta = FileMetaDataset(); d.is_little_endian, d.is_implicit_VR = True, z % 2 == 0
    d.file_meta.TransferSyntaxUID = '1.2.840.10008.1.2' + ('' if d.is_implicit_VR else '.1')
    return d
def save(d, name):
    os.makedirs(os.path.dirname(name) or '.', exist_ok=True); d.save_as(name, write_like_original=False)
def series(where, change=lambda d, z: 0, slices=range(7), to=lps):
    for z in slices: d = image(z, to); change(d, z); save(d, f'{where}/IM{z * 5 % 7}')
)";

class Formats : public testing::Test {
 protected:
  /// Runs Python in the folder. It has the phantom's signed values `v[i, j, k]`, 20×18×7, and its matrix `m`.
  /// `lps` is that matrix in LPS, `raw(a)` gives bytes with i fastest, and `put(name, ...)` writes text and bytes.
  void write(const std::string& statements) const {
    const Outcome python =
        run({fs::exists(tools_python()) ? tools_python().string() : "/usr/bin/python3", "-X", "utf8", "-c", R"(
import gzip, os, subprocess, zlib, numpy as np, nibabel as n
i, j, k = np.indices((20, 18, 7))
v = (3 * i - 20 * j + 100 * k + i * j % 5 - 150).astype('<i2')
m = n.affines.from_matvec(n.eulerangles.euler2mat(0.5, -0.3, 0.8) @ np.diag([0.7, 1.1, 1.9]), [10, -20, 30])
lps = np.diag([-1, -1, 1, 1]) @ m
raw = lambda a: a.tobytes(order='F')
def put(name, *parts):
    os.makedirs(os.path.dirname(name) or '.', exist_ok=True)
    open(name, 'wb').write(b''.join(p.encode() if isinstance(p, str) else p for p in parts))
put('matrix', m.tobytes())
)" + statements},
            folder.path());
    ASSERT_EQ(python.status, 0) << python.err;
  }

  [[nodiscard]] AffineMap phantom_matrix() const {
    Matrix matrix{};
    std::memcpy(matrix.data(), read_file(folder / "matrix").data(), sizeof matrix);
    return affine_of(matrix);
  }

  [[nodiscard]] Volume load(const fs::path& name, const Reading& reading = {}) {
    told.clear();
    return load_volume_as(folder / name, reading, [&](const std::string& line) { told += line + "\n"; });
  }

  /// Each of the phantom's values lies where `to_world` takes it; by default, the phantom's own matrix.
  void expect_phantom(const fs::path& name, const Reading& reading = {}, const std::optional<AffineMap>& to_world = {},
                      double shift = 0, double tolerance = 1e-3) {
    SCOPED_TRACE(name);
    const Volume volume = load(name, reading);
    const AffineMap to_voxel = inverse(affine_of(volume.to_world()));
    const AffineMap wanted = to_world.value_or(phantom_matrix());
    for (int n = 0; n < 20 * 18 * 7; ++n) {
      const Int3 own{n % 20, n / 20 % 18, n / 360};
      const glm::dvec3 place = to_voxel(wanted(to_glm(own)));
      const Int3 voxel = vec_cast<int>(place + glm::dvec3{0.5, 0.5, 0.5});
      ASSERT_LT(length(place - to_glm(voxel)), 2e-3) << n;
      ASSERT_NEAR(volume.value(voxel.x, voxel.y, voxel.z),
                  3 * own.x - 20 * own.y + 100 * own.z + own.x * own.y % 5 - 150 + shift, tolerance)
          << n;
    }
  }

  /// Of every file and folder in `good`.
  void expect_all_phantoms(const std::optional<AffineMap>& to_world = {}, double shift = 0) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / "good"))
      expect_phantom(entry.path(), {}, to_world, shift);
  }

  [[nodiscard]] testing::AssertionResult refused(const std::string& name, const std::string& cause,
                                                 const Reading& reading = {}) {
    const auto job = [&] { static_cast<void>(load(name, reading)); };
    const testing::AssertionResult named = refuses(job, (folder / name).string() + ": ");
    return named ? refuses(job, cause) : named;
  }

  [[nodiscard]] static AffineMap upright(double x, double y, double z) {
    return {{{x, 0, 0}, {0, y, 0}, {0, 0, z}}, {}};
  }

  /// For a volume that has only a spacing.
  void expect_upright(const fs::path& name, const glm::dvec3& spacing, const Reading& reading = {}, double shift = 0) {
    expect_phantom(name, reading, upright(spacing.x, spacing.y, spacing.z), shift);
    EXPECT_EQ(load(name, reading).size(), (std::array{20, 18, 7})) << name;
  }

  TempDir folder;
  std::string told;
};

}  // namespace burin::test
