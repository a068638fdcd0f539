#include "app/viewer/actions.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include "app/viewer/widgets.h"
#include "host/render/framing.h"
#include "host/render/resolve.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

constexpr int control = GLFW_MOD_CONTROL;
constexpr int shift = GLFW_MOD_SHIFT;

bool always(App& /*app*/) { return true; }

void browse(App& app) {
  Words endings = volume_endings();
  endings.emplace_back(".json");
  const fs::path near =
      !app.document.file.empty() || !app.has_volume() ? app.document.file : app.scene().volumes[0].path;
  app.dialogs.choose_file({"Open a volume or a scene", near, endings, false,
                           [&app](const fs::path& path) { open_input(app, {path}); }, true});
}

void list_shortcuts(App& app) {
  app.dialogs.show("Shortcuts", [] {
    const auto row = [](const std::string& keys, const std::string& what) {
      ImGui::TableNextColumn();
      ImGui::TextDisabled("%s", keys.c_str());
      ImGui::TableNextColumn();
      ImGui::TextUnformatted(what.c_str());
    };
    if (ImGui::BeginTable("shortcuts", 4, ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_PadOuterX)) {
      row("Drag", "Use the tool");
      row("Right or middle drag", "Pan");
      row("Shift+right drag", "Orbit, with any tool");
      row("Wheel", "Zoom toward the cursor");
      row("Double click", "Centre on that point");
      row("Ctrl+click a slider", "Type its value");
      row("Right click a slider", "Back to the style's value");
      for (const Action& action : actions()) {
        if (action.shortcut.key != 0) row(shortcut_text(action.shortcut), action.label);
      }
      ImGui::EndTable();
    }
    return !ImGui::Button("Close", {em(7), 0}) && !enter_pressed() && !escape_pressed();
  });
}

std::vector<Action> make_actions() {
  std::vector<Action> all{
      {"File", "Open…", {GLFW_KEY_O, control}, [](App& app) { after_saving(app, [&app] { browse(app); }); }, always},
      {"File", "Add a volume…", {}, add_volume},
      {"File", "Save scene", {GLFW_KEY_S, control}, [](App& app) { save(app, false); }},
      {"File", "Save scene as…", {GLFW_KEY_S, control | shift}, [](App& app) { save(app, true); }},
      {"File", "Export picture…", {GLFW_KEY_E, control}, export_picture},
      {"File", "Copy render command", {GLFW_KEY_C, control | shift}, copy_command},
      {"File", "Quit", {GLFW_KEY_Q, control}, [](App& app) { app.window.close_asked = true; }, always},
      {"Edit",
       "Undo",
       {GLFW_KEY_Z, control},
       [](App& app) { app.document.undo(); },
       [](App& app) { return app.document.can_undo(); }},
      {"Edit",
       "Redo",
       {GLFW_KEY_Z, control | shift},
       [](App& app) { app.document.redo(); },
       [](App& app) { return app.document.can_redo(); }},
      {"", "Redo", {GLFW_KEY_Y, control}, [](App& app) { app.document.redo(); }},
      {"View", "Fit", {GLFW_KEY_F}, [](App& app) { fit_view(app); }}};
  for (int key = GLFW_KEY_1; const std::string_view side : view_names()) {
    all.push_back({"View", fmt::format("From the {}", side), {key++}, [side](App& app) { fit_view(app, side); }});
  }
  for (std::size_t i = 0; i < Registry<Tool>::all().size(); ++i) {
    const EntryInfo& tool = Registry<Tool>::all()[i].info;
    all.push_back({"Tools", tool.name, {tool.key}, [i](App& app) { app.choose_tool(i); }});
  }
  for (std::size_t i = 0; i < Registry<Panel>::all().size(); ++i) {
    all.push_back({"Panels",
                   fmt::format("{} panel", Registry<Panel>::all()[i].info.name),
                   {i < 11 ? GLFW_KEY_F2 + static_cast<int>(i) : 0},
                   [i](App& app) { app.panels.chosen = i; }});
  }
  all.push_back({"Help", "Shortcuts", {GLFW_KEY_F1}, list_shortcuts, always});
  return all;
}

}  // namespace

const std::vector<Action>& actions() {
  static const std::vector<Action> all = make_actions();
  return all;
}

std::string shortcut_text(const KeyPress& press) {
  if (press.key == 0) return "";
  return fmt::format("{}{}{}", (press.modifiers & control) != 0 ? "Ctrl+" : "",
                     (press.modifiers & shift) != 0 ? "Shift+" : "",
                     press.key >= GLFW_KEY_F1 ? fmt::format("F{}", press.key - GLFW_KEY_F1 + 1)
                                              : std::string(1, static_cast<char>(press.key)));
}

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

}  // namespace burin::viewer
