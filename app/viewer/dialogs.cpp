#include "app/viewer/dialogs.h"

#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

#if IMGUI_VERSION_NUM >= 18900
constexpr ImGuiKey keypad_enter = ImGuiKey_KeypadEnter;
bool key_pressed(ImGuiKey key) { return ImGui::IsKeyPressed(key, false); }
#else
constexpr ImGuiKey keypad_enter = ImGuiKey_KeyPadEnter;
bool key_pressed(ImGuiKey key) { return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false); }
#endif

}  // namespace

bool enter_pressed() { return key_pressed(ImGuiKey_Enter) || key_pressed(keypad_enter); }

bool escape_pressed() { return key_pressed(ImGuiKey_Escape); }

void Dialogs::show(std::string title, std::function<bool()> body) {
  stack_.push_back(std::make_shared<Dialog>(Dialog{std::move(title), std::move(body)}));
}

void Dialogs::ask(std::string title, std::string text, std::vector<Choice> choices) {
  show(std::move(title), [text = std::move(text), choices = std::move(choices)] {
    ImGui::PushTextWrapPos(em(32));
    ImGui::TextUnformatted(text.c_str());
    ImGui::PopTextWrapPos();
    ImGui::Dummy({em(20), em(0.3F)});
    for (const Choice& choice : choices) {
      const bool by_key =
          (&choice == &choices.front() && enter_pressed()) || (&choice == &choices.back() && escape_pressed());
      if (ImGui::Button(choice.label.c_str(), {em(7), 0}) || by_key) {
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
  ImGui::SetNextWindowPos({screen.x / 2, screen.y * 0.45F}, ImGuiCond_Always, {0.5F, 0.5F});
  if (!ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove))
    return;
  ImGui::PushID(dialog.get());
  if (!dialog->body()) std::erase(stack_, dialog);
  ImGui::PopID();
  if (stack_.empty() || stack_.back() != dialog) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

}  // namespace burin::viewer
