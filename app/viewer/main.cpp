#include "app/viewer/actions.h"
#include "app/viewer/layout.h"
#include "app/viewer/widgets.h"
#include "host/output/formats.h"

namespace burin::viewer {
namespace {

void handle_requests(App& app) {
  if (app.dialogs.any_open()) return;
  if (std::exchange(app.window.close_asked, false)) after_saving(app, [&app] { app.quitting = true; });
  if (const std::string path = std::exchange(app.window.dropped, ""); !path.empty()) {
    after_saving(app, [&app, path] { open_input(app, {path}); });
  }
  if (ImGui::GetIO().WantTextInput || ImGui::IsAnyItemActive()) return;
  for (const KeyPress& press : app.window.pressed) {
    const auto action = std::ranges::find(actions(), press, &Action::shortcut);
    if (action != actions().end() && action->enabled(app)) action->run(app);
  }
}

void draw_frame(App& app) {
  app.window.begin_frame();
  handle_requests(app);
  draw_layout(app);
  if (!app.in_gesture()) {
    app.document.commit();
    keep_recovery(app);
  }
  if ((app.in_gesture() && !ImGui::IsAnyItemActive()) || tooltip_pending()) app.window.wake_in(0.27);
  app.window.set_title((app.document.unsaved() ? "*" : "") + app.document.name() + " - Burin");
  app.window.draw_interface();
}

void choose_panel(App& app, const std::string& name) {
  Words names;
  std::deque<std::string> lowered;
  for (const auto& entry : Registry<Panel>::all())
    names.emplace_back(lowered.emplace_back(lower_case(entry.info.name)));
  try {
    app.panels.chosen = choose("panel", lower_case(name), names);
  } catch (const Error& error) {
    throw UsageError(error.what());
  }
}

int run(std::span<char*> words) {
  ViewFlags flags = ViewFlags::unpack(words);
  if (!flags.screenshot.empty() && extension_of(flags.screenshot) != ".png")
    throw UsageError("--screenshot: the name must end in .png");
  if (!flags.screenshot.empty()) Outputs::check(flags.screenshot);
  if (flags.scene.input.empty()) flags.scene.input = "phantom:showpiece";
  App app(flags);
  if (!flags.screenshot.empty()) ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NoMouse;
  choose_panel(app, flags.panel.empty() ? "style" : flags.panel);
  draw_frame(app);  // It measures the canvas, for the framing.
  flags.screenshot.empty() ? start_with(app, flags.scene) : open_input(app, flags.scene);

  for (int complete_frames = 0; !app.quitting;) {
    app.window.wait();
    app.worker.deliver();
    if (app.window.minimised() && !app.window.close_asked) continue;
    draw_frame(app);
    if (!flags.screenshot.empty() && app.frames.complete() && !app.worker.busy()) {
      if (!app.frames.error.empty()) throw Error(app.frames.error);
      app.quitting = ++complete_frames == 3;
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
