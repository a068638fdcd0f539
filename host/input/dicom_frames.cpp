#include "host/input/dicom_frames.h"

#include <burin/error.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "host/input/dicom_axes.h"
#include "host/input/dicom_marks.h"

namespace burin {
namespace {

DicomPlaces exact_places(const std::vector<DicomFrame>& images, const glm::dvec3& normal) {
  return sort_into_places(images, normal, 0.01 * min(images[0].row_step, images[0].column_step));
}

/// Volumes that were taken one after another may lie a little apart. Then their slices come in tight bunches.
DicomPlaces bunched_places(const std::vector<DicomFrame>& images, const glm::dvec3& normal) {
  const double tolerance = 0.1 * (images[0].slice_step != 0 ? abs(images[0].slice_step) : images[0].row_step);
  DicomPlaces exact = exact_places(images, normal);
  DicomPlaces bunches = sort_into_places(images, normal, tolerance);
  const auto are_near = [&](const auto& below, const auto& above) {
    return dot(above[0].position - below.back().position, normal) < 3 * tolerance;
  };
  if (bunches.size() > 1 && 3 * bunches.size() <= 2 * exact.size() &&
      std::ranges::adjacent_find(bunches, are_near) == bunches.end())
    return bunches;
  return exact;
}

/// How many images most places have.
std::size_t usual_count(const DicomPlaces& places) {
  std::vector<std::size_t> counts;
  for (const std::vector<DicomFrame>& place : places) counts.push_back(place.size());
  std::ranges::sort(counts);
  return counts[(counts.size() - 1) / 2];
}

/// Images that no axis tells apart follow one another in time. A place that has too few cannot say which it lacks.
struct FrameInSet {
  const DicomSet* set;
  std::size_t moment, count;

