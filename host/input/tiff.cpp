// TIFF stacks. Of an image's axes one is depth, and all the others count frames.
#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "host/input/data_files.h"
#include "host/input/readers.h"
#include "host/input/tiff_file.h"

namespace burin {
namespace {

/// Numbered from 1. By default the largest.
const TiffImage& choose_image(const std::vector<TiffImage>& images, const ReadOptions& options,
                              std::vector<std::string>& listed) {
  const std::string& wanted = options.reading.series;
  const TiffImage* chosen =
      wanted.empty() || images.size() == 1 ? &*std::ranges::max_element(images, {}, &TiffImage::planes) : nullptr;
  for (std::size_t i = 0; i < images.size() && images.size() > 1; ++i) {
    if (wanted == std::to_string(i + 1)) chosen = &images[i];
    listed.push_back(
        fmt::format("{}: {:g} planes{}", i + 1, images[i].planes(), chosen == &images[i] ? " (read)" : ""));
  }
  if (chosen == nullptr) throw Error(fmt::format("it has no series {}; use 1 to {}", wanted, images.size()));
  if (wanted.empty() && images.size() > 1)
    options.notify(fmt::format("it has {} separate images; using number {}. --series chooses another, from 1",
                               images.size(), chosen - images.data() + 1));
  return *chosen;
}

/// The axes have more than one plane each.
std::size_t depth_axis(const std::vector<PlaneAxis>& axes, const ReadOptions& options) {
  const auto find = [&](char letter) {
    return static_cast<std::size_t>(std::ranges::find(axes, letter, &PlaneAxis::letter) - axes.begin());
  };
  if (find('Z') < axes.size()) return find('Z');
  if (const std::size_t unnamed = find('Q'); unnamed < axes.size()) {
    // Arrays mostly have time before depth, and channels after it.
    constexpr int most_channels = 4;
    const bool has_next = unnamed + 1 < axes.size() && axes[unnamed + 1].letter == 'Q';
    const std::size_t depth =
        has_next && axes[unnamed].count <= most_channels && axes[unnamed + 1].count > axes[unnamed].count ? unnamed + 1
                                                                                                          : unnamed;
    if (has_next)
      options.notify(fmt::format("its axes have no names; taking the one of {} planes as depth", axes[depth].count));
    return depth;
  }
  if (axes.size() > 1 && !options.reading.spacing && !options.reading.uncorrected)
    throw Error(
        "it is a 2D image with several channels or frames, and has no depth; if its frames are slices, give --spacing");
  const std::size_t depth = min(find('T'), axes.size() - 1);
  options.notify(fmt::format("it has no depth, so its {} {} are taken as slices", axes[depth].count,
                             axes[depth].letter == 'T' ? "frames" : "channels"));
  return depth;
}

/// The planes of one volume. They count a page's channels first.
struct PlaneSteps {
  std::int64_t slices = 1, step = 1, frames = 1;

  [[nodiscard]] std::int64_t first_of(std::int64_t frame) const { return frame / step * step * slices + frame % step; }
};

PlaneSteps steps_of(const TiffImage& image, int channels, const ReadOptions& options) {
  std::vector<PlaneAxis> axes = image.axes;
  axes.insert(axes.begin(), {image.samples, channels});
  std::erase_if(axes, [](const PlaneAxis& axis) { return axis.count == 1; });
  if (axes.empty()) return {};
  const std::size_t depth = depth_axis(axes, options);
  PlaneSteps steps{axes[depth].count};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    steps.step *= i < depth ? axes[i].count : 1;
    steps.frames *= i != depth ? axes[i].count : 1;
  }
  return steps;
}

/// A file, and a page of it.
std::pair<fs::path, std::int64_t> page_of_plane(const TiffImage& image, std::int64_t plane) {
  for (const PageRun& run : std::views::reverse(image.runs)) {
    if (plane >= run.plane && plane < run.plane + run.count) return {run.file, run.page + plane - run.plane};
  }
  throw Error(fmt::format("its description names no page for plane {}", plane + 1));
}

/// A file that is one of a set gives by default the frame that it holds itself.
std::int64_t choose_own_frame(const TiffImage& image, const PlaneSteps& steps, int channels, const fs::path& path,
                              const ReadOptions& options) {
  const auto own = std::ranges::find(image.runs, path, &PageRun::file);
  const std::int64_t plane = own == image.runs.end() ? 0 : own->plane * channels;
  const std::int64_t frame = plane / (steps.step * steps.slices) * steps.step + plane % steps.step;
  if (frame == 0 || frame >= steps.frames || options.reading.frame || options.component != nullptr)
    return options.choose_frame(steps.frames);
  options.notify(fmt::format("it is one file of {} frames or channels; using its own, {}. --frame chooses another",
                             steps.frames, frame));
  return frame;
}

/// Keeps one file open at a time.
class PlaneReader {
 public:
  PlaneReader(std::shared_ptr<TiffFile> file, TiffImage image)
      : own_(file->pages().file), file_(std::move(file)), image_(std::move(image)) {}

