#include <fmt/core.h>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

/// Whether any stroke has left paint, or with a `tag` above 0 that tag.
bool has_marks(const std::vector<Edit>& edits, int tag) {
  return std::ranges::any_of(edits, [&](const Edit& edit) {
    const bool tags = edit.type == EditType::tag || (edit.type == EditType::lasso && edit.action == LassoAction::tag);
    return tag > 0 ? tags && edit.tag == tag : edit.type == EditType::paint;
  });
}

class EditsPanel : public Panel {
  std::vector<ItemRow> rows(App& app) override {
    if (app.volume().edits.empty()) return {};
    return {{{"Edits", 0}, fmt::format("Edits ({})", app.volume().edits.size()), std::nullopt, false}};
  }

  void remove(App& app, const Item& /*item*/) override { app.volume().edits.clear(); }

  void draw_page(App& app) override {
    note("Strokes of the Brush and the Lasso. The scan on disk never changes.");
    erase_under_paint_controls(app);
    heading("Noise");
    slider("Threshold", app.volume().threshold, {app.scan().low}, {app.scan().low, app.scan().high, app.value_format()},
           "Hides low values, but only in front of the first one above it.");
  }
};

const Register<Panel, EditsPanel> edits_panel({80, "Edits", Icon::brush, "What was painted and carved", Listing::flat});

}  // namespace

void erase_under_paint_controls(App& app) {
  std::vector<Edit>& edits = app.edits();
  Edit& brush = app.tool_state.brush;
  const int tag = brush.type == EditType::tag ? brush.tag : 0;
  const bool is_done = !edits.empty() && edits.back().type == EditType::crop && edits.back().tag == tag;
  if (slider("Depth", app.tool_state.crop_depth, {0.1, 100, "%.3g mm", true},
             "How far under the paint the button below erases, or just has.") &&
      is_done)
    edits.back().depth = app.tool_state.crop_depth;
  const bool is_marked = has_marks(edits, tag);
  ImGui::BeginDisabled(!is_marked || is_done);
  if (button(tag > 0 ? "Erase under the tag" : term_of(EditType::crop).word,
             is_marked ? term_of(EditType::crop).help : "Paint a region first", -FLT_MIN))
    edits.push_back({.type = EditType::crop, .tag = tag, .depth = app.tool_state.crop_depth});
  ImGui::EndDisabled();
}

}  // namespace burin::viewer
