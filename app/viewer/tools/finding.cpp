#include "app/viewer/tools/finding.h"

#include <fmt/core.h>

#include "app/viewer/shell/actions.h"
#include "app/viewer/ui/widgets.h"
#include "host/parts/anatomy_colors.h"
#include "host/scene/patterns.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// Calls `visit` with each list of patterns that may name the active volume's parts.
template <class Visit>
void for_each_reference(App& app, const Visit& visit) {
  for (Part& part : app.volume().parts) {
    visit(part.match);
    for (auto* regions : {&part.recipe.within, &part.recipe.without}) {
      for (PartRegion& region : *regions) visit(region.part);
    }
  }
  for (Cut& cut : app.scene().cuts) {
    for (auto* patterns : {&cut.around, &cut.only, &cut.spare}) visit(*patterns);
  }
  visit(app.scene().focus.parts);
  visit(app.scene().lettering.legend);
}

}  // namespace

Part* made_part(App& app, const std::string& name) {
  for (Part& part : app.volume().parts) {
    if (!part.name.empty() && (part.name == name || (part.recipe.split == true && matches(part.name + " *", name))))
      return &part;
  }
  return nullptr;
}

Part& add_part(App& app, Recipe recipe) {
  SceneVolume& volume = app.volume();
  if (!has_parts(volume) && has_surface(app.scene().style) && volume.surfaces.empty() && !volume.peaks &&
      volume.slabs == 1) {
    volume.parts.push_back(
        {.color = {{0.93, 0.91, 0.86}}, .name = rest_name, .recipe = {.range = range_of_surface(app)}});
    volume.iso.reset();
  }
  int number = 1;
  while (made_part(app, fmt::format("part {}", number)) != nullptr) ++number;
  app.select({"Parts", 0, fmt::format("part {}", number)});
  const auto made = std::ranges::count_if(
      volume.parts, [](const Part& part) { return !part.name.empty() && part.name != rest_name; });
  return volume.parts.emplace_back(
      Part{.color = pale_color(static_cast<int>(made)), .name = app.selected.part, .recipe = std::move(recipe)});
}

Part& add_part_at(App& app, Recipe recipe, const Spot& spot) {
  Part& added = add_part(app, std::move(recipe));
  added.opacity = 1;
  if (!spot.on_slice || app.scene().slice) return added;
  // Which of the others lie around it is known only later. Without an opacity, those that do turn see-through.
  for (Part& other : app.volume().parts) {
    if (&other == &added || other.name.empty() || other.opacity.value_or(1) < 1) continue;
    other.opacity = other.name == rest_name ? std::optional(enclosing_opacity) : std::nullopt;
  }
  return added;
}

void show_tag(App& app, int id) {
  std::vector<Tag>& tags = app.volume().tags;
  if (id > 0 && std::ranges::count(tags, id, &Tag::id) == 0) tags.push_back({.id = id, .color = pale_color(id)});
}

void rename_part(App& app, Part& part, const std::string& name) {
  const auto is_taken = [&](const std::string& other) {
    return other != part.name && lower_case(other) == lower_case(name);
  };
  if (std::ranges::any_of(app.volume().parts, is_taken, &Part::name) ||
      std::ranges::any_of(app.parts(), is_taken, &PartInfo::name))
    return app.say("Another part is called " + name);
  for_each_reference(app, [&](std::vector<std::string>& patterns) { std::ranges::replace(patterns, part.name, name); });
  for (PartInfo& info : app.parts()) info.name = info.name == part.name ? name : info.name;
  if (part.label) part.label->text.clear();
  part.name = app.selected.part = name;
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
  // A cut that was for this part alone goes with it.
  std::erase_if(app.scene().cuts, [&](const Cut& cut) {
    return (!cut.around.empty() && std::ranges::all_of(cut.around, names_it)) ||
           (!cut.only.empty() && std::ranges::all_of(cut.only, names_it));
  });
  for_each_reference(app, [&](std::vector<std::string>& patterns) { std::erase_if(patterns, names_it); });
  std::erase_if(app.parts(), [&](const PartInfo& info) { return names_it(info.name); });
  std::erase_if(parts,
                [&](const Part& part) { return part.name == name || (part.name.empty() && part.match.empty()); });
  if (has_parts(app.volume())) return;
  parts.clear();
  app.volume().iso = app.volume().iso.value_or(app.statistics().iso);
}

void chosen_part_controls(App& app, bool works_on_slices) {
  const Part* part = chosen_part(app);
  if (app.entered() && part != nullptr) app.selected = {"Parts"};
  ImGui::BeginDisabled(part == nullptr);
  if (button("Next part", "The next click or stroke starts another part (Enter)")) app.selected = {"Parts"};
  ImGui::EndDisabled();
  if (works_on_slices && toggle("Show slices", app.settings.drawer == "Slices", "To reach what lies inside"))
    toggle_drawer(app, "Slices");
  short_text(part != nullptr ? "On " + part->name : "On a new part", min(em(10), ImGui::GetContentRegionAvail().x));
  ImGui::SameLine();
}

std::array<double, 2> range_of_surface(App& app) {
  if (const Part* rest = made_part(app, rest_name); rest != nullptr && rest->recipe.range) return *rest->recipe.range;
  const double low = surface_value(app.volume(), app.scene().style, app.statistics());
  return {low, max(low, app.volume().voxels.value().range()[1])};
}

}  // namespace burin::viewer