  template <class Job>
  SliceImage on_plane(std::int64_t plane, const Job& job) {
    const auto place = page_of_plane(image_, plane);
    return about(
        fmt::format("{}page {}", place.first == own_ ? "" : place.first.filename().string() + ", ", place.second + 1),
        [&] {
          if (file_->pages().file != place.first) file_ = std::make_shared<TiffFile>(place.first);
          file_->turn_to(place.second);
          return job(*file_);
        });
  }

 private:
  fs::path own_;
  std::shared_ptr<TiffFile> file_;
  TiffImage image_;
};

/// One channel of a plane that has a page like `page` for each row.
SliceImage plane_of_rows(PlaneReader& reader, const SliceImage& page, std::int64_t first, std::int64_t rows,
                         int channel) {
  SliceImage plane{page.height, static_cast<int>(rows), page.type};
  const std::size_t bytes = page.is_wide() ? bytes_of(page.type) : 0;
  for (std::int64_t y = 0; y < rows; ++y) {
    const SliceImage row = reader.on_plane(first + y, [&](TiffFile& holder) {
      holder.describe().check_like(page);
      return holder.read();
    });
    for (std::size_t i = channel; i < row.values.size(); i += page.width) {
      plane.values.push_back(row.values[i]);
      const std::span exact = std::span(row.exact).subspan(i * bytes, bytes);
      plane.exact.insert(plane.exact.end(), exact.begin(), exact.end());
    }
  }
  return plane;
}

/// Swaps x and y.
VoxelStream transposed_slices(const VoxelStream& stream) {
  VolumeHeader header = stream.header;
  std::swap(header.size.x, header.size.y);
  std::swap(header.to_world.linear[0].x, header.to_world.linear[1].y);
  return {header, read_by_slices([stream](std::vector<std::byte>& slice) {
            const auto width = static_cast<std::size_t>(stream.header.size.x);
            const auto height = static_cast<std::size_t>(stream.header.size.y);
            const std::size_t bytes = bytes_of(stream.header.type);
            std::vector<std::byte> stored(width * height * bytes);
            stream.read(stored);
            slice.resize(stored.size());
            for (std::size_t i = 0; i < width * height; ++i)
              std::copy_n(&stored[i * bytes], bytes, &slice[(i % width * height + i / width) * bytes]);
          })};
}

VoxelStream calibrated(VoxelStream stream, const Calibration& calibration) {
  std::tie(stream.header.scale, stream.header.offset) = std::tie(calibration.scale, calibration.offset);
  if (!calibration.curve) return stream;
  VolumeHeader header = stream.header;
  header.source_type = header.type = VoxelType::float32;
  return stream_of_slices(header, [stream, curve = calibration.curve](std::vector<float>& slice) {
    read_floats(stream, slice);
    for (float& value : slice) value = static_cast<float>(clamp(curve(value), -1e30, 1e30));
  });
}

void set_spacing(SliceImage& first, const TiffFile& file, const TiffImage& image, const ReadOptions& options) {
  first.notes = image.notes;
  if (image.spacing.x > 0 && image.spacing.y > 0) {
    first.spacing = image.spacing;
  } else if (const std::optional<glm::dvec2> pixel = file.pixel_size(options)) {
    first.spacing = glm::dvec3{*pixel, image.spacing.z};
    first.usual_depth = file.is_from_itk() ? 1 : 0;
  }
}

}  // namespace

