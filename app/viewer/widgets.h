// Controls with their label on the left, and a tooltip. Each returns whether it changed its value.
#pragma once

#include <burin/scene.h>
#include <imgui.h>

#include "host/scene/names.h"

namespace burin::viewer {

/// A length in font heights, so that it scales with the screen.
inline float em(float count) { return count * ImGui::GetFontSize(); }

/// For the last item, after the mouse has rested on it.
void tooltip(const std::string& text);
/// Whether a tooltip is waiting for the mouse to rest longer.
[[nodiscard]] bool tooltip_pending();

void heading(const char* text);
void note(const std::string& text);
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
/// A button that is lit while `on`.
bool toggle(const char* name, bool on, const std::string& help, float width = 0);
/// The width that puts `columns` items side by side in the panel.
[[nodiscard]] float column_width(int columns);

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
