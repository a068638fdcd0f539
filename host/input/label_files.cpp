#include "host/input/label_files.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/input/label_sources.h"
#include "host/input/readers.h"
#include "host/volume/phantoms.h"

namespace burin {
namespace {

/// Loading rounds wide numbers to floats, turns NaN into the least value, and may have averaged the voxels.
bool has_the_files_labels(const VolumeData& volume, const Reading& reading) {
  if (reading.downsample > 1) return false;
  if (volume.voxels.storage != Storage::float32) return true;
  const bool may_have_nan = volume.type == VoxelType::float32 || volume.type == VoxelType::float64;
  const bool scaled = volume.voxels.scale != 1 || volume.voxels.offset != 0;
  return !scaled && max(-volume.low, volume.high) < 0x1p24 && (volume.low == 0 || !may_have_nan);
}

/// Names the segments that have no name.
void complete_names(LabelMap& map, const NameTable& table) {
  for (LabelSegment& segment : map.segments) {
    const auto entry = table.find(segment.value);
    if (entry == table.end() || !segment.name.empty()) continue;
    segment.name = entry->second.name;
    if (!segment.color) segment.color = entry->second.color;
  }
}

/// `path` is empty if there is no file to read.
LabelMap read_label_runs(const fs::path& path, const std::optional<Volume>& loaded, const ReadOptions& options) {
  const auto with_own_names = [&](LabelMap map) {
    complete_names(map, read_embedded_names(path, options));
    return map;
  };
  if (loaded) {
    const VolumeData& volume = VolumeData::of(*loaded);
    if (volume.label_map) return *volume.label_map;
    if (path.empty()) return encode_runs(volume);
    if (has_the_files_labels(volume, options.reading)) return with_own_names(encode_runs(volume));
  }
  if (path.empty()) throw Error("it has neither a file nor voxels");
  ReadOptions own = options;
  if (loaded) own.notify = ReadOptions().notify;  // The first reading gave the notices.
  VoxelStream stream = open_volume(path, own);
  mend_geometry(stream.header, options.reading);
  stream.header.check();
  if (stream.header.label_map) return *stream.header.label_map;
  return with_own_names({vec_cast<int>(stream.header.size), stream.header.to_world, encode_stream(stream, options)});
}

/// The files beside a label map that by habit name its labels, the likeliest first.
std::vector<fs::path> tables_beside(const fs::path& path) {
  const fs::path own = path.has_filename() ? path : path.parent_path();
  // For atlas.nii.gz: that, atlas.nii and atlas.
  std::vector<fs::path> stems{own};
  const auto is_ending = [](const std::string& ending) {
    return ending == ".gz" || ending == ".seg" || std::ranges::count(volume_endings(), ending) > 0;
  };
  while (is_ending(extension_of(stems.back()))) stems.push_back(fs::path(stems.back()).replace_extension());

  std::vector<fs::path> tables;
  for (const fs::path& stem : stems) {
    for (const char* ending : {".ctbl", ".tsv", ".csv", ".txt", ".label", ".lut", ".CTBL", ".TSV", ".CSV", ".TXT",
                               "_ColorTable.ctbl", "_LUT.txt"})
      tables.emplace_back(stem.string() + ending);
  }
  if (stems.back().string().ends_with("_dseg")) tables.push_back(own.parent_path() / "dseg.tsv");
  std::erase_if(tables, [](const fs::path& table) {
    constexpr std::uintmax_t palette_bytes = 768;  // MRIcron's .lut is a binary palette.
    std::error_code missing;
    return !fs::is_regular_file(table, missing) ||
           (extension_of(table) == ".lut" && fs::file_size(table, missing) == palette_bytes);
  });
  return tables;
}

bool names_any_segment(const NameTable& table, const LabelMap& map) {
  return std::ranges::any_of(map.segments, [&](const LabelSegment& segment) { return table.contains(segment.value); });
}

bool has_unnamed_segment(const LabelMap& map) {
  return std::ranges::any_of(map.segments, [](const LabelSegment& segment) { return segment.name.empty(); });
}

/// Where layers share a value, the entry is for the first segment that has it.
void override_names(LabelMap& map, NameTable table) {
  for (LabelSegment& segment : map.segments) {
    const auto entry = table.extract(segment.value);
    if (entry.empty()) continue;
    if (!entry.mapped().name.empty()) segment.name = entry.mapped().name;
    if (entry.mapped().color) segment.color = entry.mapped().color;
  }
}

void name_from_table_beside(LabelMap& map, const fs::path& path, const Notify& notify) {
  for (const fs::path& file : tables_beside(path)) {
    try {
      const NameTable table = read_name_table(file);
      if (!names_any_segment(table, map)) throw Error("it names none of the labels");
      complete_names(map, table);
    } catch (const Error& error) {
      notify(fmt::format("not taking names from {}: {}", file.string(), error.what()));
      continue;
    }
    return notify("taking names from " + file.string());
  }
}

}  // namespace

LabelMap load_label_map(const fs::path& path, const std::optional<Volume>& loaded, const fs::path& names,
                        const ReadOptions& options) {
  if (is_phantom(path) && !loaded) return load_label_map(path, read_volume(path, options), names, options);
  // The table is read first, so that a mistake in it is reported at once.
  const NameTable given = names.empty() ? NameTable() : about(names.string(), [&] { return read_name_table(names); });
  const std::string subject = path.empty() ? "the segmentation" : path.string();
  ReadOptions named = options;
  named.notify = [&](const std::string& line) { options.notify(subject + ": " + line); };
  const fs::path file = is_phantom(path) ? fs::path() : path;

  LabelMap map = about(subject, [&] {
    LabelMap read = read_label_runs(file, loaded, named);
    if (read.segments.empty()) throw Error("it has no labelled voxel: all are 0");
    return read;
  });
  if (!names.empty()) {
    if (!names_any_segment(given, map))
      options.notify(fmt::format("{}: it names none of the labels in {}", names.string(), subject));
    override_names(map, given);
  } else if (!file.empty() && has_unnamed_segment(map)) {
    name_from_table_beside(map, file, named.notify);
  }
  for (LabelSegment& segment : map.segments) {
    if (segment.name.empty()) segment.name = std::to_string(segment.value);
  }
  return map;
}

}  // namespace burin
