// A folder with a mask for each part, as TotalSegmentator writes.
#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "host/input/label_sources.h"
#include "host/input/readers.h"

namespace burin {
namespace {

struct MaskFile {
  VolumeHeader header;
  std::vector<LabelRun> runs;
  bool is_mask = true;
  std::vector<std::string> notices;
  std::string failure;
};

std::string part_name_of(const fs::path& file) {
  fs::path name = file.filename();
  if (extension_of(name) == ".gz") name.replace_extension();
  if (std::ranges::count(volume_endings(), extension_of(name)) > 0) name.replace_extension();
  if (extension_of(name) == ".seg") name.replace_extension();
  return clean_name(name.string());
}

/// It runs on any thread, so it keeps its notices and its error for the caller.
MaskFile read_mask(const fs::path& file, const Reading& reading) {
  MaskFile mask;
  const ReadOptions options{.notify = [&](const std::string& line) { mask.notices.push_back(line); },
                            .reading = {.frame = reading.frame}};
  try {
    const VoxelStream stream = open_volume(file, options);
    mask.header = stream.header;
    mask.header.check_size();
    std::vector<LabelSegment> segments = encode_stream(stream, options, 1);
    if (!segments.empty()) mask.runs = std::move(segments[0].runs);
  } catch (const NotLabels&) {
    mask.is_mask = false;
  } catch (const Error& error) {
    mask.failure = error.what();
  }
  return mask;
}

/// Their far corners agree to a tenth of a voxel.
bool share_a_grid(const VolumeHeader& a, const VolumeHeader& b) {
  double apart = length(a.to_world.offset - b.to_world.offset);
  for (int axis = 0; axis < 3; ++axis) {
    if (a.size[axis] != b.size[axis]) return false;
    apart += length(a.to_world.linear[axis] - b.to_world.linear[axis]) * static_cast<double>(a.size[axis]);
  }
  return apart <= 0.1 * std::ranges::min(to_vector(column_lengths(a.to_world.linear)));
}

}  // namespace

VoxelStream open_masks(std::vector<fs::path> files, const ReadOptions& options) {
  std::ranges::sort(files, {}, [](const fs::path& file) { return std::pair(lower_case(part_name_of(file)), file); });
  std::optional<VolumeHeader> grid;
  std::string first_name;
  std::vector<LabelSegment> segments;
  std::vector<std::string> others;
  std::int64_t value = 0;
  const auto take = [&](const fs::path& file, MaskFile& mask) {
    const std::string name = file.filename().string();
    if (!mask.failure.empty()) throw Error("reading it as a folder of masks: " + name + ": " + mask.failure);
    if (!mask.is_mask) return others.push_back(name);
    for (const std::string& line : mask.notices) options.notify(fmt::format("{}: {}", name, line));
    if (!grid) std::tie(grid, first_name) = std::pair(mask.header, name);
    if (!share_a_grid(*grid, mask.header))
      throw Error(fmt::format("its masks {} and {} lie on different grids", first_name, name));
    ++value;
    if (!mask.runs.empty()) segments.push_back({part_name_of(file), value, {}, std::move(mask.runs)});
  };

  const auto batch = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  for (std::size_t first = 0; first < files.size(); first += batch) {
    std::vector<MaskFile> masks(min(batch, files.size() - first));
    tbb::parallel_for(std::size_t{0}, masks.size(),
                      [&](std::size_t i) { masks[i] = read_mask(files[first + i], options.reading); });
    for (std::size_t i = 0; i < masks.size(); ++i) take(files[first + i], masks[i]);
    if (options.progress) options.progress(static_cast<double>(first) / static_cast<double>(files.size()));
  }
  if (!grid) throw Error("the folder has no DICOM files, and no TIFF or PNG slices or masks; choose a file in it");
  if (!others.empty())
    options.notify(fmt::format("leaving out what is not a mask of 0 and one label: {}", fmt::join(others, ", ")));
  grid->notes.push_back(fmt::format("it is a folder of {} masks, numbered in the order of their names", value));
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it does not see std::function free its target.
  return flattened_stream({vec_cast<int>(grid->size), grid->to_world, std::move(segments)}, grid->notes);
}

}  // namespace burin