  [[nodiscard]] std::vector<DicomFrame> slices() const {
    std::vector<DicomFrame> own;
    for (const std::vector<DicomFrame>& place : set->places) {
      if (place.size() >= count) own.push_back(place[moment]);
    }
    return own;
  }
};

std::vector<FrameInSet> frames_in_order(std::vector<DicomSet>& sets) {
  std::vector<FrameInSet> frames;
  bool is_diffusion = false;
  std::size_t most = 0;
  for (DicomSet& set : sets) {
    for (std::vector<DicomFrame>& place : set.places) {
      std::ranges::sort(place, {}, [](const DicomFrame& image) {
        return std::tie(image.marks, image.instance, image.file, image.frame);
      });
    }
    const std::size_t count = usual_count(set.places);
    for (std::size_t moment = 0; moment < count; ++moment) frames.push_back({&set, moment, count});
    is_diffusion = is_diffusion || std::ranges::count(set.axes, MarkRole::b_value, role_of_mark) > 0;
    most = max(most, set.places.size());
  }
  // Tables of b-values and directions go by the order of acquisition.
  if (is_diffusion) {
    std::ranges::stable_sort(frames, {}, [](const FrameInSet& frame) {
      const auto is_full = [&](const auto& place) { return place.size() >= frame.count; };
      return time_of_acquisition(std::ranges::find_if(frame.set->places, is_full)->at(frame.moment));
    });
  }
  // A few images that were taken twice come last.
  std::ranges::stable_partition(frames, [&](const FrameInSet& frame) { return 2 * frame.set->places.size() > most; });
  return frames;
}

/// The places of `all` that are most of a step away from any of `own`, and from each other.
std::size_t count_lacking(const DicomPlaces& own, const DicomPlaces& all, const glm::dvec3& normal) {
  const auto height = [&](const std::vector<DicomFrame>& place) { return dot(place[0].position, normal); };
  double reach = INFINITY;
  for (std::size_t i = 1; i < own.size(); ++i) reach = min(reach, 0.75 * (height(own[i]) - height(own[i - 1])));
  std::size_t count = 0;
  double counted = -HUGE_VAL;
  for (const std::vector<DicomFrame>& place : all) {
    const auto next = std::ranges::lower_bound(own, height(place) - reach, {}, height);
    if ((next != own.end() && height(*next) < height(place) + reach) || height(place) < counted + reach) continue;
    counted = height(place);
    ++count;
  }
  return count;
}

void tell_doubts(const FrameInSet& frame, const Notify& notify) {
  std::size_t doubtful = 0;
  std::size_t extra = 0;
  bool is_by_number = false;
  for (const std::vector<DicomFrame>& place : frame.set->places) {
    is_by_number =
        is_by_number || (frame.count > 1 && std::ranges::adjacent_find(place, {}, &DicomFrame::marks) != place.end());
    extra += max(place.size(), frame.count) - frame.count;
    if (place.size() < frame.count) ++doubtful;
  }
  if (extra > 0) notify(fmt::format("leaving out {} images that lie where others do", extra));
  if (doubtful > 0)
    notify(fmt::format("leaving out {} slices that lack some of their {} frames, and do not say which", doubtful,
                       frame.count));
  if (is_by_number) notify("no attribute that Burin knows tells its frames apart, so their instance numbers decide");
}

ChosenFrame frame_by_marks(const std::vector<DicomFrame>& images, const glm::dvec3& normal,
                           const ReadOptions& options) {
  const DicomPlaces places = bunched_places(images, normal);
  if (places.size() == 1) return {{places[0][0]}, {}};
  std::vector<DicomSet> sets = split_by_marks(places);
  const std::vector<FrameInSet> frames = frames_in_order(sets);
  const std::int64_t index = options.choose_frame(std::ssize(frames));
  const FrameInSet& frame = frames.at(index);
  const DicomPlaces& own = frame.set->places;
  if (own.size() == 1 && frames[0].set->places.size() > 1)
    throw Error(fmt::format("its frame {} has only one slice, so it is 2D; --frame chooses another", index));
  if (const std::size_t lacking = count_lacking(own, places, normal); lacking > 0)
    options.notify(fmt::format("this frame or echo lacks {} of the {} slices; none is taken from another", lacking,
                               own.size() + lacking));
  tell_doubts(frame, options.notify);

  ChosenFrame chosen{frame.slices(), {}};
  if (const std::optional<std::size_t> mark = mark_of_slabs(*frame.set))
    options.notify(fmt::format("only its first slab has the {}; the others adjoin it, so all are taken as one volume",
                               describe_mark(chosen.slices[0], *mark)));
  std::vector<std::string> facts;
  facts.reserve(frame.set->axes.size());
  for (const std::size_t mark : frame.set->axes) facts.push_back(describe_mark(chosen.slices[0], mark));
  if (!facts.empty()) chosen.note = fmt::format("frame {} is told by its {}", index, fmt::join(facts, ", "));
  return chosen;
}

/// As release d1f1791 chose: by instance numbers alone.
std::vector<DicomFrame> frame_by_instances(const std::vector<DicomFrame>& images, const glm::dvec3& normal,
                                           const ReadOptions& options) {
  DicomPlaces places = exact_places(images, normal);
  const std::size_t each = std::ranges::min_element(places, {}, &std::vector<DicomFrame>::size)->size();
  if (each * places.size() < images.size())
    options.notify(fmt::format("leaving out {} images that lie where others do", images.size() - each * places.size()));
  const std::int64_t moment = places.size() > 1 ? options.choose_frame(static_cast<std::int64_t>(each)) : 0;
  std::vector<DicomFrame> slices;
  for (std::vector<DicomFrame>& place : places) {
    std::ranges::sort(place, {},
                      [](const DicomFrame& image) { return std::tie(image.instance, image.file, image.frame); });
    slices.push_back(place[moment]);
  }
  return slices;
}

}  // namespace

ChosenFrame slices_of_frame(const std::vector<DicomFrame>& images, const glm::dvec3& normal,
                            const ReadOptions& options) {
  if (!options.reading.uncorrected) return frame_by_marks(images, normal, options);
  ChosenFrame released{frame_by_instances(images, normal, options), {}};
  const auto is_right = [&] {
    const auto source = [](const DicomFrame& image) { return std::pair(image.file, image.frame); };
    try {
      return std::ranges::equal(released.slices, frame_by_marks(images, normal, {.reading = options.reading}).slices,
                                {}, source, source);
    } catch (const Error&) {
      return false;
    }
  };
  if (!is_right()) static_cast<void>(options.keeps_uncorrected("what tells its echoes and time points apart"));
  return released;
}

}  // namespace burin
