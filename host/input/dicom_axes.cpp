#include "host/input/dicom_axes.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>

#include "host/input/dicom_marks.h"

namespace burin {
namespace {

/// For each value of a mark, the indices of the places that have it.
using MarkGroups = std::map<double, std::set<std::size_t>>;

MarkGroups groups_of(const DicomPlaces& places, std::size_t mark) {
  MarkGroups groups;
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (const DicomFrame& image : places[i]) groups[image.marks.at(mark)].insert(i);
  }
  return groups;
}

std::set<double> values_at(const std::vector<DicomFrame>& place, std::size_t mark) {
  std::set<double> values;
  for (const DicomFrame& image : place) values.insert(image.marks.at(mark));
  return values;
}

/// Any mark is an axis if one place has all its values. A time that differs from slice to slice is none.
bool repeats_a_place(const DicomPlaces& places, std::size_t mark, const MarkGroups& groups) {
  return std::ranges::any_of(places, [&](const auto& place) { return values_at(place, mark).size() == groups.size(); });
}

/// Whether a few distinct echoes or time points share the slices. Slices that each have a value of their own do not.
bool has_distinct_volumes(const MarkGroups& groups, MarkRole role) {
  const auto are_alike = [](const auto& a, const auto& b) { return b.first - a.first < 0.05 * abs(b.first); };
  const bool is_measure = role == MarkRole::measure || role == MarkRole::b_value;
  const bool are_distinct = role == MarkRole::count
                                ? !groups.contains(0)
                                : is_measure && std::ranges::adjacent_find(groups, are_alike) == groups.end();
  std::size_t most = 0;
  std::size_t strays = 0;
  for (const auto& [value, own] : groups) {
    most = max(most, own.size());
    strays += own.size() == 1 ? 1 : 0;
  }
  return are_distinct && groups.size() > 1 && most >= 3 && strays < most;
}

/// Slabs that follow one another are one volume. Other frames lie among its slices, or are single strays.
bool are_slabs(const MarkGroups& groups) {
  const std::set<std::size_t>& largest =
      std::ranges::max_element(groups, {}, [](const auto& group) { return group.second.size(); })->second;
  return std::ranges::any_of(groups, [&](const auto& group) {
    const std::set<std::size_t>& own = group.second;
    return own.size() > 1 && (*own.begin() > *largest.rbegin() || *own.rbegin() < *largest.begin());
  });
}

/// The least value of each part that a mark splits the images into. None if it is no axis.
std::set<double> exact_parts(const DicomPlaces& places, std::size_t mark) {
  const MarkGroups groups = groups_of(places, mark);
  std::set<double> starts;
  if (groups.size() > 1 && (repeats_a_place(places, mark, groups) ||
                            (has_distinct_volumes(groups, role_of_mark(mark)) && !are_slabs(groups)))) {
    for (const auto& [value, own] : groups) starts.insert(value);
  }
  return starts;
}

/// The same for times that differ from slice to slice, but come in short bursts that each make most of a volume.
std::set<double> burst_parts(const DicomPlaces& places, std::size_t mark) {
  if (role_of_mark(mark) == MarkRole::hint) return {};
  double period = INFINITY;
  for (const std::vector<DicomFrame>& place : places) {
    const std::set<double> values = values_at(place, mark);
    for (auto next = std::next(values.begin()); next != values.end(); ++next)
      period = min(period, *next - *std::prev(next));
  }
  if (!std::isfinite(period)) return {};
  std::map<double, std::size_t> bursts;
  for (const auto& [value, own] : groups_of(places, mark)) {
    const double since = bursts.empty() ? period : value - bursts.rbegin()->first;
    if (since > 0.25 * period && since < 0.75 * period) return {};
    (since > 0.25 * period ? bursts[value] : bursts.rbegin()->second) += own.size();
  }
  std::set<double> starts;
  std::size_t all = 0;
  std::size_t in_volumes = 0;
  for (const auto& [start, count] : bursts) {
    starts.insert(start);
    all += count;
    in_volumes += 2 * count > places.size() ? count : 0;
  }
  return 5 * in_volumes >= 4 * all ? starts : std::set<double>{};
}

std::vector<DicomSet> split_along(const DicomSet& set, std::size_t mark, const std::set<double>& starts) {
  std::map<double, DicomPlaces> parts;
  for (const std::vector<DicomFrame>& place : set.places) {
    std::map<double, std::vector<DicomFrame>> here;
    for (const DicomFrame& image : place) here[*std::prev(starts.upper_bound(image.marks.at(mark)))].push_back(image);
    for (auto& [start, own] : here) parts[start].push_back(std::move(own));
  }
  std::vector<DicomSet> sets;
  sets.reserve(parts.size());
  for (auto& [start, part] : parts) sets.emplace_back(DicomSet{std::move(part), set.axes}).axes.push_back(mark);
  return sets;
}

}  // namespace

DicomPlaces sort_into_places(std::vector<DicomFrame> images, const glm::dvec3& normal, double tolerance) {
  const auto height = [&](const DicomFrame& image) { return dot(image.position, normal); };
  std::ranges::sort(images, {}, height);
  DicomPlaces places;
  for (const DicomFrame& image : images) {
    if (places.empty() || height(image) - height(places.back()[0]) > tolerance) places.emplace_back();
    places.back().push_back(image);
  }
  return places;
}

std::optional<std::size_t> mark_of_slabs(const DicomSet& set) {
  for (std::size_t mark = 0; mark < DicomFrame::mark_count; ++mark) {
    if (has_distinct_volumes(groups_of(set.places, mark), role_of_mark(mark))) return mark;
  }
  return std::nullopt;
}

std::vector<DicomSet> split_by_marks(const DicomPlaces& places) {
  std::vector<DicomSet> sets{{places, {}}};
  for (const auto parts_of : {exact_parts, burst_parts}) {
    for (std::size_t mark = 0; mark < DicomFrame::mark_count; ++mark) {
      std::vector<DicomSet> finer;
      for (DicomSet& set : sets) {
        if (const std::set<double> starts = parts_of(set.places, mark); starts.size() > 1) {
          std::ranges::move(split_along(set, mark, starts), std::back_inserter(finer));
        } else {
          finer.push_back(std::move(set));
        }
      }
      sets = std::move(finer);
    }
  }
  return sets;
}

}  // namespace burin
