// What menus, buttons and shortcuts do.
#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

struct Action {
  std::string menu;  ///< Empty for one that has only a shortcut.
  std::string label;
  KeyPress shortcut;
  std::function<void(App&)> run;
  std::function<bool(App&)> enabled = [](App& app) { return app.has_volume(); };
  std::function<bool(App&)> ticked = [](App& /*app*/) { return false; };
};

[[nodiscard]] const std::vector<Action>& actions();
/// Such as "Ctrl+Shift+S".
[[nodiscard]] std::string shortcut_text(const KeyPress& press);
/// Whether a shortcut works while a text field has the keyboard.
[[nodiscard]] bool interrupts_typing(const KeyPress& press);

void undo(App& app);
void redo(App& app);
/// Opens a drawer, or closes it if it is open.
void toggle_drawer(App& app, const std::string& name);
/// Looks from a named side, or with none from the present one, and fits what is shown.
void fit_view(App& app, std::string_view side = {});
void show_help(App& app);

/// None if a whole panel is selected, or an item that is gone.
[[nodiscard]] std::optional<ItemRow> selected_row(App& app);
void hide_or_show_selected(App& app);
/// Whether all the others of its kind are hidden.
[[nodiscard]] bool is_alone(App& app, const Item& item);
void solo(App& app, const Item& item);
void solo_selected(App& app);
void delete_selected(App& app);

}  // namespace burin::viewer
