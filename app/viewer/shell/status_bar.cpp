#include <fmt/format.h>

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
  ImGui::SameLine();
  if (ImGui::SmallButton("Cancel (Esc)") || escape_pressed()) {
    app.worker.cancel();
    app.document.undo();
    app.say("Cancelled " + task.name);
  }
  ImGui::SameLine();
  ImGui::TextUnformatted(task.name.c_str());
}

std::string most_pressing(App& app, double message_age) {
  constexpr double reading_seconds = 6;
  if (!app.frames.error.empty()) return in_viewer_words(app.frames.error);
  if (!app.message.text.empty() && (app.readout.empty() || message_age < reading_seconds)) return app.message.text;
  if (!app.readout.empty()) return app.readout;
  return fmt::format("{}", fmt::join(omissions(app.frames.found.troubles), "  ·  "));
}

}  // namespace

void draw_status_bar(App& app) {
  constexpr double message_seconds = 30;
  busy_sign(app);
  if (const auto& task = app.worker.long_task(); task && !app.worker.cancelling() && !app.dialogs.any_open())
    return show_long_task(app, *task);
  const double age = ImGui::GetTime() - app.message.time;
  if (age >= message_seconds) app.message = {};
  if (!app.message.text.empty()) app.window.wake_in(message_seconds - age + 0.1);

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

}  // namespace burin::viewer
