#include "host/parts/catalog.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/words.h"
#include "host/parts/anatomy_colors.h"
#include "host/parts/neighbourhood.h"
#include "host/scene/keys.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

/// `*` stands for any run of letters. Both are in lower case.
bool matches(std::string_view pattern, std::string_view name) {
  const std::size_t star = pattern.find('*');
  if (star == std::string_view::npos) return pattern == name;
  const std::size_t last = pattern.rfind('*');
  const std::string_view ending = pattern.substr(last + 1);
  if (name.size() < star + ending.size() || !name.starts_with(pattern.substr(0, star)) || !name.ends_with(ending))
    return false;
  name = name.substr(star, name.size() - star - ending.size());
  for (std::size_t at = star + 1; at < last;) {
    const std::string_view piece = pattern.substr(at, pattern.find('*', at) - at);
    const std::size_t found = name.find(piece);
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + piece.size());
    at += piece.size() + 1;
  }
  return true;
}

[[noreturn]] void refuse_pattern(const SceneVolume& volume, const std::string& pattern,
                                 const std::vector<PartState>& parts) {
  std::string bare = lower_case(pattern);
  std::erase(bare, '*');
  std::vector<std::string> lower;
  for (const PartState& part : parts) lower.push_back(lower_case(part.info.name));
  auto nearest =
      std::ranges::find_if(lower, [&](const std::string& name) { return name.find(bare) != std::string::npos; });
  if (nearest == lower.end()) {
    // A pattern is often the start of a name, so that counts as a candidate too.
    Words starts;
    for (const std::string& name : lower) starts.push_back(std::string_view(name).substr(0, bare.size() + 1));
    nearest = lower.begin() + (std::ranges::find(starts, nearest_word(bare, starts)) - starts.begin());
  }
  const std::string file = is_own_segmentation(volume) ? volume.path : volume.segmentation.value().path;
  throw Error(fmt::format(R"({}: no part matches "{}"; the nearest is "{}", and `burin parts` lists them all)",
                          file.empty() ? "parts" : file, pattern, parts.at(nearest - lower.begin()).info.name));
}

void apply(const Part& change, PartState& part) {
  part.info.visible = change.visible.value_or(part.info.visible);
  part.info.color = change.color.value_or(part.info.color);
  part.info.opacity = change.opacity.value_or(part.info.opacity);
  if (change.style) part.style = change.style;
  part.cut = change.cut.value_or(part.cut);
  if (!change.deform.empty()) part.deform = change.deform;
}

/// How many voxels have another of the same runs at an offset in y and z.
std::size_t count_neighbours(const std::vector<LabelRun>& runs, int dy, int dz) {
  const auto start = [](const LabelRun& run, int y, int z) {
    return (std::int64_t{run.z + z} << 34U) + (std::int64_t{run.y + y} << 17U) + run.x;
  };
  std::int64_t count = 0;
  for (auto own = runs.begin(), other = own; own != runs.end() && other != runs.end();) {
    const std::int64_t a = start(*own, dy, dz);
    const std::int64_t b = start(*other, 0, 0);
    count += max<std::int64_t>(min(a + own->length, b + other->length) - max(a, b), 0);
    ++(a + own->length < b + other->length ? own : other);
  }
  return count;
}

double thickness_of(const std::vector<LabelRun>& runs, std::size_t voxels, const glm::dvec3& spacing) {
  const glm::dvec3 faces =
      2.0 * glm::dvec3(runs.size(), voxels - count_neighbours(runs, 1, 0), voxels - count_neighbours(runs, 0, 1));
  // On average, the faces of voxels have 1.5 times the area of the smooth surface.
  return 1.5 * static_cast<double>(voxels) / dot(faces, 1.0 / spacing);
}

}  // namespace

PartCatalog::PartCatalog(LabelMap labels) : map(std::move(labels)) {
  std::vector<VoxelBox> boxes;
  for (const LabelSegment& segment : map.segments) {
    Entry& entry = entries.emplace_back();
    for (const auto& [x, y, z, length] : segment.runs) {
      entry.box.add({{x, y, z}, {x + length - 1, y, z}});
      entry.voxels += length;
      entry.center += glm::dvec3(x + (length - 1) / 2.0, y, z) * static_cast<double>(length);
    }
    entry.center = map.to_world(entry.center / static_cast<double>(entry.voxels));
    entry.thickness = thickness_of(segment.runs, entry.voxels, column_lengths(map.to_world.linear));
    boxes.push_back(entry.box);
    center += entry.center / static_cast<double>(map.segments.size());
  }
  Neighbourhood around = survey_parts(map, boxes);
  const std::vector<Color> colors = choose_colors(map, around.touching);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    entries[i].color = colors[i];
    entries[i].enclosed = std::move(around.enclosed[i]);
  }
}

std::vector<PartState> PartCatalog::states(const SceneVolume& volume,
                                           std::vector<std::string>& made_see_through) const {
  constexpr double unset = -1;
  const double voxel_volume = abs(determinant(map.to_world.linear));
  std::vector<PartState> parts;
  std::vector<std::pair<std::string, std::string>> keys;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const LabelSegment& segment = map.segments[i];
    parts.push_back({{segment.name, segment.value, entries[i].color, true,
                      static_cast<double>(entries[i].voxels) * voxel_volume, to_vector(entries[i].center), unset}});
    keys.emplace_back(lower_case(segment.name), std::to_string(segment.value));
  }
  for (const Part& change : volume.parts) {
    for (const std::string& pattern : change.match) {
      const std::string lower = lower_case(pattern);
      bool found = false;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if (lower != keys[i].second && !matches(lower, keys[i].first)) continue;
        apply(change, parts[i]);
        found = true;
      }
      if (!found) refuse_pattern(volume, pattern, parts);
    }
  }
  const auto shows_yet = [](const PartState& part) { return part.info.visible && part.info.opacity != 0; };
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool hides = has_part_surfaces(volume) &&
                       std::ranges::any_of(entries[i].enclosed, [&](int inner) { return shows_yet(parts[inner]); });
    PartInfo& info = parts[i].info;
    if (info.opacity != unset) continue;
    info.opacity = hides ? enclosing_opacity : 1;
    if (hides && info.visible) made_see_through.push_back(info.name);
  }
  return parts;
}

double PartCatalog::distance(int part, const glm::dvec3& world, double limit) const {
  const glm::dvec3 voxel = inverse(map.to_world)(world);
  const auto apart = [&](const glm::dvec3& low, const glm::dvec3& high) {
    return length(map.to_world.linear * (voxel - glm::clamp(voxel, low, high)));
  };
  if (const VoxelBox& box = entries[part].box; apart(to_glm(box.first), to_glm(box.last)) >= limit) return limit;
  for (const auto& [x, y, z, count] : map.segments[part].runs)
    limit = min(limit, apart({x, y, z}, {x + count - 1, y, z}));
  return limit;
}

std::vector<glm::dvec3> PartCatalog::hull_points(int part) const {
  std::vector<glm::dvec3> points;
  for (const auto& [x, y, z, count] : map.segments[part].runs) {
    // Each end of a run stands for the half of its voxel that faces away from the part's centre.
    const glm::dvec3 middle = to_glm(entries[part].box.first + entries[part].box.last) * 0.5;
    const glm::dvec3 outward = glm::sign(glm::dvec3(x, y, z) - middle) * 0.5;
    for (const double end : {x - 0.5, x + count - 0.5})
      points.push_back(map.to_world({end, y + outward.y, z + outward.z}));
  }
  return points;
}

}  // namespace burin
