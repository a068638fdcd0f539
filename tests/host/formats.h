// One chiral, oblique phantom, which other libraries write in every format and form.
#pragma once

#include "host/base/vectors.h"
#include "tests/support/testing.h"

namespace burin::test {

class Formats : public testing::Test {
 protected:
  /// Runs Python in the folder. It has the phantom's signed values `v[i, j, k]`, 20×18×7, and its matrix `m`.
  /// `lps` is that matrix in LPS, `raw(a)` gives bytes with i fastest, and `put(name, ...)` writes text and bytes.
  void write(const std::string& statements) const {
    const Outcome python = run({"/usr/bin/python3", "-X", "utf8", "-c", R"(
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

  TempDir folder;
  std::string told;
};

}  // namespace burin::test
