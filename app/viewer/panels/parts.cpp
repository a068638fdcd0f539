#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/widgets.h"
#include "host/label/page.h"
#include "host/scene/patterns.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

void data_keys(App& app) {
  std::optional<PartData>& data = app.volume().data;
  label("Table");
  if (button(data ? data->path.filename().c_str() : "Choose…", "A CSV file of part and number. A right click unsets it",
             -FLT_MIN)) {
    choose_file(app, {"Colour by data",
                      data.value_or(PartData{}).path,
                      {".csv", ".tsv", ".txt"},
                      FileRequest::Use::open,
                      [&app](const fs::path& path) { app.volume().data = PartData{path}; }});
  }
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) data.reset();
  if (!data) return;
  text_field("Column", data->column, "Its heading. By default the first column of numbers.");
  NamedValues<std::optional<ColorMap>> maps{{"automatic", std::nullopt}};
  for (const ColorMap each : enumerators<ColorMap>()) maps.emplace_back(name_of(each), each);
  choice("Colours", data->colors, maps, "A perceptual colour map.");
  text_field("Bar's title", data->title, "By default the column's heading.");
}

/// The keys that a volume's entries give one part, of those that its PartInfo lacks.
Part keys_of(const SceneVolume& volume, const PartInfo& part) {
  Part keys;
  const auto names_it = [&](const std::string& pattern) {
    return matches(pattern, part.name) || pattern == std::to_string(part.value);
  };
  for (const Part& entry : volume.parts) {
    if (entry.name != part.name && std::ranges::none_of(entry.match, names_it)) continue;
    if (entry.style) keys.style = entry.style;
    if (entry.direction) keys.direction = entry.direction;
    if (entry.cut) keys.cut = entry.cut;
    if (entry.label) keys.label = entry.label;
  }
  return keys;
}

/// Null for a part that has no voxels, or is not listed yet. It is changed along with the scene, since the list follows
/// only a frame later.
PartInfo* info_of(App& app, const Item& item) {
  std::vector<PartInfo>& all = app.parts();
  if (item.index < std::ssize(all) && all[item.index].name == item.part) return &all[item.index];
  const auto found = std::ranges::find(all, item.part, &PartInfo::name);
  return found == all.end() ? nullptr : &*found;
}

class PartsPanel : public Panel {
  std::vector<ItemRow> rows(App& app) override {
    std::map<std::string_view, const std::string*> texts;
    for (const Part& entry : app.volume().parts) {
      if (!entry.label || entry.label->text.empty()) continue;
      for (const std::string& name : entry.match) texts[name] = &entry.label->text;
      texts[entry.name] = &entry.label->text;
    }
    std::vector<ItemRow> all;
    const auto add = [&](const std::string& name, std::optional<bool> visible, const std::optional<Color>& color) {
      std::string title = texts.contains(name) ? *texts[name] : display_name(name);
      std::ranges::replace(title, '\n', ' ');
      all.push_back({{"Parts", static_cast<int>(all.size()), name}, std::move(title), visible, true, color});
    };
    for (const PartInfo& part : app.parts()) add(part.name, part.visible, part.color);
    for (const Part& entry : app.volume().parts) {
      if (!entry.name.empty() && std::ranges::count(app.parts(), entry.name, &PartInfo::name) == 0)
        add(entry.name, std::nullopt, std::nullopt);
    }
    return all;
  }

  void selected(App& app, const Item& item) override {
    if (const PartInfo* part = item.index >= 0 ? info_of(app, item) : nullptr) app.tool_state.crosshair = part->center;
  }

  void show(App& app, const std::vector<Item>& items, bool visible) override {
    std::vector<Part>& entries = app.volume().parts;
    const bool is_all = items.size() > 1 && items.size() >= app.parts().size();
    Part several{.visible = visible};
    for (const Item& item : items) {
      PartInfo* part = info_of(app, item);
      if (part == nullptr) continue;
      part->visible = visible;
      if (items.size() == 1) entry_for(entries, app.parts(), *part).visible = visible;
      several.match.push_back(part->name);
    }
    if (is_all) {
      for (Part& entry : entries) entry.visible.reset();
      drop_idle_entries(entries);
      several.match = {"*"};
    }
    if (items.size() > 1 && !several.match.empty() && !(is_all && visible)) entries.push_back(several);
  }

