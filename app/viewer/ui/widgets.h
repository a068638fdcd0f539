// Controls with their label on the left, and a tooltip. Each returns whether it changed its value.
#pragma once

#include <burin/scene.h>
#include <imgui.h>

#include "app/viewer/ui/icons.h"
#include "host/scene/names.h"

namespace burin::viewer {

/// A length in font heights, so that it scales with the screen.
inline float em(float count) { return count * ImGui::GetFontSize(); }

/// For the last item, after the mouse has rested on it.
void tooltip(const std::string& text);
/// Whether a tooltip is waiting for the mouse to rest longer.
[[nodiscard]] bool tooltip_pending();

/// While one exists, controls stand side by side, as in a tool bar.
class Inline {
 public:
  explicit Inline(bool on = true);
  Inline(const Inline&) = delete;
  Inline& operator=(const Inline&) = delete;
  ~Inline();

 private:
  bool before_;
};

[[nodiscard]] bool is_inline();

void heading(const char* text);
/// A heading that folds. Returns whether it is open. `reveal` opens it, and scrolls to it.
[[nodiscard]] bool section(const char* name, bool reveal = false);
void note(const std::string& text);
void warning_note(const std::string& text);
/// One line, shortened to a width. The tooltip then has all of it.
void short_text(const std::string& text, float width);
void draw_short_text(const std::string& text, const ImVec2& corner, float width);
void centred_text(const ImVec2& at, ImU32 color, const std::string& text, ImFont* font = nullptr);
/// Starts a row. The next item fills the rest of it.
void label(const char* text);
void fact(const char* name, const std::string& value);

/// A slider's ends, and its format with the unit.
struct Scale {
  double low, high;
  const char* format;
  bool logarithmic = false;
};

bool slider(const char* name, double& value, const Scale& scale, const std::string& help);
bool slider(const char* name, int& value, const Scale& scale, const std::string& help);
bool checkbox(const char* name, bool& value, const std::string& help);
bool color(const char* name, Color& value, const std::string& help);
bool combo(const char* name, int& index, const Words& choices, const std::string& help);
bool vector(const char* name, Vector& value, const char* format, const std::string& help);
bool text_field(const char* name, std::string& value, const std::string& help);
/// A style that has strokes, or none for the scene's.
void stroke_style(const char* name, std::optional<Style>& style);
bool button(const char* name, const std::string& help, float width = 0);
/// It shows its name only if `titled`.
bool icon_button(Icon icon, const char* name, const std::string& help, bool titled = false, bool on = false,
                 float width = 0);
bool menu_item(const std::string& name, const std::string& shortcut = "", bool ticked = false, bool enabled = true);
/// A row of buttons, of which one is lit, or none for a negative index. In a narrow tool bar it is a list.
bool segments(const char* name, int& index, const Words& choices, const std::vector<std::string>& helps);
/// A button that is lit while `on`.
bool toggle(const char* name, bool on, const std::string& help, float width = 0);
/// The width that puts `columns` items side by side in the panel.
[[nodiscard]] float column_width(int columns);

/// At 0 the key is unset.
bool amount(const char* name, std::optional<double>& key, const Scale& scale, const std::string& help);

template <class T>
bool choice(const char* name, T& value, const NamedValues<T>& choices, const std::string& help) {
  Words labels;
  int index = 0;
  for (const auto& [text, own] : choices) {
    if (own == value) index = static_cast<int>(labels.size());
    labels.push_back(text);
  }
  if (!combo(name, index, labels, help)) return false;
  value = choices.at(index).second;
  return true;
}

/// Among all enumerators, by their names in a scene file.
template <class Enum>
bool choice(const char* name, Enum& value, const std::string& help) {
  NamedValues<Enum> choices;
  for (const Enum each : enumerators<Enum>()) choices.emplace_back(name_of(each), each);
  return choice(name, value, choices, help);
}

/// Edits an optional key, which shows as `resolved` until it is set. A right click unsets it.
template <class T, class Edit>
void optional_key(std::optional<T>& key, const std::optional<T>& resolved, const Edit& edit) {
  T value = key ? *key : resolved.value();
  if (edit(value)) key = value;
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) key.reset();
}

template <class T>
void slider(const char* name, std::optional<T>& key, const std::optional<T>& resolved, const Scale& scale,
            const std::string& help) {
  optional_key(key, resolved, [&](T& value) { return slider(name, value, scale, help); });
}

inline void color(const char* name, std::optional<Color>& key, const std::optional<Color>& resolved,
                  const std::string& help) {
  optional_key(key, resolved, [&](Color& value) { return color(name, value, help); });
}

inline void checkbox(const char* name, std::optional<bool>& key, const std::optional<bool>& resolved,
                     const std::string& help) {
  optional_key(key, resolved, [&](bool& value) { return checkbox(name, value, help); });
}

}  // namespace burin::viewer
