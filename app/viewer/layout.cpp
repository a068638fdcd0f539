#include "app/viewer/layout.h"

#include <fmt/core.h>

#include "app/viewer/actions.h"
#include "app/viewer/canvas.h"
#include "app/viewer/theme.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

template <class Contents>
void region(const char* name, const ImVec2& corner, const ImVec2& size, int flags, const Contents& contents) {
  ImGui::SetNextWindowPos(corner);
  ImGui::SetNextWindowSize(size);
  if (ImGui::Begin(name, nullptr,
                   flags | ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                       ImGuiWindowFlags_NoBringToFrontOnFocus | ImGuiWindowFlags_NoScrollWithMouse))
    contents();
  ImGui::End();
}

void menus(App& app) {
  if (!ImGui::BeginMainMenuBar()) return;
  for (const char* menu : {"File", "Edit", "View", "Tools", "Panels", "Help"}) {
    if (!ImGui::BeginMenu(menu)) continue;
    for (const Action& action : actions()) {
      if (action.menu == menu &&
          ImGui::MenuItem(action.label.c_str(), shortcut_text(action.shortcut).c_str(), false, action.enabled(app)))
        action.run(app);
    }
    ImGui::EndMenu();
  }
  ImGui::EndMainMenuBar();
}

void tool_bar(App& app) {
  for (std::size_t i = 0; i < Registry<Tool>::all().size(); ++i) {
    const EntryInfo& tool = Registry<Tool>::all()[i].info;
    if (toggle(tool.name, i == app.tools.chosen, fmt::format("{} ({})", tool.help, tool.key))) app.choose_tool(i);
    ImGui::SameLine();
  }
  ImGui::SameLine(0, em(2));
  if (button("Look from…", "A side of the patient (1 to 6)")) ImGui::OpenPopup("sides");
  if (ImGui::BeginPopup("sides")) {
    for (int key = 1; const std::string_view side : view_names()) {
      if (ImGui::MenuItem(std::string(side).c_str(), std::to_string(key++).c_str())) fit_view(app, side);
    }
    ImGui::EndPopup();
  }
  ImGui::SameLine();
  if (button("Fit", "Fill the picture with what is shown (F)")) fit_view(app);
}

void side_bar(App& app) {
  constexpr int columns = 5;
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  for (std::size_t i = 0; i < Registry<Panel>::all().size(); ++i) {
    const EntryInfo& panel = Registry<Panel>::all()[i].info;
    if (i % columns != 0) ImGui::SameLine();
    if (toggle(panel.name, i == app.panels.chosen, panel.help, column_width(columns))) app.panels.chosen = i;
  }
  ImGui::PopStyleVar();
  ImGui::BeginChild(Registry<Panel>::all()[app.panels.chosen].info.name);
  app.panels.current().draw(app);
  ImGui::EndChild();
}

/// Cancelling takes back the change that started the work, which would otherwise start again.
void show_long_task(App& app, const Worker::LongTask& task) {
  ImGui::ProgressBar(static_cast<float>(task.done), {em(12), em(1)}, "");
  ImGui::SameLine();
  if (ImGui::SmallButton("Cancel (Esc)") || escape_pressed()) {
    app.worker.cancel();
    if (!app.dialogs.any_open()) app.document.undo();
    app.say("Cancelled " + task.name);
  }
  ImGui::SameLine();
  ImGui::TextUnformatted(task.name.c_str());
}

void status_line(App& app) {
  if (const auto& task = app.worker.long_task(); task && !app.worker.cancelling()) return show_long_task(app, *task);
  ImGui::TextDisabled("%s", app.frames.status().c_str());
  ImGui::SameLine(0, em(2));
  if (app.frames.error.empty()) return ImGui::TextUnformatted(app.message.c_str());
  ImGui::TextColored(warning_color, "%s", app.frames.error.c_str());
}

void picture(App& app) {
  const Canvas canvas(app);
  if (!app.has_volume()) return;
  app.flow.draw(app, canvas);
  app.tools.current().use(app, canvas);
  navigate(app, canvas);
  draw_guides(app, canvas);
  app.frames.update(app.scene(), canvas.shown_pixels(), app.in_gesture());
}

}  // namespace

void draw_layout(App& app) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float padding = 2 * ImGui::GetStyle().WindowPadding.y;
  const float menu = ImGui::GetFrameHeight();
  const float top = 2 * menu + padding;
  const float bottom = screen.y - em(1) - padding;
  const float side = std::round(min(em(24), screen.x / 2));
  menus(app);
  region("side", {screen.x - side, menu}, {side, bottom - menu}, 0, [&] {
    if (app.has_volume()) side_bar(app);
  });
  region("tools", {0, menu}, {screen.x - side, top - menu}, 0, [&] {
    if (app.has_volume()) tool_bar(app);
  });
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  region("picture", {0, top}, {screen.x - side, bottom - top}, ImGuiWindowFlags_NoBackground, [&] { picture(app); });
  ImGui::PopStyleVar();
  region("status", {0, bottom}, {screen.x, screen.y - bottom}, 0, [&] { status_line(app); });
  app.dialogs.draw();
}

}  // namespace burin::viewer
