#include <imgui_internal.h>

#include "app/viewer/files/files.h"
#include "app/viewer/shell/actions.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"
#include "host/output/formats.h"
#include "host/scene/timeline.h"

namespace burin::viewer {
namespace {

/// The actions whose shortcuts were pressed. One that interrupts typing ends it, so that the field's text counts.
std::vector<const Action*> pressed_actions(App& app) {
  std::vector<const Action*> pressed;
  const bool typing = ImGui::GetIO().WantTextInput;
  if (app.dialogs.any_open() || (ImGui::IsAnyItemActive() && !typing)) return pressed;
  for (const KeyPress& press : app.window.pressed) {
    const auto action = std::ranges::find(actions(), press, &Action::shortcut);
    if (action == actions().end() || (typing && !interrupts_typing(press))) continue;
    if (typing) ImGui::ClearActiveID();
    pressed.push_back(&*action);
  }
  return pressed;
}

void handle_window_requests(App& app) {
  if (app.dialogs.any_open()) return;
  if (std::exchange(app.window.close_asked, false)) after_saving(app, [&app] { app.quitting = true; });
  if (const std::string path = std::exchange(app.window.dropped, ""); !path.empty()) open_in_place(app, path);
}

void run_time(App& app) {
  const double duration = app.has_volume() ? duration_of(app.scene()) : 0;
  app.tool_state.playing = app.tool_state.playing && duration > 0;
  if (!app.tool_state.playing) return;
  app.scene().time = std::fmod(app.scene().time + min(ImGui::GetIO().DeltaTime, 0.25F), duration);
  app.prolong_gesture();
  app.window.wake_in(1.0 / 30);
}

class Session {
 public:
  Session(App& app, bool remembers) : app_(&app), remembers_(remembers), stored_(app.settings) {}

  void draw_frame() {
    App& app = *app_;
    app.window.begin_frame();
    close_menus_on_escape();
    const std::vector<const Action*> pressed = pressed_actions(app);
    run_time(app);
    draw_layout(app);
    for (const Action* action : pressed) {
      if (action->menu != "File" && app.has_volume()) app.shows_start_card = false;
      if (action->enabled(app)) action->run(app);
    }
    handle_window_requests(app);
    keep_work();
    if (remembers_) keep_settings();
    if ((app.in_gesture() && !ImGui::IsAnyMouseDown()) || tooltip_pending()) app.window.wake_in(0.27);
    app.window.set_title((app.document.unsaved() ? "*" : "") + scan_title(app.document.name()) + " - Burin");
    app.window.draw_interface();
    write_control_log();
  }

 private:
  /// What is typed into one field is one step of the history, but each letter reaches the recovery file.
  void keep_work() {
    App& app = *app_;
    const bool is_changing = app.document.is_changing();
    if (is_changing && !was_changing_ && app.message.time < ImGui::GetTime()) app.forget_messages();
    const bool is_done = !app.in_gesture() && !ImGui::IsAnyItemActive();
    was_changing_ = is_changing && !is_done;
    if (is_done) app.document.commit();
    if (!app.in_gesture()) keep_recovery(app);
  }

  void keep_settings() {
    App& app = *app_;
    app.settings.window = {to_int(ImGui::GetIO().DisplaySize.x), to_int(ImGui::GetIO().DisplaySize.y)};
    if (app.in_gesture() || app.settings == stored_) return;
    stored_ = app.settings;
    try {
      app.settings.save();
    } catch (const Error& error) {
      tell(std::string("the layout is not remembered: ") + error.what());
      remembers_ = false;
    }
  }

  App* app_;
  bool remembers_;
  Settings stored_;
  bool was_changing_ = false;
};

/// Returns the index of the panel's name.
std::optional<std::size_t> check_flags(const ViewFlags& flags) {
  if (!flags.screenshot.empty() && extension_of(flags.screenshot) != ".png")
    throw UsageError("--screenshot: the name must end in .png");
  if (!flags.screenshot.empty()) Outputs::check(flags.screenshot);
  try {
    if (!flags.window.empty()) about("--window", [&] { return parse_size(flags.window); });
    if (flags.panel.empty()) return std::nullopt;
    return choose("panel", lower_case(flags.panel), panel_names());
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

int run(std::span<char*> words) {
  ViewFlags flags = ViewFlags::unpack(words);
  const std::optional<std::size_t> panel = check_flags(flags);
  App app(flags);
  app.shows_start_card = flags.scene.input.empty() && !panel && !flags.scene.style && flags.scene.assignments.empty();
  if (flags.scene.input.empty()) flags.scene.input = built_in_volume;
  if (!flags.screenshot.empty()) ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NoMouse;
  const auto show_asked_panel = [&] {
    if (panel) show_panel(app, *panel);
  };
  show_asked_panel();
  Session session(app, flags.screenshot.empty());
  session.draw_frame();  // It measures the canvas, for the framing.
  flags.screenshot.empty() ? start_with(app, flags.scene, show_asked_panel)
                           : open_input(app, flags.scene, show_asked_panel);

  for (int complete_frames = 0; !app.quitting;) {
    app.window.wait(app.worker.busy());
    app.worker.deliver();
    if (app.window.minimised() && !app.window.close_asked) continue;
    session.draw_frame();
    if (!flags.screenshot.empty() && app.frames.complete() && !app.worker.busy()) {
      if (!app.frames.error.empty()) throw Error(app.frames.error);
      app.quitting = ++complete_frames == 4;
      if (app.quitting) write_file(flags.screenshot, encode_png(app.window.screenshot()));
      Window::wake();
    }
    app.window.swap();
  }
  app.recovery.discard();
  return 0;
}

}  // namespace
}  // namespace burin::viewer

int main(int argc, char** argv) {
  return burin::run_program([&] { return burin::viewer::run({argv + 1, argv + argc}); });
}
