#include "app/viewer/ui/dialogs.h"

#include <imgui_internal.h>

#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

#if IMGUI_VERSION_NUM >= 18900
constexpr ImGuiKey keypad_enter = ImGuiKey_KeypadEnter;
bool key_pressed(ImGuiKey key) { return ImGui::IsKeyPressed(key, false); }
#else
constexpr ImGuiKey keypad_enter = ImGuiKey_KeyPadEnter;
bool key_pressed(ImGuiKey key) { return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false); }
#endif

int& frame_that_closed_menus() {
  static int frame = -1;
  return frame;
}

}  // namespace

bool enter_pressed() { return key_pressed(ImGuiKey_Enter) || key_pressed(keypad_enter); }

bool escape_pressed() { return key_pressed(ImGuiKey_Escape) && frame_that_closed_menus() != ImGui::GetFrameCount(); }

void close_menus_on_escape() {
  const int open = GImGui->OpenPopupStack.Size;
  if (escape_pressed() && open > 0) ImGui::ClosePopupsExceptModals();
  if (GImGui->OpenPopupStack.Size < open) frame_that_closed_menus() = ImGui::GetFrameCount();
}

void Dialogs::show(std::string title, std::function<bool()> body, float width) {
  stack_.push_back(std::make_shared<Dialog>(Dialog{std::move(title), std::move(body), width}));
}

void Dialogs::ask(std::string title, std::string text, std::vector<Choice> choices) {
  show(std::move(title), [text = std::move(text), choices = std::move(choices)] {
    ImGui::PushTextWrapPos(em(32));
    ImGui::TextUnformatted(text.c_str());
    ImGui::PopTextWrapPos();
    log_control("text: " + text);
    ImGui::Dummy({em(20), em(0.3F)});
    for (const Choice& choice : choices) {
      const bool by_key =
          (&choice == &choices.front() && enter_pressed()) || (&choice == &choices.back() && escape_pressed());
      const float width = std::max(em(7), ImGui::CalcTextSize(choice.label.c_str()).x + em(1.5F));
      if (toggle(choice.label.c_str(), &choice == &choices.front(), "", width) || by_key) {
        choice.run();
        return false;
      }
      ImGui::SameLine();
    }
    return true;
  });
}

void Dialogs::draw() {
  if (stack_.empty()) return;
  const std::shared_ptr<Dialog> dialog = stack_.back();
  const std::string title = dialog->title + "###dialog";
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  if (!ImGui::IsPopupOpen(title.c_str())) ImGui::OpenPopup(title.c_str());
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  const float width = std::min(em(dialog->width), screen.x);
  ImGui::SetNextWindowSizeConstraints({width, 0}, {width > 0 ? width : screen.x, screen.y});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 1);
  const bool shows =
      ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar();
  if (!shows) return;
  GImGui->DimBgRatio = 1;  // A fade would need frames that an idle viewer does not draw.
  log_region("dialog");
  ImGui::PushID(dialog.get());
  if (!dialog->body()) std::erase(stack_, dialog);
  ImGui::PopID();
  if (stack_.empty() || stack_.back() != dialog) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace burin::viewer
