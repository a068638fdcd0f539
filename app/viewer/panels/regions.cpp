#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

void tag_keys(App& app) {
  std::vector<Tag>& tags = app.volume().tags;
  heading("Tags");
  if (slider("Tag", app.tool_state.brush.tag, {1, max_tags, "%d"}, "The one that the tag brush lays down."))
    app.tool_state.brush.type = EditType::tag;
  const int id = max(app.tool_state.brush.tag, 1);
  const auto known = std::ranges::find(tags, id, &Tag::id);
  const Tag before = known != tags.end() ? *known : Tag{id};
  Tag tag = before;
  text_field("Name", tag.name, "For your own use.");
  color("Colour", tag.color, {Color{1, 1, 1}}, "A right click takes it off.");
  stroke_style("Style", tag.style);
  if (tag != before) (known != tags.end() ? *known : tags.emplace_back()) = tag;
  if (button("Brush this tag on", "Chooses the tag brush", -FLT_MIN)) {
    app.tool_state.brush.type = EditType::tag;
    app.tool_state.brush.tag = id;
    app.tools.choose("Brush");
    if (!tag.color && known == tags.end() && tag == before)
      tags.push_back({.id = id, .color = app.tool_state.brush.color});
  }
}

/// Around the point of the surface in the middle of the picture.
void add_selection(App& app) {
  const auto add = [&app](const Vector& middle) {
    const glm::dvec3 half = glm::dvec3{1, 1, 1} * (16 * std::ranges::min(app.volume().voxels.value().spacing()));
    app.tool_state.chosen_selection = static_cast<int>(app.volume().selections.size());
    app.volume().selections.push_back({to_vector(to_glm(middle) - half), to_vector(to_glm(middle) + half)});
    app.tools.choose("Brush");
  };
  const auto [width, height] = app.scene().size;
  app.say("A selection goes where the middle of the picture shows a surface");
  app.pick(Float2{to_float(width), to_float(height)} * 0.5F, app.active(),
           [&app, add](const Vector& hit) { app.undeform(app.scene(), hit, add); });
}

void selection_keys(App& app) {
  std::vector<Selection>& selections = app.volume().selections;
  heading("Selection volumes");
  std::vector<std::string> names{"the scan"};
  while (names.size() <= selections.size()) names.push_back(fmt::format("selection {}", names.size()));
  if (int chosen = app.selection() != nullptr ? app.tool_state.chosen_selection + 1 : 0; combo(
          "Brush on", chosen, {names.begin(), names.end()}, "In a selection, edits are finer than the scan's voxels."))
    app.tool_state.chosen_selection = chosen - 1;
  if (Selection* selection = app.selection()) {
    vector("From", selection->from, "%.1f mm", "A corner of the box.");
    vector("To", selection->to, "%.1f mm", "The opposite corner.");
    if (int power = std::countr_zero(static_cast<unsigned>(selection->scale)) - 1;
        combo("Resolution", power, {"2×", "4×", "8×"}, "Of the scan's."))
      selection->scale = 2 << power;
    if (button("Remove this selection", "With its edits", -FLT_MIN))
      selections.erase(selections.begin() + std::exchange(app.tool_state.chosen_selection, -1));
  }
  if (std::ssize(selections) < max_selections &&
      button("Add a selection", "Around the middle of the picture. A double click with the Orbit tool centres a point",
             -FLT_MIN))
    add_selection(app);
  note("The Transfer panel gives a tag or a selection its own transfer function.");
}

class RegionsPanel : public Panel {
  void draw(App& app) override {
    tag_keys(app);
    selection_keys(app);
  }
};

const Register<Panel, RegionsPanel> regions_panel({120, "Regions", "Tags, and selection volumes"});

}  // namespace
}  // namespace burin::viewer
