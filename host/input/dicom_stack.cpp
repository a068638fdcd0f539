#include "host/input/dicom_stack.h"

#include <burin/error.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/base/vectors.h"
#include "host/input/dicom_frames.h"
#include "host/input/readers.h"

namespace burin {
namespace {

/// Frames of one series that are parallel and of one size.
struct Pile {
  std::string name;
  std::vector<DicomFrame> frames;
};

bool belong_together(const DicomFrame& a, const DicomFrame& b) {
  return std::tie(a.series_uid, a.series_number, a.columns, a.rows, a.placed, a.colour) ==
             std::tie(b.series_uid, b.series_number, b.columns, b.rows, b.placed, b.colour) &&
         length(a.right - b.right) + length(a.down - b.down) + abs(a.row_step / b.row_step - 1) +
                 abs(a.column_step / b.column_step - 1) <
             2e-3;
}

/// Each is named by its series number; where several share one, as 3.1, 3.2 and so on.
std::vector<Pile> sort_into_piles(const std::vector<DicomFrame>& frames) {
  std::vector<Pile> piles;
  for (const DicomFrame& frame : frames) {
    const auto own =
        std::ranges::find_if(piles, [&](const Pile& pile) { return belong_together(pile.frames[0], frame); });
    (own != piles.end() ? *own : piles.emplace_back()).frames.push_back(frame);
  }
  const auto number_of_pile = [](const Pile& pile) { return pile.frames[0].series_number; };
  for (auto pile = piles.begin(); pile != piles.end(); ++pile) {
    const int number = number_of_pile(*pile);
    pile->name = std::to_string(number);
    if (std::ranges::count(piles, number, number_of_pile) > 1)
      pile->name += fmt::format(".{}", std::ranges::count(piles.begin(), pile + 1, number, number_of_pile));
  }
  return piles;
}

const Pile& choose_pile(const std::vector<Pile>& piles, const ReadOptions& options) {
  const std::string& wanted = options.reading.series;
  const Pile* largest = nullptr;
  Words names;
  for (const Pile& pile : piles) {
    names.emplace_back(pile.name);
    const bool fits = wanted.empty() || wanted == pile.name || pile.name.starts_with(wanted + ".") ||
                      wanted == pile.frames[0].series_uid.data();
    if (fits && (largest == nullptr || pile.frames.size() > largest->frames.size())) largest = &pile;
  }
  if (largest == nullptr) throw Error(fmt::format("it has no series {}; use {}", wanted, list_of(names)));
  if (wanted.empty() && piles.size() > 1)
    options.notify(fmt::format("it has {} series or stacks; using the largest, {}. --series chooses {}", piles.size(),
                               largest->name, list_of(names)));
  return *largest;
}

/// Some converters give each slice a series of its own. Then the UID says nothing, and nor does a number that is
/// unique.
std::vector<DicomFrame> without_series_of_one(std::vector<DicomFrame> frames, const Notify& notify) {
  std::map<std::array<char, 65>, int> uids;
  std::map<int, int> numbers;
  for (const DicomFrame& frame : frames) {
    ++uids[frame.series_uid];
    ++numbers[frame.series_number];
  }
  const auto is_alone = [&](const DicomFrame& frame) { return uids[frame.series_uid] == 1; };
  if (const auto alone = std::ranges::count_if(frames, is_alone); alone < 2 || 2 * alone <= std::ssize(frames))
    return frames;
  notify("each image has a series UID of its own, so they are stacked by their geometry alone");
  for (DicomFrame& frame : frames) {
    if (!is_alone(frame)) continue;
    frame.series_uid = {};
    frame.series_number = numbers[frame.series_number] == 1 ? 0 : frame.series_number;
  }
  return frames;
}

void check_content(const DicomFrame& first, const ReadOptions& options) {
  if (first.content == DicomContent::mosaic && !options.keeps_uncorrected("that it is a mosaic"))
    throw Error("it is a mosaic, with all its slices side by side in each image; convert it with dcm2niix");
  if (first.content == DicomContent::tiles) throw Error("its frames are the tiles of a slide, not slices");
  if (first.content == DicomContent::film && !options.reading.spacing &&
      !options.keeps_uncorrected("that its frames are a film"))
    throw Error("its frames are a film in time, or projections, so it is 2D; if they are slices, give --spacing");
  if (first.has_garbage)
    options.notify("some of its numbers for position, spacing or slope cannot be read, and are left out");
  if (first.has_lut) static_cast<void>(options.keeps_uncorrected("its Modality LUT"));
  if (first.has_commas && !options.keeps_uncorrected("its numbers that have decimal commas"))
    options.notify("its numbers have decimal commas");
  if (first.has_one_spacing && !options.keeps_uncorrected("its PixelSpacing of one number"))
    options.notify("its PixelSpacing is one number, so pixels are taken as square");
  if (first.has_imager_spacing && !options.keeps_uncorrected("its ImagerPixelSpacing") && !options.reading.spacing)
    options.notify(
        "it has no PixelSpacing, so that at the detector is used, which may be magnified; --spacing sets it");
  if (first.mapping == DicomFrame::Mapping::linear)
    static_cast<void>(options.keeps_uncorrected("its Real World Value Mapping"));
  if (first.mapping == DicomFrame::Mapping::other)
    options.notify("its Real World Value Mapping is not a single line, so it is not applied");
}

/// How far positions may be off because they were written with few digits, in millimetres.
double rounding_of(const std::vector<DicomFrame>& slices, const glm::dvec3& normal) {
  for (const double digit : {0.1, 0.01, 0.001}) {
    const auto is_rounded = [&](const DicomFrame& slice) {
      const glm::dvec3 moved = (slice.position - slices[0].position) / digit;
      return length(moved - glm::round(moved)) < 1e-2;
    };
    if (std::ranges::all_of(slices, is_rounded)) return 1.001 * digit * (abs(normal.x) + abs(normal.y) + abs(normal.z));
  }
  return 0;
}

/// How far from a node a slice may lie and still be on it, in steps. `rounding` is a share of the whole way.
double tolerance_for(int steps, double rounding) {
  return rounding * steps < 0.35 ? max(rounding * steps, 0.04) : 0.04;
}

/// The fewest steps from the first slice to the last that put every slice on the grid. If that takes too many,
/// enough that two span the smallest gap. `shares` rise from 0 to 1.
int steps_through(const std::vector<double>& shares, double rounding) {
  const int gaps = static_cast<int>(shares.size()) - 1;
  const int most = min(max(6 * gaps, 160), 65534);
  for (int steps = gaps; steps <= most; ++steps) {
    const auto on_grid = [&, before = -1.0](double share) mutable {
      const double node = std::round(share * steps);
      return abs(share * steps - node) < tolerance_for(steps, rounding) && std::exchange(before, node) < node;
    };
    if (std::ranges::all_of(shares, on_grid)) return steps;
  }
  double least = 1;
  for (int i = 0; i < gaps; ++i) least = min(least, shares[i + 1] - shares[i]);
  return static_cast<int>(min<double>(max(std::ceil(2 / least), 3.0 * gaps), most));
}

void place_on_grid(DicomStack& stack, const glm::dvec3& normal, const Notify& notify) {
  const DicomFrame& first = stack.slices[0];
  const glm::dvec3 across = stack.slices.back().position - first.position;
  std::vector<double> shares;
  for (const DicomFrame& slice : stack.slices) {
    shares.push_back(dot(slice.position - first.position, normal) / dot(across, normal));
    const double aside = length(slice.position - first.position - across * shares.back());
    if (!(aside < 0.5 * max(first.row_step, first.column_step)))
      throw Error(fmt::format("its slices do not lie along one line: one is {:.3g} mm aside", aside));
  }
  const double rounding = rounding_of(stack.slices, normal) / dot(across, normal);
  const int steps = steps_through(shares, rounding);
  for (const double share : shares)
    stack.places.push_back(abs(share * steps - std::round(share * steps)) < tolerance_for(steps, rounding)
                               ? std::round(share * steps)
                               : share * steps);

  VolumeHeader& header = stack.header;
  const auto to_ras = [](const glm::dvec3& lps) { return glm::dvec3{-lps.x, -lps.y, lps.z}; };
  header.size.z = steps + 1;
  header.to_world = {glm::dmat3{to_ras(first.right * first.column_step), to_ras(first.down * first.row_step),
                                to_ras(across * (1.0 / steps))},
                     to_ras(first.position)};
  if (const double tilt = std::acos(min(dot(normalize_or_zero(across), normal), 1.0)) / radians(1); tilt > 0.1)
    header.notes.push_back(fmt::format("the gantry is tilted by {:.1f} degrees, so the grid is sheared", tilt));
  if (header.size.z == std::ssize(shares)) return;
  header.slice_places = shares;
  notify(header.notes.emplace_back(
      fmt::format("its {} slices are uneven or some are missing; interpolating {}, {:.3g} mm apart", shares.size(),
                  steps + 1, length(across) / steps)));
}

/// A slope for each slice needs floats, and so does a table.
void describe_values(DicomStack& stack, bool uncorrected) {
  const DicomFrame& first = stack.slices[0];
  const auto coding = [](const DicomFrame& frame) {
    return std::tie(frame.type, frame.slope, frame.intercept, frame.padding);
  };
  const bool has_lut = !uncorrected && std::ranges::any_of(stack.slices, &DicomFrame::has_lut);
  const bool alike =
      !has_lut && first.type != VoxelType::float32 && first.type != VoxelType::float64 &&
      std::ranges::all_of(stack.slices, [&](const DicomFrame& frame) { return coding(frame) == coding(first); });
  stack.header.type = alike ? first.type : VoxelType::float32;
  if (!alike) return;
  stack.header.scale = first.slope;
  stack.header.offset = first.intercept;
  if (first.padding) stack.header.padding = first.padding->at(0);
}

}  // namespace

DicomStack choose_stack(const std::vector<DicomFrame>& frames, const ReadOptions& options) {
  const std::vector<Pile> piles = sort_into_piles(without_series_of_one(frames, options.notify));
  const Pile& pile = choose_pile(piles, options);
  DicomStack stack{{}, pile.frames, {}};
  const DicomFrame first = pile.frames[0];
  check_content(first, options);
  if (std::ranges::any_of(pile.frames, &DicomFrame::has_slice_vector))
    static_cast<void>(options.keeps_uncorrected("which slice each of its frames is"));
  VolumeHeader& header = stack.header;
  for (const Pile& other : piles)
    header.series.push_back(fmt::format("{}: {} images of {} x {}{}", other.name, other.frames.size(),
                                        other.frames[0].columns, other.frames[0].rows,
                                        &other == &pile ? " (read)" : ""));
  const glm::dvec3 normal = normalize_or_zero(cross(first.right, first.down));
  const auto is_finite = [](const DicomFrame& frame) { return length(frame.position) < 1e9; };
  if (!(length(normal) > 0.5) || !std::ranges::all_of(stack.slices, is_finite))
    throw Error("its slices' positions or directions are not valid");

  // Some converters give every slice the same position.
  const bool placed = first.placed && std::ranges::any_of(stack.slices, [&](const DicomFrame& frame) {
                        return abs(dot(frame.position - first.position, normal)) > 0;
                      });
  if (!placed && first.placed && stack.slices.size() > 1 && !options.reading.spacing)
    throw Error("all its images lie in one plane, so it is 2D; if they are slices, give --spacing");
  header.notes = {
      placed ? "the geometry is the slices' positions and orientation, turned from LPS"
             : "its slices have no positions, so they are stacked by their numbers, as LPS; --flip mirrors them"};
  if (!placed) {
    std::ranges::sort(stack.slices, {},
                      [](const DicomFrame& frame) { return std::tuple(frame.instance, frame.file, frame.frame); });
    const double step = abs(first.slice_step) > 1e-6 && abs(first.slice_step) < 1e6 ? abs(first.slice_step) : 1;
    for (int i = 0; DicomFrame & slice : stack.slices) slice.position = first.position + normal * (step * i++);
  }
  if (!first.spaced || (!placed && first.slice_step == 0)) header.notes.emplace_back(no_spacing);
  ChosenFrame chosen = slices_of_frame(stack.slices, normal, options);
  stack.slices = std::move(chosen.slices);
  if (!chosen.note.empty()) header.notes.push_back(chosen.note);
  if (first.mapping == DicomFrame::Mapping::beside_rescale)
    header.notes.emplace_back("the values are those of its rescale, and not of its Real World Value Mapping");
  if (stack.slices.size() == 1)
    throw Error(fmt::format("it is a 2D image ({}×{}), not a volume; give the folder that has the whole series",
                            first.columns, first.rows));
  header.size = {first.columns, first.rows, std::ssize(stack.slices)};
  header.check_size();
  if (first.colour) options.notify("it is in colour (RGB); using the luminance");
  place_on_grid(stack, normal, options.notify);
  describe_values(stack, options.reading.uncorrected);
  return stack;
}

}  // namespace burin
