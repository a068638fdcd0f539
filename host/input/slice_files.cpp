// A folder with an image for each slice.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/input/byte_stream.h"
#include "host/input/readers.h"
#include "host/input/slice_image.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

struct NumberedFile {
  double number;
  fs::path path;
};

/// The files whose names differ only in their last number; of several such sets, the largest.
std::vector<NumberedFile> largest_run(const std::vector<fs::path>& files) {
  std::map<std::string, std::vector<NumberedFile>> runs;
  for (const fs::path& file : files) {
    const std::string name = lower_case(file.stem());
    const std::size_t end = name.find_last_of("0123456789") + 1;
    if (end == 0) continue;
    const std::size_t start = name.find_last_not_of("0123456789", end - 1) + 1;
    runs[name.substr(0, start) + "#" + name.substr(end)].push_back(
        {number_of(name.substr(start, end - start)).value_or(0), file});
  }
  if (runs.empty()) throw Error("its images have no numbers in their names, so their order is unknown");
  std::vector<NumberedFile> run =
      std::ranges::max_element(runs, {}, [](const auto& entry) { return entry.second.size(); })->second;
  std::ranges::sort(run, {}, &NumberedFile::number);
  return run;
}

SliceImage read_slice(const fs::path& path) {
  return about(path.filename().string(),
               [&] { return start_of(path, 1) == "\x89" ? read_png_slice(path) : read_tiff_slice(path); });
}

}  // namespace

void SliceImage::check_like(const SliceImage& first) const {
  const auto words = [](const SliceImage& image) {
    return fmt::format("{}x{} {}", image.width, image.height, name_of(image.type));
  };
  if (words(*this) != words(first))
    throw Error(fmt::format("it differs in size or type from the first slice: {}, not {}", words(*this), words(first)));
  if (is_wide() != first.is_wide()) throw Error("it differs from the first slice: only one of them is in colour");
}

VolumeHeader SliceImage::stacked(std::int64_t count, const Notify& notify) const {
  VolumeHeader header{{width, height, count}, type};
  header.check_size();
  if (colour) notify("it is in colour (RGB); using the luminance");
  if (spacing) header.to_world.linear = diagonal_matrix(*spacing);
  header.notes = {no_orientation, spacing ? "the spacing is from its resolution and its description" : no_spacing};
  return header;
}

VoxelStream stream_of_images(const VolumeHeader& header, const SliceImage& first, std::function<SliceImage()> next) {
  if (first.is_wide())
    return {header, read_by_slices([next = std::move(next)](std::vector<std::byte>& slice) { slice = next().exact; })};
  return stream_of_slices(header, [next = std::move(next)](std::vector<float>& slice) { slice = next().values; });
}

VoxelStream open_slice_files(const std::vector<fs::path>& files, const ReadOptions& options) {
  const std::vector<NumberedFile> run = largest_run(files);
  if (run.size() < files.size())
    options.notify(fmt::format("leaving out {} images that are not named like {}", files.size() - run.size(),
                               run[0].path.filename().string()));
  static_cast<void>(options.choose_frame(1));
  std::vector<double> steps;
  for (std::size_t i = 1; i < run.size(); ++i) {
    steps.push_back(run[i].number - run[i - 1].number);
    if (steps.back() == 0)
      throw Error(fmt::format("{} and {} have the same number", run[i - 1].path.filename().string(),
                              run[i].path.filename().string()));
  }
  SliceImage first = read_slice(run[0].path);
  first.values.clear();
  first.exact.clear();
  VolumeHeader header = first.stacked(std::ssize(run), options.notify);
  const double step = std::ranges::min(steps);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i] == step) continue;
    options.notify(fmt::format(
        "there is a gap in the numbers: {:.0f}{} missing between {} and {}, so later slices may lie too near",
        run[i].number + step, steps[i] > 2 * step ? fmt::format(" to {:.0f} are", run[i + 1].number - step) : " is",
        run[i].path.filename().string(), run[i + 1].path.filename().string()));
  }
  return stream_of_images(header, first, [run, first, next = std::size_t{0}]() mutable {
    const fs::path& path = run.at(next++).path;
    SliceImage image = read_slice(path);
    about(path.filename().string(), [&] { image.check_like(first); });
    return image;
  });
}

}  // namespace burin
