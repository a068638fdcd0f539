// A small segmentation on the oblique grid of formats.h, for other libraries to write.
#pragma once

#include "host/input/label_files.h"
#include "tests/host/formats.h"

namespace burin::test {

class LabelFiles : public Formats {
 protected:
  /// As write(). It also has the masks `rib`, `liver` and `tumour`, of which the last lies within the second, and
  /// `labels(a, b, type)`, which gives the first two those values. `nifti` and `nrrd` write an array.
  void write_labels(const std::string& statements) const {
    write(R"(
rib, liver = (i < 3) & (j < 5) & (k < 2), (i > 8) & (j > 3) & (k > 3)
tumour = (i > 10) & (i < 14) & (j == 7) & (k > 4)
labels = lambda a=1, b=2, type='u1': rib.astype(type) * np.array(a, type) + liver.astype(type) * np.array(b, type)
def nifti(name, a, change=lambda image: 0, kind=n.Nifti1Image):
    os.makedirs(os.path.dirname(name) or '.', exist_ok=True)
    image = kind(a, m, dtype=a.dtype); change(image); image.to_filename(name)
def nrrd(name, a, fields='', first=True, text=False):
    axes = [('(%.9f,%.9f,%.9f)' % tuple(c), 'domain') for c in lps[:3].T]
    origin = axes.pop()[0]
    if a.ndim == 4: axes.insert(0 if first else 3, ('none', 'list'))
    put(name, f'NRRD0004\ntype: {a.dtype}\ndimension: {a.ndim}\nsizes: {" ".join(map(str, a.shape))}\nspace: LPS\n',
        f'space directions: {" ".join(x[0] for x in axes)}\nkinds: {" ".join(x[1] for x in axes)}\n',
        f'space origin: {origin}\nendian: little\nencoding: {"ascii" if text else "gzip"}\n', fields, '\n',
        ' '.join(map(str, a.ravel('F'))) if text else gzip.compress(raw(a)))
)" + statements);
  }

  /// It must be the same whether the voxels were loaded before or not.
  [[nodiscard]] LabelMap read(const fs::path& name, const fs::path& names = {}, const Reading& reading = {}) {
    ReadOptions options{.reading = reading};
    const fs::path table = names.empty() ? names : folder / names;
    const LabelMap streamed = load_label_map(folder / name, std::nullopt, table, options);
    const Volume volume = load(name, reading);
    options.notify = [&](const std::string& line) { told += line + "\n"; };
    LabelMap map = load_label_map(folder / name, volume, table, options);
    EXPECT_EQ(summary(map), summary(streamed)) << name;
    EXPECT_LT(length(map.to_world({5, 6, 7}) - streamed.to_world({5, 6, 7})), 1e-9) << name;
    return map;
  }

  /// "value name voxels" for each segment, and then its colour as bytes, if it has one.
  [[nodiscard]] static std::string summary(const LabelMap& map) {
    std::string text;
    for (const LabelSegment& segment : map.segments) {
      int voxels = 0;
      for (const LabelRun& run : segment.runs) voxels += run.length;
      text += (text.empty() ? "" : ", ") + std::to_string(segment.value) + " " + segment.name + " " +
              std::to_string(voxels);
      for (int i = 0; segment.color && i < 3; ++i)
        text += (i == 0 ? " " : "/") + std::to_string(std::lround(255 * segment.color->at(i)));
    }
    return text;
  }

  /// The last segment ends at this voxel of the phantom's grid.
  void expect_end_at(const LabelMap& map, const glm::dvec3& voxel) const {
    const LabelRun& run = map.segments.back().runs.back();
    EXPECT_LT(length(map.to_world({run.x + run.length - 1, run.y, run.z}) - phantom_matrix()(voxel)), 1e-3);
  }

  [[nodiscard]] testing::AssertionResult not_labels(const std::string& name, const std::string& cause) const {
    const auto job = [&] { static_cast<void>(load_label_map(folder / name, std::nullopt, {}, {})); };
    const testing::AssertionResult named = refuses(job, (folder / name).string() + ": ");
    return named ? refuses(job, cause) : named;
  }
};

}  // namespace burin::test
