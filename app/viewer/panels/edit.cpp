#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

void brush_kinds(App& app) {
  constexpr std::array<std::tuple<EditType, const char*, const char*>, 8> kinds{
      {{EditType::paint, "Paint", "Colours the material"},
       {EditType::reset, "Reset", "Takes paint and tags off"},
       {EditType::erase, "Erase", "Carves material away"},
       {EditType::restore, "Restore", "Brings the scan's material back"},
       {EditType::add, "Add", "Builds material up"},
       {EditType::remove, "Remove", "Wears material down"},
       {EditType::smooth, "Smooth", "Evens the surface"},
       {EditType::tag, "Tag", "Marks material, to give it a look of its own in the Regions panel"}}};
  for (int i = 0; const auto& [type, name, help] : kinds) {
    if (i++ % 4 != 0) ImGui::SameLine();
    if (!toggle(name, app.tool_state.brush.type == type, help, column_width(4))) continue;
    app.tool_state.brush.type = type;
    app.tools.choose("Brush");
  }
}

void brush_keys(App& app) {
  Edit& brush = app.tool_state.brush;
  const Volume& volume = app.volume().voxels.value();
  const double voxel = std::ranges::min(volume.spacing());
  const double range = volume.range()[1] - volume.range()[0];
  slider("Radius", brush.radius, {max(0.1 * voxel, 0.01), min(80 * voxel, 1000.0), "%.3g mm", true},
         "Ctrl+wheel over the picture changes it too.");
  if (brush.type == EditType::tag) {
    slider("Tag", brush.tag, {0, max_tags, "%d"}, "0 takes tags off.");
  } else {
    slider("Hardness", brush.hardness, {0, 1, "%.2f"}, "The fraction of the radius that has the full effect.");
    slider("Strength", brush.strength, {0, 1, "%.2f"}, "How much one stroke does.");
  }
  if (brush.type == EditType::paint) {
    color("Colour", brush.color, "It tints strokes and washes too.");
    choice("Mode", brush.mode, "How it meets the paint that is there.");
  }
  if (brush.type == EditType::add || brush.type == EditType::remove)
    slider("Offset", brush.offset, {range / 2}, {0, range, "%.4g (scan units)"}, "By how much the values change.");
  checkbox("Free in 3D", app.tool_state.brush_is_free,
           "The brush leaves the surface. The wheel, or a device with six axes, sets its depth.");
}

class EditPanel : public Panel {
  void draw(App& app) override {
    heading("Brush");
    brush_kinds(app);
    brush_keys(app);

    heading("Crop");
    std::vector<Edit>& edits = app.edits();
    const bool by_tag = app.tool_state.brush.type == EditType::tag && app.tool_state.brush.tag != 0;
    const bool cropped = !edits.empty() && edits.back().type == EditType::crop;
    if (slider("Depth", depth_, {0.1, 100, "%.3g mm", true},
               "How far under the surface it cuts. It changes a crop just made.") &&
        cropped)
      edits.back().depth = depth_;
    if (button(by_tag ? "Crop the tagged region" : "Crop the painted region", "Cuts away what lies under it", -FLT_MIN))
      edits.push_back({.type = EditType::crop, .tag = by_tag ? app.tool_state.brush.tag : 0, .depth = depth_});

    heading("Noise");
    const auto [low, high] = app.volume().voxels.value().range();
    slider("Threshold", app.volume().threshold, {low}, {low, high, "%.4g (scan units)"},
           "Hides low values, but only in front of the first one above it.");

    heading(app.selection() != nullptr ? "Edits of the selection" : "Edits");
    note(fmt::format("{} in the scene. The scan on disk never changes.", edits.size()));
    if (!edits.empty() && button("Remove them all", "Undo brings them back", -FLT_MIN)) edits.clear();
  }

  double depth_ = Edit().depth;
};

const Register<Panel, EditPanel> edit_panel({110, "Edit", "Paint, carve and sculpt"});

}  // namespace
}  // namespace burin::viewer
