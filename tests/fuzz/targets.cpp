#include "tests/fuzz/targets.h"

#include <burin/burin.h>

#include <cstring>
#include <fstream>
#include <iterator>
#include <sstream>

#include "host/input/dicom_stack.h"
#include "host/input/label_sources.h"
#include "host/input/matlab_file.h"
#include "host/input/readers.h"
#include "host/input/slice_names.h"
#include "host/scene/check.h"
#include "host/scene/override.h"
#include "host/scene/scene_json.h"
#include "host/warp/itk_transform.h"

namespace burin::test {
namespace {

/// Honest files of millions of voxels are only slow.
void read_if_small(const VoxelStream& stream, const ReadOptions& options) {
  if (stream.header.count() > 1e6) throw Error("too large to fuzz");
  static_cast<void>(assemble(stream, options));
}

/// Eight bytes make a frame.
std::vector<DicomFrame> frames_from(std::string_view bytes) {
  std::vector<DicomFrame> frames;
  for (; bytes.size() >= 8; bytes.remove_prefix(8)) {
    const auto at = [&](int i) { return static_cast<signed char>(bytes[i]); };
    frames.push_back({.file = static_cast<int>(frames.size()),
                      .series_number = at(0) % 3,
                      .instance = at(1),
                      .columns = 2 + (at(2) & 1),
                      .rows = 2,
                      .placed = (at(2) & 2) == 0,
                      .position = {(at(3) >> 6) * 0.1, 0, std::ldexp(at(4) + at(5) / 256.0, at(6) / 16 * 9)},
                      .right = {1.0 * (at(7) & 1), 1.0 * (at(7) & 2), 0},
                      .slice_step = 1.0 * at(5)});
  }
  if (frames.empty()) throw Error("no frames");
  return frames;
}

void parse(std::string_view target, std::string_view bytes, const fs::path& scratch) {
  const auto written = [&](const fs::path& name) {
    std::ofstream(scratch / name, std::ios::binary) << bytes;
    return scratch / name;
  };
  ReadOptions options;
  options.reading.downsample = bytes.size() % 5 == 0 ? 2 : 1;
  const std::string line(bytes.substr(0, bytes.find('\n')));
  if (target == "scene") {
    const Scene scene = bytes.starts_with('{') || bytes.starts_with('\xFF')
                            ? scene_from_json(bytes)
                            : override_key(open_scene("phantom:sphere"), line);
    check_scene(scene);
    static_cast<void>(scene_from_json(scene_to_json(scene)));
  } else if (target == "landmarks") {
    static_cast<void>(load_points(written(bytes.starts_with('{') ? "a.mrk.json" : "a.fcsv")));
  } else if (target == "names") {
    static_cast<void>(parse_name_table(bytes));
  } else if (target == "labels") {
    static_cast<void>(bytes.starts_with("NRRD") ? read_slicer_names(written("volume"), 0)
                                                : read_nifti_names(written("volume")));
  } else if (target == "dicom") {
    static_cast<void>(choose_stack(frames_from(bytes), options));
  } else if (target == "raw") {
    std::string name = "_" + line.substr(0, 200);
    std::erase_if(name, [](char letter) { return letter == '/' || letter == 0; });
    bytes.remove_prefix(min(line.size() + 1, bytes.size()));
    const fs::path file = written("data");
    fs::rename(file, scratch / name);
    const std::shared_ptr<void> back(nullptr, [&](void* /*none*/) { fs::rename(scratch / name, file); });
    read_if_small(open_raw(scratch / name, options), options);
  } else if (target == "transform") {
    static_cast<void>(parse_itk_transform(bytes).map({1, 2, 3}));
  } else if (target == "matlab") {
    static_cast<void>(parse_matlab(bytes));
  } else if (target == "file_names") {
    std::istringstream lines{std::string(bytes)};
    static_cast<void>(sort_by_numbers({std::istream_iterator<std::string>(lines), {}}, options));
  } else if (target == "png" || target == "bmp" || target == "jpeg") {
    read_if_small(open_slice_files({written("1.png"), written("2.png")}, options), options);
  } else {
    const auto open = std::array{open_nifti, open_nrrd, open_metaimage, open_tiff, open_mgh, open_mrc}.at(
        choose("target", target, {"nifti", "nrrd", "metaimage", "tiff", "mgh", "mrc"}));
    read_if_small(open(written("volume"), options), options);
  }
}

}  // namespace

bool parse_as(std::string_view target, std::string_view bytes, const fs::path& scratch) {
  try {
    parse(target, bytes, scratch);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace burin::test
