#include <fmt/format.h>

#include "app/viewer/finding.h"
#include "app/viewer/widgets.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// Calls `visit` with each list of patterns in a volume's parts.
template <class Visit>
void for_each_reference(SceneVolume& volume, const Visit& visit) {
  for (Part& part : volume.parts) {
    visit(part.match);
    for (auto* regions : {&part.recipe.within, &part.recipe.without}) {
      for (PartRegion& region : *regions) visit(region.part);
    }
  }
}

void rename_part(App& app, Part& part, const std::string& name) {
  const auto is_taken = [&](const Part& other) {
    return &other != &part && lower_case(other.name) == lower_case(name);
  };
  if (name.empty() || std::ranges::any_of(app.volume().parts, is_taken)) return;
  for_each_reference(app.volume(),
                     [&](std::vector<std::string>& patterns) { std::ranges::replace(patterns, part.name, name); });
  part.name = app.tool_state.chosen_part = name;
}

void delete_part(App& app, const std::string& name) {
  std::vector<Part>& parts = app.volume().parts;
  const auto names_it = [&](const std::string& pattern) { return made_part(app, pattern) == made_part(app, name); };
  for (const Part& other : parts) {
    for (const auto* regions : {&other.recipe.within, &other.recipe.without}) {
      if (std::ranges::any_of(*regions,
                              [&](const PartRegion& region) { return std::ranges::any_of(region.part, names_it); }))
        return app.say(fmt::format(R"("{}" is made from "{}"; change or delete that first)", other.name, name));
    }
  }
  for (Part& other : parts) std::erase_if(other.match, names_it);
  std::erase_if(parts,
                [&](const Part& part) { return part.name == name || (part.name.empty() && part.match.empty()); });
  if (has_parts(app.volume())) return;
  parts.clear();
  app.volume().iso = app.volume().iso.value_or(app.statistics().iso);
}

/// At 0 the key is unset.
void amount(const char* name, std::optional<double>& key, const Scale& scale, const std::string& help) {
  if (double value = key.value_or(0); slider(name, value, scale, help))
    key = value > 0 ? std::optional(value) : std::nullopt;
}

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
  if (slider("Lowest value", range[0], {low, high, recipe.range ? "%.5g" : "no range"},
             "A range may be dark, to make a solid of a hollow."))
    recipe.range = {range[0], max(range[0], range[1])};
  if (slider("Highest value", range[1], {low, high, recipe.range ? "%.5g" : "no range"}, "Both ends are included."))
    recipe.range = {min(range[0], range[1]), range[1]};
}

void edit_steps(App& app, Recipe& recipe) {
  const double voxel = std::ranges::min(app.volume().voxels.value().spacing());
  const Scale radius{0, 15 * voxel, "%.1f mm"};
  amount("Open", recipe.open, radius, "Drops what a ball of this radius cannot enter.");
  amount("Shrink", recipe.shrink, radius, "Wears it down, before pieces are chosen.");
  NamedValues<std::optional<Keep>> pieces{{"all pieces", std::nullopt}, {"the largest", Keep{true}}};
  if (recipe.keep && !recipe.keep->at.empty()) pieces.emplace_back("those clicked", recipe.keep);
  choice("Keep", recipe.keep, pieces, "Which of its connected pieces stay.");
  amount("Min volume", recipe.min_volume, {0, std::pow(50 * voxel, 3), "%.0f mm³", true}, "Drops smaller pieces.");
  amount("Grow", recipe.grow, radius, "Swells it, after pieces are chosen.");
  amount("Close", recipe.close, radius, "Fills the gaps that a ball of this radius cannot enter.");
  flag("Fill holes", recipe.fill, "Fills the hollows that it encloses.");
  if (recipe.seeds.empty()) return flag("Split", recipe.split, "Makes a part of each piece.");
  amount("Contrast", recipe.contrast,
         {0, (app.statistics().high - app.statistics().low) / 2, recipe.contrast ? "%.3g" : "from the scan", true},
         "The step in value between neighbours that starts to act as a border. At 0 it comes from the scan.");
}

