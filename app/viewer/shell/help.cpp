#include <fmt/core.h>

#include "app/viewer/shell/actions.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

using HelpRows = std::vector<std::pair<std::string, std::string>>;

HelpRows mouse_and_keys() {
  return {{"Click", "Select, or use the tool"},
          {"Drag", "Turn the view, unless the tool draws or drags"},
          {"Shift+right drag", "Turn the view, with any tool"},
          {"Right or middle drag", "Pan"},
          {"Wheel", "Zoom toward the cursor; on a slice, the next slice"},
          {"Double click", "Centre on that point; in the outliner, rename"},
          {"Ctrl+click", "Delete a pin, a point or a handle's item; put a name back"},
          {"Ctrl+wheel", "Size the brush, seed, pin, text or porthole"},
          {"Enter", "End a measure; start the next part"},
          {"Esc", "Close a menu; cancel; select nothing"},
          {"Ctrl+click a slider", "Type its value"},
          {"Right click a slider", "Go back to its default"}};
}

HelpRows shortcuts() {
  HelpRows rows;
  for (const Action& action : actions()) {
    if (action.shortcut.key != 0) rows.emplace_back(shortcut_text(action.shortcut), action.label);
  }
  return rows;
}

void help_table(const char* name, const HelpRows& rows, int columns) {
  heading(name);
  if (!ImGui::BeginTable(name, 2 * columns, ImGuiTableFlags_SizingFixedFit)) return;
  const int height = divide_up(static_cast<int>(rows.size()), columns);
  for (int cell = 0; cell < height * columns; ++cell) {
    const std::size_t index = cell % columns * height + cell / columns;
    const auto [keys, what] = index < rows.size() ? rows[index] : HelpRows::value_type{};
    ImGui::TableNextColumn();
    ImGui::TextDisabled("%s", keys.c_str());
    ImGui::TableNextColumn();
    ImGui::Text("%s   ", what.c_str());
    log_control(fmt::format("{}: {}", keys, what));
  }
  ImGui::EndTable();
}

}  // namespace

void show_help(App& app) {
  app.dialogs.show(
      "Mouse and keys",
      [] {
        ImGui::BeginChild("rows", {0, min(em(41), ImGui::GetIO().DisplaySize.y - em(6))});
        help_table("Mouse", mouse_and_keys(), 1);
        help_table("Shortcuts", shortcuts(), 3);
        ImGui::EndChild();
        return !button("Close", "", em(7)) && !enter_pressed() && !escape_pressed();
      },
      46);
}

}  // namespace burin::viewer
