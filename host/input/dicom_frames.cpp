#include "host/input/dicom_frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace burin {
namespace {

/// For each place along the normal, its images.
using Places = std::vector<std::vector<DicomFrame>>;

Places by_place(std::vector<DicomFrame> images, const glm::dvec3& normal) {
  const auto height = [&](const DicomFrame& image) { return dot(image.position, normal); };
  std::ranges::sort(images, {}, height);
  Places places;
  for (const DicomFrame& image : images) {
    if (places.empty() || height(image) - height(places.back()[0]) > 0.01 * min(image.row_step, image.column_step))
      places.emplace_back();
    places.back().push_back(image);
  }
  return places;
}

/// A mark is an axis if it tells the images at one place apart, and all places share its values. A time that differs
/// from slice to slice is none.
bool is_axis(const Places& places, std::size_t mark) {
  std::set<double> all;
  std::size_t most = 0;
  for (const std::vector<DicomFrame>& place : places) {
    std::set<double> here;
    for (const DicomFrame& image : place) here.insert(image.marks.at(mark));
    all.insert(here.begin(), here.end());
    most = max(most, here.size());
  }
  return most > 1 && all.size() == most;
}

/// Splits the images along each axis in turn. The last mark runs fastest.
void split_by_marks(const Places& places, std::size_t mark, std::vector<Places>& sets) {
  while (mark < DicomFrame::mark_count && !is_axis(places, mark)) ++mark;
  if (mark == DicomFrame::mark_count) return sets.push_back(places);
  std::map<double, Places> parts;
  for (const std::vector<DicomFrame>& place : places) {
    std::map<double, std::vector<DicomFrame>> here;
    for (const DicomFrame& image : place) here[image.marks.at(mark)].push_back(image);
    for (auto& [value, own] : here) parts[value].push_back(std::move(own));
  }
  for (const auto& [value, part] : parts) split_by_marks(part, mark + 1, sets);
}

/// How many images most places have.
std::size_t usual_count(const Places& places) {
  std::vector<std::size_t> counts;
  for (const std::vector<DicomFrame>& place : places) counts.push_back(place.size());
  std::ranges::sort(counts);
  return counts[(counts.size() - 1) / 2];
}

/// Images that no axis tells apart follow one another in time. A place that has too few cannot say which it lacks.
std::vector<DicomFrame> nth_in_time(Places places, std::size_t moment, const Notify& notify) {
  const std::size_t count = usual_count(places);
  std::vector<DicomFrame> slices;
  std::size_t doubtful = 0;
  std::size_t extra = 0;
  bool is_by_number = false;
  for (std::vector<DicomFrame>& place : places) {
    std::ranges::sort(place, {}, [](const DicomFrame& image) {
      return std::tie(image.marks, image.instance, image.file, image.frame);
    });
    is_by_number =
        is_by_number || (count > 1 && std::ranges::adjacent_find(place, {}, &DicomFrame::marks) != place.end());
    extra += max(place.size(), count) - count;
    if (place.size() < count) ++doubtful;
    if (place.size() >= count) slices.push_back(place[moment]);
  }
  if (extra > 0) notify(fmt::format("leaving out {} images that lie where others do", extra));
  if (doubtful > 0)
    notify(
        fmt::format("leaving out {} slices that lack some of their {} frames, and do not say which", doubtful, count));
  if (is_by_number) notify("no attribute that Burin knows tells its frames apart, so their instance numbers decide");
  return slices;
}

}  // namespace

std::vector<DicomFrame> slices_of_frame(std::vector<DicomFrame> images, const glm::dvec3& normal,
                                        const ReadOptions& options) {
  const Places places = by_place(std::move(images), normal);
  if (places.size() == 1) return {places[0][0]};
  std::vector<Places> sets;
  split_by_marks(places, 0, sets);
  // A few images that were taken twice are no frame of their own.
  const auto most = std::ranges::max_element(sets, {}, &Places::size)->size();
  std::ranges::stable_partition(sets, [&](const Places& set) { return 2 * set.size() > most; });
  std::size_t frames = 0;
  for (const Places& set : sets) frames += usual_count(set);
  auto frame = static_cast<std::size_t>(options.choose_frame(static_cast<std::int64_t>(frames)));
  auto set = sets.begin();
  while (frame >= usual_count(*set)) frame -= usual_count(*set++);
  if (set->size() < places.size())
    options.notify(fmt::format("this frame or echo lacks {} of the {} slices; none is taken from another",
                               places.size() - set->size(), places.size()));
  return nth_in_time(*set, frame, options.notify);
}

}  // namespace burin
