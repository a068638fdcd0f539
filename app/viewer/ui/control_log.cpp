#include "app/viewer/ui/control_log.h"

#include <imgui_internal.h>

#include "host/base/files.h"
#include "host/base/json.h"

namespace burin::viewer {
namespace {

struct ControlLog {
  const char* file = secure_getenv("BURIN_CONTROLS");
  std::string region, written;
  Json controls = Json::array();
};

ControlLog& control_log() {
  static ControlLog log;
  return log;
}

void add_control(const std::string& name, const ImRect& box, bool overflows) {
  const ImGuiWindow& window = *GImGui->CurrentWindow;
  ImRect room = window.DC.MenuBarAppending ? window.Rect() : window.InnerRect;
  room.ClipWith({{}, ImGui::GetIO().DisplaySize});
  room.Expand(1);
  const bool is_popup = (window.Flags & ImGuiWindowFlags_Popup) != 0 && (window.Flags & ImGuiWindowFlags_Modal) == 0;
  const bool is_beyond = box.Min.y < room.Min.y || box.Max.y > room.Max.y;
  control_log().controls.push_back({{"name", (is_popup ? "popup" : control_log().region) + "/" + name},
                                    {"box", {box.Min.x, box.Min.y, box.Max.x, box.Max.y}},
                                    {"scrolled_away", is_beyond && window.ScrollbarY},
                                    {"clipped", overflows || box.Min.x < room.Min.x || box.Max.x > room.Max.x ||
                                                    (is_beyond && !window.ScrollbarY)}});
}

}  // namespace

void log_region(const char* name) { control_log().region = name; }

void log_control(const std::string& name, float text_width) {
  if (control_log().file == nullptr) return;
  add_control(name, {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}, text_width > ImGui::GetItemRectSize().x);
}

void log_control(const std::string& name, const ImVec2& low, const ImVec2& high) {
  if (control_log().file != nullptr) add_control(name, {low, high}, false);
}

void write_control_log() {
  ControlLog& log = control_log();
  if (log.file == nullptr) return;
  const std::string text = log.controls.dump(-1, ' ', false, Json::error_handler_t::replace);
  log.controls.clear();
  if (text != log.written) write_file(log.file, log.written = text);
}

}  // namespace burin::viewer