/// The last lasso, if it is the latest work of its kind.
Lasso* last_lasso(App& app) {
  if (std::holds_alternative<LassoAction>(app.tool_state.lasso_use))
    return !app.edits().empty() && app.edits().back().type == EditType::lasso ? &app.edits().back().lasso : nullptr;
  Part* part = chosen_part(app);
  if (part == nullptr) return nullptr;
  const bool assigns = std::get<LassoOnPart>(app.tool_state.lasso_use) == LassoOnPart::assign;
  std::vector<PartRegion>& regions = assigns ? part->recipe.within : part->recipe.without;
  return !regions.empty() && regions.back().lasso ? &*regions.back().lasso : nullptr;
}

void tool_options(App& app) {
  ToolState& state = app.tool_state;
  const double voxel = std::ranges::min(app.volume().voxels.value().spacing());
  slider("Seed radius", state.seed_radius, {0.5 * voxel, 20 * voxel, "%.3g mm", true}, "Of the next stroke of seeds.");
  choice("Lasso", state.lasso_use,
         {{"erases the inside", LassoAction::erase},
          {"keeps the inside", LassoAction::keep},
          {"assigns to a part", LassoOnPart::assign},
          {"takes from a part", LassoOnPart::take_away},
          {"tags, as the brush does", LassoAction::tag}},
         "What the next outline does.");
  const std::optional<double> before = state.lasso_depth;
  amount("Lasso depth", state.lasso_depth, {0, 200 * voxel, before ? "%.1f mm" : "right through"},
         "From the nearest surface within the outline. It changes a lasso just drawn.");
  if (Lasso* lasso = last_lasso(app); lasso != nullptr && state.lasso_depth != before) lasso->depth = state.lasso_depth;
}

class FindPanel : public Panel {
  void draw(App& app) override {
    heading("Tools");
    tool_options(app);
    heading("Parts found in the scan");
    SceneVolume& volume = app.volume();
    NamedValues<std::string> names{{"a new part", ""}};
    for (const Part& part : volume.parts) {
      if (!part.name.empty()) names.emplace_back(part.name, part.name);
    }
    choice("Work on", app.tool_state.chosen_part, names, "The part that seeds and lassos add to.");
    if (bool shown = shows_scan_surface(volume);
        has_part_surfaces(volume) && shows_voxels(volume) && volume.surfaces.empty() &&
        checkbox("Scan's surface", shown, "Shows the scan's own surface beside its parts."))
      volume.iso = shown ? std::optional(app.statistics().iso) : std::nullopt;
    if (Part* part = chosen_part(app)) return edit_part(app, *part);
    note(
        "Click a structure with the Wand, paint Seeds, or draw a Lasso. To reach the inside, tick Clip in the Slice "
        "panel.");
    if (button("Make a part from a range", "It starts from the scan's surface", -FLT_MIN))
      add_part(app, {.range = range_of_surface(app)});
  }

  static void edit_part(App& app, Part& part) {
    const Recipe before = part.recipe;
    if (std::string name = part.name; text_field("Name", name, "Other parts that refer to it follow."))
      rename_part(app, part, name);
    edit_range(app, part.recipe);
    region_choice(app, "Within", part.recipe.within, app.parts());
    region_choice(app, "Without", part.recipe.without, app.parts());
    if (!part.recipe.range && part.recipe.within.empty() && part.recipe.seeds.empty())
      part.recipe.within = before.within;
    edit_steps(app, part.recipe);
    double volume = 0;
    for (const PartInfo& info : app.parts()) volume += made_part(app, info.name) == &part ? info.volume : 0;
    fact("Volume", fmt::format("{:.4g} ml", volume / 1000));
    if (button("Delete this part", "Undo brings it back", -FLT_MIN)) delete_part(app, std::string(part.name));
  }
};

const Register<Panel, FindPanel> find_panel({114, "Find",
                                             "Make parts from the scan: by a range, by seeds or by a lasso"});

}  // namespace
}  // namespace burin::viewer
