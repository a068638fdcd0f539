#include "host/input/dicom_stack.h"

#include <burin/error.h>
#include <fmt/format.h>

#include <algorithm>

#include "host/base/vectors.h"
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

/// Frames at one place are taken as a sequence in time.
std::vector<DicomFrame> one_for_each_place(std::vector<DicomFrame> frames, const glm::dvec3& normal,
                                           const ReadOptions& options) {
  const auto height = [&](const DicomFrame& frame) { return dot(frame.position, normal); };
  const auto in_time = [](const DicomFrame& frame) { return std::tuple(frame.instance, frame.file, frame.frame); };
  std::ranges::sort(frames, {}, height);
  std::vector<std::vector<DicomFrame>> places;
  for (const DicomFrame& frame : frames) {
    if (places.empty() || height(frame) - height(places.back()[0]) > 0.01 * min(frame.row_step, frame.column_step))
      places.emplace_back();
    places.back().push_back(frame);
  }
  const std::size_t each = std::ranges::min(places, {}, &std::vector<DicomFrame>::size).size();
  if (each * places.size() < frames.size())
    options.notify(fmt::format("leaving out {} images that lie where others do", frames.size() - each * places.size()));
  const std::int64_t moment = places.size() > 1 ? options.choose_frame(static_cast<std::int64_t>(each)) : 0;
  frames.clear();
  for (std::vector<DicomFrame>& place : places) {
    std::ranges::sort(place, {}, in_time);
    frames.push_back(place[moment]);
  }
  return frames;
}

/// The fewest steps from the first slice to the last that put every slice on the grid. If that takes too many,
/// enough that two span the smallest gap. `shares` rise from 0 to 1.
int steps_through(const std::vector<double>& shares) {
  const int gaps = static_cast<int>(shares.size()) - 1;
  const int most = min(max(6 * gaps, 160), 65534);
  for (int steps = gaps; steps <= most; ++steps) {
    const auto on_grid = [&, before = -1.0](double share) mutable {
      const double node = std::round(share * steps);
      return abs(share * steps - node) < 0.04 && std::exchange(before, node) < node;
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
  const int steps = steps_through(shares);
  for (const double share : shares)
    stack.places.push_back(abs(share * steps - std::round(share * steps)) < 0.04 ? std::round(share * steps)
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

/// A slope for each slice needs floats.
void describe_values(DicomStack& stack) {
  const DicomFrame& first = stack.slices[0];
  const auto coding = [](const DicomFrame& frame) {
    return std::tie(frame.type, frame.slope, frame.intercept, frame.padding);
  };
  const bool alike =
      std::ranges::all_of(stack.slices, [&](const DicomFrame& frame) { return coding(frame) == coding(first); });
  stack.header.type = alike ? first.type : VoxelType::float32;
  if (!alike) return;
  stack.header.scale = first.slope;
  stack.header.offset = first.intercept;
  if (first.padding) stack.header.padding = first.padding->at(0);
}

}  // namespace

DicomStack choose_stack(const std::vector<DicomFrame>& frames, const ReadOptions& options) {
  const std::vector<Pile> piles = sort_into_piles(frames);
  const Pile& pile = choose_pile(piles, options);
  DicomStack stack{{}, pile.frames, {}};
  const DicomFrame first = pile.frames[0];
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
  stack.slices = one_for_each_place(stack.slices, normal, options);
  if (stack.slices.size() == 1)
    throw Error(fmt::format("it is a 2D image ({}×{}), not a volume; give the folder that has the whole series",
                            first.columns, first.rows));
  header.size = {first.columns, first.rows, std::ssize(stack.slices)};
  header.check_size();
  if (first.colour) options.notify("it is in colour (RGB); using the luminance");
  place_on_grid(stack, normal, options.notify);
  describe_values(stack);
  return stack;
}

}  // namespace burin
