#include "app/viewer/shell/actions.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include "app/viewer/files/files.h"
#include "host/render/framing.h"
#include "host/render/resolve.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

constexpr int control = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

bool always(App& /*app*/) { return true; }
bool has_selected_item(App& app) { return selected_row(app).has_value(); }
bool can_hide(App& app) { return selected_row(app).value_or(ItemRow{}).visible.has_value(); }
bool can_rename(App& app) { return has_selected_item(app) && selected_row(app)->can_rename; }
bool can_undo(App& app) { return !app.document.undo_name().empty(); }
bool can_redo(App& app) { return !app.document.redo_name().empty(); }

std::vector<Action> make_actions() {
  std::vector<Action> all{
      {"File", "Start", {}, [](App& app) { app.shows_start_card = true; }, always},
      {"File", "Open…", {GLFW_KEY_O, control}, browse_and_open, always},
      {"File", "Save scene", {GLFW_KEY_S, control}, [](App& app) { save(app, false); }},
      {"File", "Save scene as…", {GLFW_KEY_S, control | shift}, [](App& app) { save(app, true); }},
      {"File", "Export…", {GLFW_KEY_E, control}, show_export_sheet},
      {"File", "Copy render command", {GLFW_KEY_C, control | shift}, copy_command},
      {"File", "Quit", {GLFW_KEY_Q, control}, [](App& app) { app.window.close_asked = true; }, always},
      {"Edit", "Undo", {GLFW_KEY_Z, control}, undo, can_undo},
      {"Edit", "Redo", {GLFW_KEY_Z, control | shift}, redo, can_redo},
      {"", "Redo", {GLFW_KEY_Y, control}, redo, can_redo},
      {"Edit", "Hide or show", {GLFW_KEY_H}, hide_or_show_selected, can_hide},
      {"Edit", "Solo", {GLFW_KEY_H, shift}, solo_selected, can_hide},
      {"Edit", "Rename", {GLFW_KEY_F2}, [](App& app) { app.tool_state.wants_rename = true; }, can_rename},
      {"Edit", "Delete", {GLFW_KEY_DELETE}, delete_selected, has_selected_item},
      {"Edit", "Search", {GLFW_KEY_F, control}, [](App& app) { app.tool_state.wants_search = true; }},
      {"View", "Fit", {GLFW_KEY_F}, [](App& app) { fit_view(app); }}};
  for (int key = GLFW_KEY_1; const std::string_view side : view_names())
    all.push_back({"View", fmt::format("From the {}", side), {key++}, [side](App& app) { fit_view(app, side); }});
  all.push_back({"View",
                 "Guides and handles",
                 {GLFW_KEY_G},
                 [](App& app) { app.shows_handles = !app.shows_handles; },
                 always,
                 [](App& app) { return app.shows_handles; }});
  for (int key = GLFW_KEY_F5; const auto& drawer : Registry<Drawer>::makers()) {
    const std::string name = drawer.info.name;
    all.push_back({"View",
                   name,
                   {key++},
                   [name](App& app) { toggle_drawer(app, name); },
                   always,
                   [name](App& app) { return app.settings.drawer == name; }});
  }
  all.push_back({"View",
                 "Usual layout",
                 {},
                 [](App& app) { app.settings = {.window = app.settings.window, .recent = app.settings.recent}; },
                 always});
  for (const auto& tool : Registry<Tool>::makers()) {
    const std::string_view name = tool.info.name;
    all.push_back({"Tools",
                   tool.info.name,
                   {tool.info.key},
                   [name](App& app) { app.tool = name; },
                   always,
                   [name](App& app) { return app.tool == name; }});
  }
  all.push_back({"Help", "Mouse and keys", {GLFW_KEY_F1}, show_help, always});
  return all;
}

Panel& selected_panel(App& app) { return *app.panels.find(app.selected.panel)->own; }

}  // namespace

const std::vector<Action>& actions() {
  static const std::vector<Action> all = make_actions();
  return all;
}

std::string shortcut_text(const KeyPress& press) {
  if (press.key == 0) return "";
  if (press.key == GLFW_KEY_DELETE) return "Delete";
  return fmt::format("{}{}{}", (press.modifiers & control) != 0 ? "Ctrl+" : "",
                     (press.modifiers & shift) != 0 ? "Shift+" : "",
                     press.key >= GLFW_KEY_F1 ? fmt::format("F{}", press.key - GLFW_KEY_F1 + 1)
                                              : std::string(1, static_cast<char>(press.key)));
}

bool interrupts_typing(const KeyPress& press) {
  const bool edits_text = press.key == GLFW_KEY_Z || press.key == GLFW_KEY_Y;
  return press.key >= GLFW_KEY_F1 || ((press.modifiers & control) != 0 && !edits_text);
}

void undo(App& app) {
  app.say("Undone: " + app.document.undo_name());
  app.document.undo();
}

void redo(App& app) {
  app.say("Redone: " + app.document.redo_name());
  app.document.redo();
}

void toggle_drawer(App& app, const std::string& name) { app.settings.drawer = app.settings.drawer == name ? "" : name; }

void fit_view(App& app, std::string_view side) {
  Camera camera = app.scene().camera.value();
  if (!side.empty()) {
    const Camera turned = camera_from(parse_view(std::string(side)));
    camera = {turned.eye, turned.target, turned.up, camera.fov, camera.height};
  }
  app.post([&app, camera, scene = app.scene()](Renderer& renderer) {
    const auto fit = [&](Pipeline& pipeline, Scene resolved) {
      resolved.lettering.size = lettering_points(resolved);
      return frame_view(resolved, camera, pipeline).camera.value();
    };
    return [&app, fitted = RenderState::of(renderer).run(scene, fit)] { app.scene().camera = fitted; };
  });
}

std::optional<ItemRow> selected_row(App& app) {
  if (!app.has_volume() || app.selected.index < 0) return std::nullopt;
  std::optional<ItemRow> found;
  for (ItemRow& row : selected_panel(app).rows(app)) {
    // Of parts that share a name, the index tells which.
    if (row.item == app.selected && (!found || row.item.index == app.selected.index)) found = std::move(row);
  }
  return found;
}

void hide_or_show_selected(App& app) {
  const ItemRow row = selected_row(app).value();
  selected_panel(app).show(app, {row.item}, !row.visible.value());
}

bool is_alone(App& app, const Item& item) {
  const std::vector<ItemRow> rows = app.panels.find(item.panel)->own->rows(app);
  return rows.size() > 1 &&
         std::ranges::all_of(rows, [&](const ItemRow& row) { return (row.visible == true) == (row.item == item); });
}

void solo(App& app, const Item& item) {
  if (!is_alone(app, item)) app.say("It is shown alone. Solo (Shift+H) once more brings the others back");
  app.panels.find(item.panel)->own->solo(app, item);
}

void solo_selected(App& app) { solo(app, selected_row(app).value().item); }

void delete_selected(App& app) {
  const std::size_t count = selected_panel(app).rows(app).size();
  selected_panel(app).remove(app, selected_row(app).value().item);
  if (selected_panel(app).rows(app).size() < count) app.selected = {};
}

}  // namespace burin::viewer
