// The window's regions. Each function draws one, into the current ImGui window.
#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

/// All of them, for one frame.
void draw_layout(App& app);

void draw_menus(App& app);
/// The entries of the menu Add.
void draw_add_menu(App& app);
void draw_tool_rail(App& app);
void draw_tool_options(App& app);
void draw_outliner(App& app);
void draw_properties(App& app);
void draw_status_bar(App& app);
/// In a window of its own, in the middle of a rectangle.
void draw_start_card(App& app, const ImVec2& corner, const ImVec2& size);

/// What --panel takes.
[[nodiscard]] Words panel_names();
void show_panel(App& app, std::size_t name_index);

}  // namespace burin::viewer
