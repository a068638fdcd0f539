// DICOM Segmentation objects (PS3.3, A.51). Each frame is one plane of one segment, or of all in a label map. Empty
// frames may be left out, so the grid comes from the frames' positions and the stated spacing.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "host/input/byte_stream.h"
#include "host/input/dicom_request.h"
#include "host/input/label_sources.h"
#include "host/input/readers.h"

namespace burin {
namespace {

DicomSegmentation read_in_subprocess(const fs::path& path) {
  // Masks compress a thousandfold.
  const std::size_t memory = (std::size_t{2} << 30U) + 12 * fs::file_size(path);
  const std::unique_ptr child = ask_dicom_helper({DicomRequest::Job::segmentation, false, memory}, {&path, 1});
  const auto receive_all = [&](auto& items) {
    if (!child->receive_list(items))
      throw Error("the DICOM segmentation is cut short or damaged, or its compression cannot be read");
  };
  DicomSegmentation file;
  std::vector<DicomSegmentCoding> coding;
  receive_all(coding);
  file.coding = coding.at(0);
  receive_all(file.segments);
  receive_all(file.frames);
  receive_all(file.pixels);
  return file;
}

/// The white point is D65, as dcmqi and highdicom take it.
Color srgb_of_cielab(const std::array<std::uint16_t, 3>& scaled) {
  const double y = (scaled[0] * 100.0 / 65535 + 16) / 116;
  const auto expand = [](double t) { return t > 6.0 / 29 ? t * t * t : 108.0 / 841 * (t - 4.0 / 29); };
  const glm::dvec3 xyz{0.95047 * expand(y + (scaled[1] / 257.0 - 128) / 500), expand(y),
                       1.08883 * expand(y - (scaled[2] / 257.0 - 128) / 200)};
  const auto channel = [&](const glm::dvec3& row) {
    const double linear = clamp(dot(row, xyz), 0.0, 1.0);
    return std::round(255 * (linear > 0.0031308 ? 1.055 * std::pow(linear, 1 / 2.4) - 0.055 : 12.92 * linear)) / 255;
  };
  return {channel({3.2404542, -1.5371385, -0.4985314}), channel({-0.9692660, 1.8760108, 0.0415560}),
          channel({0.0556434, -0.2040259, 1.0572252})};
}

/// The distance between the grid's slices, if one puts all the planes on it. `heights` rise from 0.
std::optional<double> even_step(const std::vector<double>& heights, const std::vector<double>& gaps, double stated,
                                double thickness) {
  std::vector<double> steps{stated};
  // Slices may be thinner than their spacing, so a gap that most planes keep says more than the thickness does.
  if (gaps.size() > 1 && gaps[gaps.size() / 2] < 1.02 * gaps[0]) steps.push_back(gaps[0]);
  steps.insert(steps.end(), {thickness, gaps.empty() ? 1 : gaps[0]});
  for (double step : steps) {
    if (!(step > 1e-6)) continue;
    if (gaps.empty()) return step;
    // The stated step has few digits, so the planes refine it.
    const double count = std::round(heights.back() / step);
    if (count < 1 || abs(heights.back() / count / step - 1) > 0.01) continue;
    step = heights.back() / count;
    const auto on_grid = [&](double height) { return abs(height / step - std::round(height / step)) < 0.05; };
    if (std::ranges::all_of(heights, on_grid)) return step;
  }
  return std::nullopt;
}

struct SegmentGrid {
  VolumeHeader header;
  std::vector<std::vector<std::size_t>> slices;  ///< The frames that lie in each.
};

SegmentGrid grid_of_frames(const DicomSegmentation& file, const Notify& notify) {
  const DicomFrame& any = file.frames[0].image;
  const glm::dvec3 normal = normalize_or_zero(cross(any.right, any.down));
  std::multimap<double, std::size_t> by_height;
  for (std::size_t i = 0; i < file.frames.size(); ++i) {
    const DicomFrame& frame = file.frames[i].image;
    if (!frame.placed || !(length(frame.position) < 1e9) || !(length(normal) > 0.5))
      throw Error("its frames have no valid positions or directions");
    if (length(frame.right - any.right) + length(frame.down - any.down) > 2e-3)
      throw Error("its frames are not parallel");
    by_height.emplace(dot(frame.position, normal), i);
  }
  const glm::dvec3 origin = file.frames[by_height.begin()->second].image.position;
  const glm::dvec3 across = file.frames[by_height.rbegin()->second].image.position - origin;
  const double pixel = min(any.row_step, any.column_step);
  const glm::dvec3 axis = dot(across, normal) > 0.01 * pixel ? across / dot(across, normal) : normal;

  std::vector<double> heights;
  std::vector<double> gaps;
  std::vector<std::vector<std::size_t>> planes;
  for (const auto& [place, index] : by_height) {
    const double height = place - by_height.begin()->first;
    if (length(file.frames[index].image.position - origin - axis * height) > 0.5 * pixel)
      throw Error("its frames do not lie along one line, as in a tiled image");
    if (planes.empty() || height - heights.back() > 0.01 * pixel) {
      if (!planes.empty()) gaps.push_back(height - heights.back());
      heights.push_back(height);
      planes.emplace_back();
    }
    planes.back().push_back(index);
  }
  std::ranges::sort(gaps);
  const std::optional<double> even = even_step(heights, gaps, abs(file.coding.spacing), abs(file.coding.thickness));
  const double step = even ? *even : heights.back() / std::ceil(2 * heights.back() / gaps[0]);
  // How far from its plane a frame holds.
  const double reach = 0.51 * (even ? step : max(abs(file.coding.thickness), gaps[gaps.size() / 2]));

  const auto to_ras = [](const glm::dvec3& lps) { return glm::dvec3{-lps.x, -lps.y, lps.z}; };
  const auto depth = static_cast<std::int64_t>(clamp(std::round(heights.back() / step) + 1, 2.0, 1e9));
  SegmentGrid grid{
      {{any.columns, any.rows, depth},
       VoxelType::uint16,
       {{to_ras(any.right * any.column_step), to_ras(any.down * any.row_step), to_ras(axis * step)}, to_ras(origin)}},
      {}};
  grid.header.check();
  grid.header.notes = {"the geometry is the frames' positions and orientation, turned from LPS"};
  if (!any.spaced) grid.header.notes.emplace_back(no_spacing);
  if (even && file.coding.spacing == 0 && file.coding.thickness > 0 && step > 1.5 * file.coding.thickness) {
    notify(grid.header.notes.emplace_back(fmt::format(
        "it gives no spacing, and its planes are {:g} mm thick and {:.4g} mm apart; each is taken to reach the next",
        file.coding.thickness, step)));
  }
  if (!even) {
    notify(grid.header.notes.emplace_back(
        fmt::format("its {} planes are uneven; taking the nearest every {:.3g} mm", planes.size(), step)));
  }
  for (std::size_t nearest = 0; std::ssize(grid.slices) < depth;) {
    const auto distance = [&](std::size_t plane) {
      return abs(heights[plane] - step * static_cast<double>(grid.slices.size()));
    };
    while (nearest + 1 < planes.size() && distance(nearest + 1) < distance(nearest)) ++nearest;
    grid.slices.push_back(distance(nearest) <= reach ? planes[nearest] : std::vector<std::size_t>());
  }
  return grid;
}

/// Appends the runs of one slice's frames.
void add_frames(const DicomSegmentation& file, const std::vector<std::size_t>& frames, int z,
                std::map<std::int64_t, std::vector<LabelRun>>& runs) {
  const DicomFrame& image = file.frames[0].image;
  const std::size_t count = static_cast<std::size_t>(image.columns) * image.rows;
  const DicomSegmentCoding& coding = file.coding;
  // Frames of one bit a pixel are not padded, so one may start within a byte.
  const auto sample = [&, bytes = file.pixels.data()](std::size_t at) -> int {
    if (coding.bits == 1) return bytes[at / 8] >> at % 8 & 1;
    return coding.bits == 8 ? bytes[at] : bytes[2 * at] | bytes[2 * at + 1] << 8;
  };
  std::map<int, std::vector<std::size_t>> by_segment;
  for (const std::size_t frame : frames) by_segment[file.frames[frame].segment].push_back(frame);
  for (const auto& [segment, own] : by_segment) {
    std::vector<std::uint16_t> labels(count);
    for (const std::size_t frame : own) {
      for (std::size_t i = 0; i < count; ++i) {
        const int value = sample(frame * count + i);
        if (coding.label_map ? value != 0 : 2 * value >= coding.full)
          labels[i] = static_cast<std::uint16_t>(coding.label_map ? value : segment);
      }
    }
    RunEncoder encoder({{image.columns, image.rows, 1}, VoxelType::uint16, {}});
    encoder.add(std::as_bytes(std::span(labels)));
    for (const LabelSegment& found : encoder.finish()) {
      std::vector<LabelRun>& all = runs[found.value];
      for (const LabelRun& run : found.runs) all.push_back({run.x, run.y, static_cast<std::uint16_t>(z), run.length});
    }
  }
}

}  // namespace

bool is_dicom_seg(const fs::path& path) {
  // The file's class is among its first elements.
  const std::string start = start_of(path, 512);
  const std::size_t at = start.find("1.2.840.10008.5.1.4.1.1.66.");
  const std::string last = at == std::string::npos ? "" : start.substr(at + 27, 2);
  return last.size() == 2 && (last[0] == '4' || last[0] == '7') && (last[1] < '0' || last[1] > '9');
}

VoxelStream open_dicom_seg(const fs::path& path, const ReadOptions& options) {
  static_cast<void>(options.choose_frame(1));
  const DicomSegmentation file = read_in_subprocess(path);
  if (file.coding.fractional)
    options.notify("its segments are fractional; a part has the voxels that are half or more");
  const SegmentGrid grid = grid_of_frames(file, options.notify);
  std::map<std::int64_t, std::vector<LabelRun>> runs;
  for (int z = 0; z < std::ssize(grid.slices); ++z) add_frames(file, grid.slices[z], z, runs);

  NameTable names;
  for (const DicomSegment& segment : file.segments) {
    names[segment.number] = {clean_name(segment.name.data()),
                             segment.cielab ? std::optional(srgb_of_cielab(*segment.cielab)) : std::nullopt};
  }
  drop_machine_palette(names);
  LabelMap map{vec_cast<int>(grid.header.size), grid.header.to_world, {}};
  for (auto& [value, own] : runs)
    map.segments.push_back({names[value].name, value, names[value].color, std::move(own)});
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it does not see std::function free its target.
  VoxelStream stream = flattened_stream(std::move(map), grid.header.notes);
  if (!file.coding.fractional || file.coding.bits != 8) return stream;
  // As a scan, it has the fractions themselves: at each voxel the greatest.
  stream.header.type = VoxelType::uint8;
  const auto pixels = std::make_shared<std::vector<std::uint8_t>>(file.pixels);
  stream.read = read_by_slices([pixels, slices = grid.slices,
                                count = static_cast<std::size_t>(grid.header.size.x * grid.header.size.y),
                                z = std::size_t{0}](std::vector<std::byte>& slice) mutable {
    slice.assign(count, std::byte{0});
    for (const std::size_t frame : slices.at(z++)) {
      for (std::size_t i = 0; i < count; ++i) slice[i] = max(slice[i], std::byte{(*pixels)[frame * count + i]});
    }
  });
  return stream;
}

}  // namespace burin
