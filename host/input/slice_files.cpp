// A folder with an image for each slice.
#include <fmt/format.h>

#include <algorithm>

#include "host/input/byte_stream.h"
#include "host/input/readers.h"
#include "host/input/slice_image.h"
#include "host/input/slice_names.h"

namespace burin {
namespace {

bool is_tiff(const fs::path& path) { return start_of(path, 1) == "I" || start_of(path, 1) == "M"; }

SliceImage read_slice(const fs::path& path, std::int64_t plane, const ReadOptions& options) {
  return about(path.filename().string(), [&] {
    const std::string start = start_of(path, 1);
    if (is_tiff(path)) return read_tiff_slice(path, plane);
    return start == "B" ? read_bmp_slice(path)
                        : (start == "\xFF" ? read_jpeg_slice(path) : read_png_slice(path, options));
  });
}

void tell_gaps(const std::vector<NumberedFile>& run, const Notify& notify) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < run.size(); ++i) {
    steps.push_back(run[i].number - run[i - 1].number);
    if (steps.back() == 0)
      throw Error(fmt::format("{} and {} have the same number", run[i - 1].path.filename().string(),
                              run[i].path.filename().string()));
  }
  const double step = steps.empty() ? 0 : std::ranges::min(steps);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i] < 1.2 * step) continue;
    notify(fmt::format(
        "there is a gap in the numbers: {:.10g}{} missing between {} and {}, so later slices may lie too near",
        run[i].number + step, steps[i] > 2 * step ? fmt::format(" to {:.10g} are", run[i + 1].number - step) : " is",
        run[i].path.filename().string(), run[i + 1].path.filename().string()));
  }
}

bool is_grey_palette(const Palette& palette) {
  return std::ranges::all_of(palette, [](const auto& own) { return own[0] == own[1] && own[1] == own[2]; });
}

/// Each index is its own grey, so nothing is left to choose.
bool is_plain_palette(const Palette& palette) {
  for (std::size_t i = 0; i < palette.size(); ++i) {
    if (palette[i][0] != i) return false;
  }
  return is_grey_palette(palette);
}

/// Indices are labels if any slice's palette has a colour. One with few labels may well list only black and white.
bool are_indices_labels(const std::vector<NumberedFile>& run, const Palette& first, const ReadOptions& options) {
  constexpr std::size_t full = 256;
  if (first.empty() || (first.size() == full && is_plain_palette(first))) return false;
  bool is_plain = true;
  for (const NumberedFile& file : run) {
    const Palette palette = read_slice(file.path, 0, {}).palette;
    if (!is_grey_palette(palette)) return !options.keeps_uncorrected("that its indices are labels");
    is_plain = is_plain && is_plain_palette(palette);
  }
  if (!is_plain)
    options.notify("its palettes have only greys, so those are taken as its values, and not the indices as labels");
  return false;
}

void look_up_palette(SliceImage& image) {
  if (image.palette.empty()) return;
  for (float& value : image.values) {
    if (const auto index = static_cast<std::size_t>(value); index < image.palette.size())
      value = luminance(image.palette[index][0], image.palette[index][1], image.palette[index][2]);
  }
}

/// Each file is a volume, or several.
VoxelStream open_stack_files(const NumberedStacks& stacks, const TiffSlices& each, const ReadOptions& options) {
  std::vector<fs::path> files;
  for (const std::vector<NumberedFile>& frame : stacks.frames)
    std::ranges::transform(frame, std::back_inserter(files), &NumberedFile::path);
  options.notify(fmt::format("its files have {} pages each, so each file is taken as a volume of its own", each.pages));
  const std::int64_t frame = options.choose_frame(std::ssize(files) * each.frames);
  ReadOptions own = options;
  own.reading.frame = static_cast<int>(frame % each.frames);
  own.component = nullptr;
  const fs::path& file = files.at(frame / each.frames);
  return about(file.filename().string(), [&] { return open_tiff(file, own); });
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
  header.notes = {no_orientation, spacing ? "the spacing is from its resolution and its description" : no_spacing};
  header.notes.insert(header.notes.end(), notes.begin(), notes.end());
  if (!spacing) return header;
  const double depth = spacing->z > 0 ? spacing->z : (usual_depth > 0 ? usual_depth : spacing->x);
  header.to_world.linear = diagonal_matrix(glm::dvec3{spacing->x, spacing->y, depth});
  if (!(spacing->z > 0))
    header.notes.push_back(
        fmt::format("its slices' distance is not given, so it is taken as {:g} mm; --spacing sets it", depth));
  return header;
}

VoxelStream stream_of_images(const VolumeHeader& header, const SliceImage& first, std::function<SliceImage()> next) {
  if (first.is_wide())
    return {header, read_by_slices([next = std::move(next)](std::vector<std::byte>& slice) { slice = next().exact; })};
  return stream_of_slices(header, [next = std::move(next)](std::vector<float>& slice) { slice = next().values; });
}

VoxelStream open_slice_files(const std::vector<fs::path>& files, const ReadOptions& options) {
  const auto describe = [&](const fs::path& path, const ReadOptions& how) {
    if (is_tiff(path)) return about(path.filename().string(), [&] { return describe_tiff(path, how); });
    TiffSlices own{read_slice(path, 0, how)};
    own.first.values.clear();
    return own;
  };
  ReadOptions quiet = options;
  quiet.notify = ReadOptions().notify;
  if (describe(files.at(0), quiet).names_others && !options.reading.uncorrected) return open_tiff(files[0], options);
  const NumberedStacks stacks = sort_by_numbers(files, options);
  TiffSlices each = describe(stacks.frames[0][0].path, options);
  if (each.pages > 1 && options.keeps_uncorrected("all but the first page of each file")) each.pages = 1;
  // A few pages in each of many files are the channels of a slice.
  constexpr int most_channels = 4;
  const bool are_slices = stacks.is_named_depth || (!stacks.is_named_otherwise && each.pages <= most_channels &&
                                                    std::ssize(stacks.frames[0]) > each.pages);
  if (each.pages > 1 && !are_slices) return open_stack_files(stacks, each, options);
  if (each.pages > 1)
    options.notify(
        fmt::format("its files have {} pages each, which are taken as the channels of one slice", each.pages));
  if (stacks.is_named_otherwise)
    options.notify("its files' names count time, channels or places; taking them as slices");

  const std::int64_t planes = each.pages * each.channels;
  const std::int64_t frame = options.choose_frame(planes * std::ssize(stacks.frames));
  const std::vector<NumberedFile>& run = stacks.frames.at(frame / planes);
  tell_gaps(run, options.notify);
  const VolumeHeader header = each.first.stacked(std::ssize(run), options.notify);
  const bool are_labels = are_indices_labels(run, each.first.palette, options);
  return each.calibrate(stream_of_images(
      header, each.first,
      [run, first = each.first, plane = frame % planes, quiet, are_labels, next = std::size_t{0}]() mutable {
        const fs::path& path = run.at(next++).path;
        SliceImage image = read_slice(path, plane, quiet);
        about(path.filename().string(), [&] { image.check_like(first); });
        if (!are_labels && (quiet.reading.uncorrected || is_grey_palette(image.palette))) look_up_palette(image);
        return image;
      }));
}

}  // namespace burin
