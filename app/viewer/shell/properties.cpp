// The selected item's properties, and the names by which --panel selects one.
#include "app/viewer/shell/actions.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

struct PanelName {
  const char* name;
  const char* panel;
  bool first_item = false;
  const char* section = "";
  const char* drawer = nullptr;
  const char* tool = "Select";
};

constexpr std::array<PanelName, 31> named_panels{{
    {"look", "Look"},
    {"style", "Look"},
    {"transfer", "Look", false, "Transfer function"},
    {"hatching", "Look", false, "Hatching"},
    {"contours", "Look", false, "Contours"},
    {"pen", "Look", false, "Pen and paper"},
    {"lettering", "Lettering"},
    {"plate", "Lettering"},
    {"paper", "Paper"},
    {"output", "Paper"},
    {"volume", "Volumes", true},
    {"surfaces", "Surfaces"},
    {"cuts", "Cuts"},
    {"cutaways", "Portholes", true},
    {"warps", "Warps", true},
    {"deform", "Warps", true},
    {"labels", "Texts", true},
    {"measures", "Measures"},
    {"measure", "Measures"},
    {"edits", "Edits", false, "", nullptr, "Brush"},
    {"edit", "Edits", false, "", nullptr, "Brush"},
    {"tags", "Tags", true},
    {"regions", "Tags"},
    {"parts", "Parts"},
    {"find", "Parts", false, "", nullptr, "Wand"},
    {"slice", "Slice", false, "", "Slices"},
    {"slices", "Look", false, "", "Slices"},
    {"pipeline", "Look", false, "", "Pipeline"},
    {"profiler", "Look", false, "", "Profiler"},
    {"timeline", "Look", false, "", "Timeline"},
    {"probe", "Look", false, "", "Probe", "Probe"},
}};

/// Returns the action of the button that was clicked, if any.
std::function<void(App&)> item_buttons(App& app, const ItemRow& row) {
  std::function<void(App&)> action;
  if (row.visible) {
    if (icon_button(*row.visible ? Icon::visible : Icon::hidden, "Hide or show", "Hide or show (H)"))
      action = hide_or_show_selected;
    ImGui::SameLine(0, 1);
    if (icon_button(Icon::solo, "Solo", "Solo: shows it alone, or the others again (Shift+H)", false,
                    is_alone(app, row.item)))
      action = solo_selected;
    ImGui::SameLine(0, 1);
  }
  if (row.can_rename) {
    if (icon_button(Icon::rename, "Rename", "Rename (F2)"))
      action = [](App& own) { own.tool_state.wants_rename = true; };
    ImGui::SameLine(0, 1);
  }
  if (icon_button(Icon::remove, "Delete", "Delete")) action = delete_selected;
  return action;
}

}  // namespace

void draw_properties(App& app) {
  const std::optional<ItemRow> row = selected_row(app);
  if (!row && app.selected.index >= 0) app.selected = {};
  const auto& [info, panel] = *app.panels.find(app.selected.panel);
  const float buttons = !row ? 0 : (em(1.75F) + 1) * to_float(1 + (row->visible ? 2 : 0) + (row->can_rename ? 1 : 0));
  const std::string title = row ? row->title : info.name;
  ImGui::AlignTextToFramePadding();
  ImGui::PushStyleColor(ImGuiCol_Text, accent_color);
  short_text(with_icon(info.icon, title), ImGui::GetContentRegionAvail().x - buttons - em(0.3F));
  ImGui::PopStyleColor();
  log_control("title: " + title);
  std::function<void(App&)> action;
  if (row) {
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - buttons);
    action = item_buttons(app, *row);
  }
  ImGui::BeginChild(info.name);
  if (row) {
    if (const std::string warning = panel->warning(app, row->item); !warning.empty()) warning_note(warning);
    ImGui::PushID(row->item.part.empty() ? row->item.index : -1);
    panel->draw_item(app, row->item);
    ImGui::PopID();
  } else {
    panel->draw_page(app);
  }
  ImGui::EndChild();
  if (action) action(app);
}

Words panel_names() {
  Words names;
  for (const PanelName& own : named_panels) names.emplace_back(own.name);
  return names;
}

void show_panel(App& app, std::size_t name_index) {
  const PanelName& asked = named_panels.at(name_index);
  if (asked.drawer != nullptr) app.settings.drawer = asked.drawer;
  if (!app.has_volume()) return;
  const std::vector<ItemRow> rows = app.panels.find(asked.panel)->own->rows(app);
  app.select(asked.first_item && !rows.empty() ? rows[0].item : Item{asked.panel});
  app.tool_state.reveal = asked.section;
  app.tool = asked.tool;
}

}  // namespace burin::viewer
