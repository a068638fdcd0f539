#include "host/parts/catalog.h"

#include <algorithm>

#include "host/parts/anatomy_colors.h"
#include "host/parts/neighbourhood.h"
#include "host/scene/patterns.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

void apply(const Part& change, PartState& part) {
  part.info.visible = change.visible.value_or(part.info.visible);
  part.info.color = change.color.value_or(part.info.color);
  part.info.opacity = change.opacity.value_or(part.info.opacity);
  if (change.style) part.style = change.style;
  if (change.direction) part.direction = change.direction;
  part.cut = change.cut.value_or(part.cut);
  if (!change.deform.empty()) part.deform = change.deform;
  if (!change.label) return;
  PartLabel& label = part.label ? *part.label : part.label.emplace();
  label.show = change.label->show;
  if (!change.label->text.empty()) label.text = change.label->text;
  if (change.label->place) label.place = change.label->place;
  if (change.label->leader) label.leader = change.label->leader;
}

std::vector<PartCatalog::Entry> entries_of(LabelMap& map) {
  std::vector<PartCatalog::Entry> entries;
  entries.reserve(map.segments.size());
  for (LabelSegment& segment : map.segments) {
    entries.push_back({segment.name, segment.value, segment.color,
                       std::make_shared<PartVoxels>(VoxelGrid{map.size, map.to_world}, std::move(segment.runs))});
  }
  return entries;
}

/// The indices of the parts that an entry of a volume's `parts` is about. `made` has the recipes up to that entry.
std::vector<int> parts_meant(const PartCatalog& catalog, const SceneVolume& volume, const Part& change,
                             const std::vector<std::string>& made) {
  const auto exists = [&](const PartCatalog::Entry& entry) { return std::ranges::count(made, entry.recipe) > 0; };
  std::vector<int> meant;
  const auto add_all = [&](const auto& is_meant) {
    for (int i = 0; i < std::ssize(catalog.entries); ++i) {
      if (is_meant(catalog.entries[i])) meant.push_back(i);
    }
  };
  if (!change.name.empty()) add_all([&](const PartCatalog::Entry& entry) { return entry.recipe == change.name; });
  for (const std::string& pattern : change.match) {
    const auto fits = [&](const PartCatalog::Entry& entry) { return entry.is_named_by(pattern) && exists(entry); };
    const std::size_t before = meant.size();
    add_all(fits);
    if (meant.size() > before || std::ranges::any_of(catalog.vanished, fits)) continue;
    std::vector<std::string> names;
    for (const PartCatalog::Entry& entry : catalog.entries) {
      if (exists(entry)) names.push_back(entry.name);
    }
    const std::string file =
        volume.segmentation && !is_own_segmentation(volume) ? volume.segmentation->path : volume.path;
    throw Error((file.empty() ? "parts" : file) + ": " + no_part_matches(pattern, names));
  }
  return meant;
}

}  // namespace

bool PartCatalog::Entry::is_named_by(const std::string& pattern) const {
  return pattern == std::to_string(value) || matches(pattern, name) || (!recipe.empty() && matches(pattern, recipe));
}

PartCatalog::PartCatalog(LabelMap labels) : PartCatalog({labels.size, labels.to_world}, entries_of(labels)) {}

PartCatalog::PartCatalog(const VoxelGrid& common_grid, std::vector<Entry> parts) : grid(common_grid) {
  for (Entry& part : parts) (part.voxels ? entries : vanished).push_back(std::move(part));
  LabelMap map = label_map();
  // The pieces of a split part are told apart, whatever tissue its name tells.
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].recipe.empty() && entries[i].recipe != entries[i].name) map.segments[i].name = std::to_string(i);
  }
  Neighbourhood around = survey_parts(map);
  const std::vector<Color> colors = choose_colors(map, around.touching);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    entries[i].color = colors[i];
    entries[i].enclosed = std::move(around.enclosed[i]);
    center += entries[i].voxels->center / static_cast<double>(entries.size());
  }
}

LabelMap PartCatalog::label_map() const {
  LabelMap map{grid.size, grid.to_world};
  for (const Entry& entry : entries)
    map.segments.push_back({entry.name, entry.value, entry.given_color, entry.voxels->runs_on(grid)});
  return map;
}

std::vector<PartState> PartCatalog::states(const Scene& scene, const SceneVolume& volume,
                                           std::vector<std::string>& made_see_through) const {
  constexpr double unset = -1;
  std::vector<PartState> parts;
  for (const Entry& entry : entries) {
    const PartVoxels& own = *entry.voxels;
    parts.push_back({{entry.name, entry.value, entry.color, true,
                      static_cast<double>(own.count) * own.grid.voxel_volume(), to_vector(own.center), unset}});
  }
  std::vector<std::string> made{""};
  for (const Part& change : volume.parts) {
    if (!change.name.empty()) made.push_back(change.name);
    for (const int part : parts_meant(*this, volume, change, made)) apply(change, parts[part]);
  }
  const auto shows_yet = [](const PartState& part) { return part.info.visible && part.info.opacity != 0; };
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i].context = !scene.focus.parts.empty() && std::ranges::none_of(scene.focus.parts, entries[i].is_named());
    parts[i].has_grain = has_grain(entries[i].name);
    const bool opened = parts[i].cut && (scene.slice || has_cutaways(volume) || is_cut(scene, entries[i].is_named()));
    const bool hides = has_part_surfaces(volume) && !opened &&
                       std::ranges::any_of(entries[i].enclosed, [&](int inner) { return shows_yet(parts[inner]); });
    PartInfo& info = parts[i].info;
    info.visible = info.visible && volume.visible;
    if (info.opacity != unset) continue;
    info.opacity = hides ? enclosing_opacity : 1;
    if (hides && info.visible) made_see_through.push_back(info.name);
  }
  return parts;
}

}  // namespace burin
