// The controls of a part that is found in the scan.
#include <fmt/format.h>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

void flag(const char* name, std::optional<bool>& key, const std::string& help) {
  if (bool value = key == true; checkbox(name, value, help)) key = value ? std::optional(true) : std::nullopt;
}

/// Chooses one other part or a tag. Boxes and lassos stay until it is changed.
void region_choice(App& app, const char* name, std::vector<PartRegion>& regions, const std::vector<PartInfo>& parts) {
  std::deque<std::string> names;
  NamedValues<std::vector<PartRegion>> choices{{"nothing chosen", {}}};
  for (const PartInfo& part : parts) {
    if (made_part(app, part.name) != chosen_part(app)) choices.push_back({part.name, {{.part = {part.name}}}});
  }
  for (const Tag& tag : app.volume().tags)
    choices.push_back({names.emplace_back(fmt::format("tag {} {}", tag.id, tag.name)), {{.tag = tag.id}}});
  if (std::ranges::count(choices, regions, &decltype(choices)::value_type::second) == 0) {
    const bool simple =
        regions.size() == 1 && regions[0] == PartRegion{.part = {regions[0].part.empty() ? "" : regions[0].part[0]}};
    choices.emplace_back(
        names.emplace_back(simple ? regions[0].part[0]
                                  : fmt::format("{} region{}", regions.size(), regions.size() == 1 ? "" : "s")),
        regions);
  }
  choice(name, regions, choices, "Another part, or a tag.");
}

void edit_range(App& app, Recipe& recipe) {
  const auto [low, high] = app.volume().voxels.value().range();
  std::array range = recipe.range.value_or(std::array{low, high});
  if (slider("Lowest value", range[0], {low, high, recipe.range ? app.value_format() : "no range"},
             "A range may be dark, to make a solid of a hollow."))
    recipe.range = {range[0], max(range[0], range[1])};
  if (slider("Highest value", range[1], {low, high, recipe.range ? app.value_format() : "no range"},
             "Both ends are included."))
    recipe.range = {min(range[0], range[1]), range[1]};
}

void edit_steps(App& app, Recipe& recipe) {
  const double voxel = app.scan().voxel_mm();
  const Scale radius{0, 15 * voxel, "%.1f mm"};
  amount("Break bridges", recipe.open, radius, "An opening: drops what a ball of this radius cannot enter.");
  amount("Shrink", recipe.shrink, radius, "Wears it down, before pieces are chosen.");
  NamedValues<std::optional<Keep>> pieces{{"all pieces", std::nullopt}, {"the largest", Keep{true}}};
  if (recipe.keep && !recipe.keep->at.empty()) pieces.emplace_back("those clicked", recipe.keep);
  choice("Keep", recipe.keep, pieces, "Which of its connected pieces stay.");
  amount("Min volume", recipe.min_volume, {0, std::pow(50 * voxel, 3), "%.0f mm³", true}, "Drops smaller pieces.");
  amount("Grow", recipe.grow, radius, "Swells it, after pieces are chosen.");
  amount("Close gaps", recipe.close, radius, "Fills the gaps that a ball of this radius cannot enter.");
  flag("Fill holes", recipe.fill, "Fills the hollows that it encloses.");
  if (recipe.seeds.empty()) return flag("Split", recipe.split, "Makes a part of each piece.");
  amount("Contrast", recipe.contrast,
         {0, (app.statistics().high - app.statistics().low) / 2, recipe.contrast ? "%.3g" : "from the scan", true},
         "The step in value between neighbours that starts to act as a border. At 0 it comes from the scan.");
}

}  // namespace

void recipe_controls(App& app, Part& part) {
  const Recipe before = part.recipe;
  edit_range(app, part.recipe);
  edit_steps(app, part.recipe);
  region_choice(app, "Within", part.recipe.within, app.parts());
  region_choice(app, "Without", part.recipe.without, app.parts());
  if (!part.recipe.range && part.recipe.within.empty() && part.recipe.seeds.empty()) part.recipe.within = before.within;
}

void add_range_part(App& app) { add_part(app, {.range = range_of_surface(app)}); }

}  // namespace burin::viewer
