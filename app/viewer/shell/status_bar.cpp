#include <fmt/format.h>

#include <algorithm>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/shell/layout.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

/// It turns once the worker has been busy for a moment.
void busy_sign(App& app) {
  constexpr double patience = 0.3;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::Dummy({em(1), em(1)});
  ImGui::SameLine();
  const double seconds = app.worker.busy_seconds();
  if (app.worker.busy()) app.window.wake_in(seconds < patience ? patience - seconds + 0.01 : 0.12);
  if (seconds < patience) return;
  log_control("Busy");
  const auto start = static_cast<float>(std::fmod(5 * seconds, 2 * pi));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PathArcTo({corner.x + em(0.5F), corner.y + em(0.5F)}, em(0.42F), start, start + 4.4F, 16);
  list.PathStroke(ImGui::GetColorU32(accent_color), 0, em(0.16F));
}

/// Cancelling takes back the change that started the work, which would otherwise start again.
void show_long_task(App& app, const Worker::LongTask& task) {
  ImGui::ProgressBar(static_cast<float>(task.done), {em(12), em(1)}, "");
  log_control("Progress");
  ImGui::SameLine();
  ImGui::TextUnformatted(("Working on " + task.name + "…").c_str());
  ImGui::SameLine(0, em(1));
  if (button("Cancel (Esc)", "") || escape_pressed()) {
    app.worker.cancel();
    app.document.undo();
    app.say("Cancelled " + task.name);
  }
}

/// All that there is to say about the scene as it is now.
std::vector<std::string> current_notices(App& app) {
  std::vector<std::string> all = app.tool_state.file_notices;
  const auto add = [&](const std::string& line) {
    if (!line.empty() && std::ranges::count(all, line) == 0) all.push_back(line);
  };
  add(app.frames.error.empty() ? "" : in_viewer_words(app.frames.error));
  std::ranges::for_each(app.notices, add);
  std::ranges::for_each(omissions(app.frames.found.troubles), add);
  add(unseen_parts(app.frames.found.troubles));
  return all;
}

void notices_button(App& app) {
  const std::vector<std::string> all = current_notices(app);
  if (all.empty()) return;
  const std::string name = fmt::format("{} notice{}", all.size(), all.size() == 1 ? "" : "s");
  if (icon_button(Icon::warning, name.c_str(), "Shows them all in full", true))
    app.dialogs.ask("Notices", fmt::format("{}", fmt::join(all, "\n\n")));
  ImGui::SameLine();
}

void mending_buttons(App& app) {
  for (int warp = 0; app.has_volume() && warp < std::ssize(app.volume().deform); ++warp) {
    if (!shears(app, warp)) continue;
    mend_shear_button(app, warp);
    ImGui::SameLine();
    return;
  }
}

std::string most_pressing(App& app, double message_age) {
  constexpr double reading_seconds = 6;
  if (!app.frames.error.empty()) return in_viewer_words(app.frames.error);
  if (!app.message.text.empty() && (app.readout.empty() || message_age < reading_seconds || app.worker.busy()))
    return app.message.text;
  if (!app.readout.empty()) return app.readout;
  if (app.worker.busy_seconds() > 1) return "Drawing…";
  const std::vector<std::string> left_out = omissions(app.frames.found.troubles, 2);
  return left_out.empty() ? "" : left_out[0];
}

void status_line(App& app) {
  constexpr double message_seconds = 30;
  busy_sign(app);
  if (const auto& task = app.worker.long_task(); task && !app.worker.cancelling() && !app.dialogs.any_open())
    return show_long_task(app, *task);
  const double age = ImGui::GetTime() - app.message.time;
  if (age >= message_seconds) app.message = {};
  if (!app.message.text.empty()) app.window.wake_in(message_seconds - age + 0.1);

  notices_button(app);
  mending_buttons(app);
  const std::string status = app.frames.status();
  const float status_left = ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(status.c_str()).x;
  const bool has_failed = !app.frames.error.empty();
  const std::string text = most_pressing(app, age);
  app.readout.clear();
  ImGui::PushStyleColor(ImGuiCol_Text, has_failed ? warning_color : ImGui::GetStyleColorVec4(ImGuiCol_Text));
  short_text(text, status_left - ImGui::GetCursorPosX() - em(1.5F));
  ImGui::PopStyleColor();
  log_control("message: " + text);
  ImGui::SameLine(status_left);
  ImGui::TextDisabled("%s", status.c_str());
  log_control("frame: " + status);
  tooltip(app.frames.route());
}

}  // namespace

void draw_status_bar(App& app) {
  // Its buttons are no higher than its text.
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {ImGui::GetStyle().FramePadding.x, 0});
  status_line(app);
  ImGui::PopStyleVar();
}

}  // namespace burin::viewer