TiffSlices describe_tiff(const fs::path& path, const ReadOptions& options) {
  TiffFile file(path);
  const std::vector<TiffImage> images = images_of(file.pages(), options);
  const auto names_others = [&](const TiffImage& image) {
    return std::ranges::count(image.runs, path, &PageRun::file) < std::ssize(image.runs);
  };
  TiffSlices slices{file.describe(), std::ssize(file.pages().descriptions), file.channels(), 1,
                    std::ranges::any_of(images, names_others)};
  if (slices.pages == 1 && file.plain_start()) slices.pages = plane_count(images[0].planes());
  set_spacing(slices.first, file, images[0], options);
  const int channels = images[0].row_pages > 0 ? slices.first.width : slices.channels;
  if (slices.pages > 1) slices.frames = steps_of(images[0], channels, {.reading = {.spacing = Vector{}}}).frames;
  slices.calibrate = [calibration = calibration_of(file.pages(), options)](const VoxelStream& stream) {
    return calibrated(stream, calibration);
  };
  return slices;
}

SliceImage read_tiff_slice(const fs::path& path, std::int64_t plane) {
  TiffFile file(path);
  const int channels = file.channels();
  file.turn_to(plane / channels);
  return file.read(static_cast<int>(plane % channels));
}

VoxelStream open_tiff(const fs::path& path, const ReadOptions& options) {
  const auto file = std::make_shared<TiffFile>(path);
  const Calibration calibration = calibration_of(file->pages(), options);
  const std::vector<TiffImage> images = images_of(file->pages(), options);
  std::vector<std::string> series;
  const TiffImage& image = choose_image(images, options, series);
  const auto own = std::ranges::find(image.runs, path, &PageRun::file);
  const std::int64_t pages = std::ssize(file->pages().descriptions);
  file->turn_to(own == image.runs.end() ? 0 : own->page);
  file->has_separate_samples = image.samples != 'S';
  const SliceImage page = file->describe();
  const std::int64_t rows = image.row_pages;
  SliceImage first = rows > 0 ? SliceImage{page.height, static_cast<int>(rows), page.type} : page;
  set_spacing(first, *file, image, options);
  const int channels = rows > 0 ? page.width : file->channels();
  const PlaneSteps steps = steps_of(image, channels, options);
  if (steps.slices == 1 && first.colour)
    throw Error(
        "it is a 2D image in colour (RGB), not a volume. tifffile stores three or four slices so, unless it is given "
        "photometric='minisblack'");
  const auto finished = [&](const VoxelStream& stream) {
    // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it does not see std::function free its target.
    return calibrated(image.is_transposed ? transposed_slices(stream) : stream, calibration);
  };
  VolumeHeader header = first.stacked(steps.slices, options.notify);
  header.series = series;
  const std::int64_t frame = choose_own_frame(image, steps, channels, path, options);

  // ImageJ and tifffile may give a large stack one page, and write the other planes straight after its pixels.
  if (const auto start = file->plain_start();
      start && pages == 1 && rows == 0 && image.runs.size() == 1 && own != image.runs.end()) {
    const DataFiles data{.files = {path}, .start = *start, .swapped = file->is_swapped()};
    const ReadVoxels all = read_data(data, header.type, header.count() * static_cast<double>(steps.frames));
    const ReadVoxels slices = keep_runs(all, header.bytes() / header.size.z, steps.step, frame % steps.step);
    return finished({header, keep_runs(slices, header.bytes(), steps.frames / steps.step, frame / steps.step)});
  }
  if (own != image.runs.end() && own->page + own->count > pages && image.runs.size() == 1)
    throw Error(fmt::format("the file is cut short, or its description is wrong: it has {} pages for {} images", pages,
                            own->page + own->count));
  const auto next = [reader = PlaneReader(file, image), page, rows, channels, step = steps.step,
                     plane = steps.first_of(frame)]() mutable {
    const std::int64_t now = std::exchange(plane, plane + step);
    if (rows > 0) return plane_of_rows(reader, page, now / channels * rows, rows, static_cast<int>(now % channels));
    return reader.on_plane(now / channels, [&](TiffFile& holder) {
      holder.describe().check_like(page);
      return holder.read(static_cast<int>(now % channels));
    });
  };
  return finished(stream_of_images(header, first, next));
}

}  // namespace burin
