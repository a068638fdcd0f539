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
};

[[nodiscard]] const std::vector<Action>& actions();
/// Such as "Ctrl+Shift+S".
[[nodiscard]] std::string shortcut_text(const KeyPress& press);

/// Reads on the worker, with a progress bar. If that fails, the open scene stays; if there is none, the
/// built-in volume opens.
void open_input(App& app, const SceneFlags& flags, const std::function<void()>& then = [] {});
/// Opens the input, or first offers the work of a viewer that ended without saving it.
void start_with(App& app, const SceneFlags& flags);
/// Brings the recovery file up to date. If that fails, it says so and returns false.
bool keep_recovery(App& app);
/// Asks for a file, and adds it to the scene.
void add_volume(App& app);
/// Reads the active volume with other settings.
void read_again(App& app, const Reading& reading);
/// Runs `next` once any unsaved work is saved or given up.
void after_saving(App& app, const std::function<void()>& next);
void save(App& app, bool ask_for_name, const std::function<void()>& next = [] {});
void export_picture(App& app);
void copy_command(App& app);
/// Looks from a named side, or with none from the present one, and fits what is shown.
void fit_view(App& app, std::string_view side = {});

}  // namespace burin::viewer
