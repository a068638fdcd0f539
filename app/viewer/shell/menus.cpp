#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/shell/actions.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// Call ImGui::EndMenu() if it is open.
bool begin_menu(const char* name, bool enabled = true) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  log_control(name, corner, {corner.x + ImGui::CalcTextSize(name).x, corner.y + em(1)});
  return ImGui::BeginMenu(name, enabled);
}

std::string step_label(const char* verb, const std::string& step) { return verb + (step.empty() ? "" : ": " + step); }

void recent_menu(App& app) {
  if (!begin_menu("Open recent", !app.settings.recent.empty())) return;
  for (const fs::path& file : std::vector(app.settings.recent)) {
    ImGui::PushID(file.c_str());
    if (menu_item(file.filename())) open_in_place(app, file);
    tooltip(file);
    ImGui::PopID();
  }
  ImGui::EndMenu();
}

void action_items(App& app, const std::string& menu) {
  for (const Action& action : actions()) {
    if (action.menu != menu) continue;
    const std::string label = action.label == "Undo"   ? step_label("Undo", app.document.undo_name())
                              : action.label == "Redo" ? step_label("Redo", app.document.redo_name())
                                                       : action.label;
    if (menu_item(label, shortcut_text(action.shortcut), action.ticked(app), action.enabled(app))) action.run(app);
    if (action.label == "Open…") recent_menu(app);
  }
}

void menu_buttons(App& app) {
  const Inline bar;
  ImGui::SameLine(0, em(1.5F));
  for (const bool back : {true, false}) {
    const std::string step = back ? app.document.undo_name() : app.document.redo_name();
    ImGui::BeginDisabled(step.empty());
    if (icon_button(back ? Icon::undo : Icon::redo, back ? "Undo" : "Redo", step_label(back ? "Undo" : "Redo", step)))
      (back ? undo : redo)(app);
    ImGui::EndDisabled();
    ImGui::SameLine(0, em(0.2F));
  }
  ImGui::SameLine(max(ImGui::GetWindowWidth() - em(6.2F), ImGui::GetCursorPosX()));
  ImGui::BeginDisabled(!app.has_volume());
  if (icon_button(Icon::export_file, "Export", "As PNG, SVG or PDF (Ctrl+E)", true, true)) show_export_sheet(app);
  ImGui::EndDisabled();
}

}  // namespace

void draw_add_menu(App& app) {
  if (begin_menu("Cut")) {
    for (const CutType type : {CutType::wedge, CutType::plane, CutType::box, CutType::window}) {
      if (menu_item(term_of(type).word, "", false, can_add_cut(app, type))) add_cut(app, type);
      tooltip(term_of(type).help);
    }
    if (menu_item("At a slice")) {
      if (!app.scene().slice)
        app.scene().slice = Slice{app.tool_state.crosshair.value_or(app.scene().camera.value().target)};
      app.select({"Slice", 0});
    }
    tooltip("A plane whose face shows the scan's values");
    ImGui::EndMenu();
  }
  if (begin_menu("Warp", app.volume().deform.size() < max_warps)) {
    std::vector<WarpType> types = enumerators<WarpType>();
    std::ranges::stable_partition(types, [](WarpType type) { return type == WarpType::pins; });
    for (const WarpType type : types) {
      if (menu_item(term_of(type).word)) add_warp(app, type);
      tooltip(term_of(type).help);
    }
    ImGui::EndMenu();
  }
  for (const auto& [name, tool] : {std::pair("Part, by a click", "Wand"),
                                   {"Part, by seeds", "Seeds"},
                                   {"Porthole", "Porthole"},
                                   {"Text", "Text"},
                                   {"Measure", "Measure"}}) {
    if (!menu_item(name, std::string(1, app.tools.find(tool)->info.key))) continue;
    app.tool = tool;
    app.selected = {};
  }
  if (menu_item("Part, by a range of values")) add_range_part(app);
  if (menu_item("See-through surface", "", false,
                app.volume().surfaces.size() < max_surfaces && shows_voxels(app.volume())))
    add_surface(app);
  if (menu_item("Detail box", "", false, std::ssize(app.volume().selections) < max_selections)) add_detail_box(app);
  tooltip("Edits within it are finer than the scan's voxels");
  ImGui::Separator();
  if (menu_item("Segmentation…", "", false, !app.volume().segmentation)) add_segmentation(app);
  tooltip("A label map, whose labels become parts");
  if (menu_item("Volume…", "", false, app.scene().volumes.size() < max_volumes)) add_volume(app);
}

void draw_menus(App& app) {
  if (!ImGui::BeginMainMenuBar()) return;
  log_region("menu");
  for (const std::string menu : {"File", "Edit", "Add", "View", "Tools", "Help"}) {
    if (!begin_menu(menu.c_str(), menu != "Add" || app.has_volume())) continue;
    menu == "Add" ? draw_add_menu(app) : action_items(app, menu);
    ImGui::EndMenu();
  }
  menu_buttons(app);
  ImGui::EndMainMenuBar();
}

}  // namespace burin::viewer