  /// Two entries do it, so that taking them away brings back just what showed before.
  void solo(App& app, const Item& item) override {
    std::vector<Part>& entries = app.volume().parts;
    const Part none{.match = {"*"}, .visible = false};
    bool was_alone = false;
    if (const auto last = std::ranges::find(entries.rbegin(), entries.rend(), none); last != entries.rend()) {
      const auto own = last.base();
      if (own != entries.end() && own->visible == true && own->match.size() == 1) {
        was_alone = own->match[0] == item.part;
        own->visible.reset();
        entries.erase(own - 1);
        drop_idle_entries(entries);
      }
    }
    if (!was_alone) entries.insert(entries.end(), {none, {.match = {item.part}, .visible = true}});
  }

  /// A part of a segmentation keeps its name, and is lettered with the new one.
  void rename(App& app, const Item& item, const std::string& name) override {
    if (Part* made = made_part(app, item.part); made != nullptr && made->name == item.part)
      return rename_part(app, *made, name);
    const PartInfo* part = info_of(app, item);
    if (part == nullptr) return;
    const bool named = is_named(app, *part);
    PartLabel& label = label_for(app, *part);
    label.show = named;
    label.text = name;
  }

  void remove(App& app, const Item& item) override {
    if (const Part* made = made_part(app, item.part)) return delete_part(app, std::string(made->name));
    show(app, {item}, false);
    app.say("It is hidden, since the segmentation's file is never changed");
  }

  std::string warning(App& app, const Item& item) override {
    const Part* made = made_part(app, item.part);
    const auto has_seeds = [](const Part& part) { return !part.recipe.seeds.empty(); };
    if (made != nullptr && has_seeds(*made) && !made->recipe.keep &&
        std::ranges::count_if(app.volume().parts, has_seeds) == 1)
      return "No other part has seeds, so it takes everything. Press Enter, and paint what does not belong to it";
    if (info_of(app, item) == nullptr && made != nullptr && item.part != rest_name && made->recipe.split != true &&
        !app.worker.busy() && !app.in_gesture())
      return "It has no voxels: its range or its steps leave none, or later parts have taken them";
    return lettering_warning(app, item.part);
  }

  void draw_item(App& app, const Item& item) override {
    if (PartInfo* part = info_of(app, item)) look_controls(app, *part);
    Part* made = made_part(app, item.part);
    if (made == nullptr) return;
    heading("How it is found");
    recipe_controls(app, *made);
  }

  void draw_page(App& app) override {
    SceneVolume& volume = app.volume();
    if (!has_parts(volume)) {
      note("A part is a named piece of the scan. Open the Slices and click a structure with the Wand, or paint Seeds.");
      if (button("Add a segmentation…", "A label map, whose labels become parts", -FLT_MIN)) add_segmentation(app);
      return;
    }
    naming_switches(app);
    if (volume.segmentation && !is_own_segmentation(volume) &&
        choice("Drawn as", volume.segmentation->as, "Shapes of their own, or colours on the scan's surface."))
      volume.iso = has_part_surfaces(volume) ? std::nullopt : std::optional(app.statistics().iso);
    if (has_part_surfaces(volume))
      slider("Explode", app.scene().explode, {0, 2, "× %.2f"}, "Moves the parts away from their common centre.");
    heading("Colour by data");
    data_keys(app);
  }

  static bool is_named(App& app, const PartInfo& part) {
    return keys_of(app.volume(), part).label.value_or(PartLabel{app.scene().lettering.name_parts}).show;
  }

  static PartLabel& label_for(App& app, const PartInfo& part) {
    std::optional<PartLabel>& label = entry_for(app.volume().parts, app.parts(), part).label;
    return label ? *label : label.emplace();
  }

  static void look_controls(App& app, PartInfo& part) {
    const auto entry = [&]() -> Part& { return entry_for(app.volume().parts, app.parts(), part); };
    const Part before = keys_of(app.volume(), part);
    if (color("Colour", part.color, "Of its fill, or of its lines.")) entry().color = part.color;
    if (slider("Opacity", part.opacity, {0, 1, "%.2f"}, "Under 0.15 it has outlines alone."))
      entry().opacity = part.opacity;
    if (bool named = is_named(app, part);
        checkbox("Named", named, "Its name is lettered. Drag that in the picture to move it."))
      label_for(app, part).show = named;
    if (bool cut = before.cut != false; checkbox("Can be cut", cut, "Otherwise all cuts and portholes spare it."))
      entry().cut = cut;
    std::optional<Style> style = before.style;
    stroke_style("Style", style);
    if (style != before.style) entry().style = style;
    if (HatchDirection way = before.direction.value_or(HatchDirection::automatic);
        choice("Hatching", way, "How lines run on a long shape."))
      entry().direction = way;
    fact("Volume", fmt::format("{:.4g} ml", part.volume / 1000));
  }
};

const Register<Panel, PartsPanel> parts_panel({200, "Parts", Icon::parts, "Named pieces of the scan"});

}  // namespace
}  // namespace burin::viewer
