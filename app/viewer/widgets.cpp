#include "app/viewer/widgets.h"

#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include "app/viewer/theme.h"

namespace burin::viewer {
namespace {

constexpr float tooltip_seconds = 0.5F;

/// Puts the label before an item, and the tooltip on it.
template <class Item>
bool row(const char* name, const std::string& help, const Item& item) {
  label(name);
  ImGui::PushID(name);
  const bool changed = item("##value");
  ImGui::PopID();
  tooltip(help);
  return changed;
}

}  // namespace

bool tooltip_pending() { return GImGui->HoveredId != 0 && GImGui->HoveredIdTimer <= tooltip_seconds; }

void tooltip(const std::string& text) {
  if (text.empty() || !ImGui::IsItemHovered() || ImGui::IsAnyItemActive() || tooltip_pending()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(22));
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void heading(const char* text) {
  ImGui::Spacing();
  ImGui::TextColored(accent_color, "%s", text);
  ImGui::Separator();
}

void note(const std::string& text) {
  ImGui::PushTextWrapPos();
  ImGui::TextDisabled("%s", text.c_str());
  ImGui::PopTextWrapPos();
}

void label(const char* text) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(text);
  ImGui::SameLine(em(7.8F));
  ImGui::SetNextItemWidth(-FLT_MIN);
}

void fact(const char* name, const std::string& value) {
  ImGui::TextDisabled("%s", name);
  ImGui::SameLine(em(7.8F));
  ImGui::TextWrapped("%s", value.c_str());
}

bool slider(const char* name, double& value, const Scale& scale, const std::string& help) {
  const int flags = ImGuiSliderFlags_AlwaysClamp | (scale.logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
  return row(name, help, [&](const char* id) {
    return ImGui::SliderScalar(id, ImGuiDataType_Double, &value, &scale.low, &scale.high, scale.format, flags);
  });
}

bool slider(const char* name, int& value, const Scale& scale, const std::string& help) {
  return row(name, help, [&](const char* id) {
    return ImGui::SliderInt(id, &value, static_cast<int>(scale.low), static_cast<int>(scale.high), scale.format,
                            ImGuiSliderFlags_AlwaysClamp);
  });
}

bool checkbox(const char* name, bool& value, const std::string& help) {
  return row(name, help, [&](const char* id) { return ImGui::Checkbox(id, &value); });
}

bool color(const char* name, Color& value, const std::string& help) {
  std::array shown{static_cast<float>(value[0]), static_cast<float>(value[1]), static_cast<float>(value[2])};
  if (!row(name, help, [&](const char* id) {
        return ImGui::ColorEdit3(
            id, shown.data(),
            ImGuiColorEditFlags_NoOptions | ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_DisplayHex);
      }))
    return false;
  for (std::size_t i = 0; i < 3; ++i) value.at(i) = std::round(1000.0 * ImSaturate(shown.at(i))) / 1000;
  return true;
}

bool combo(const char* name, int& index, const Words& choices, const std::string& help) {
  std::string list;
  for (const std::string_view choice : choices) list += std::string(choice) + '\0';
  return row(name, help, [&](const char* id) { return ImGui::Combo(id, &index, list.c_str(), 16); });
}

bool vector(const char* name, Vector& value, const char* format, const std::string& help) {
  static constexpr double low = -1e6;
  static constexpr double high = 1e6;
  const float speed = std::string_view(format).ends_with("mm") ? 0.25F : 0.01F;
  return row(name, help, [&](const char* id) {
    return ImGui::DragScalarN(id, ImGuiDataType_Double, value.data(), 3, speed, &low, &high, format,
                              ImGuiSliderFlags_AlwaysClamp);
  });
}

bool text_field(const char* name, std::string& value, const std::string& help) {
  return row(name, help, [&](const char* id) { return ImGui::InputText(id, &value); });
}

void stroke_style(const char* name, std::optional<Style>& style) {
  NamedValues<std::optional<Style>> choices{{"the scene's", std::nullopt}};
  for (const Style each : enumerators<Style>()) {
    if (has_strokes(each)) choices.emplace_back(name_of(each), each);
  }
  choice(name, style, choices, "A style of its own, in a drawing.");
}

bool button(const char* name, const std::string& help, float width) {
  const bool pressed = ImGui::Button(name, {width, 0});
  tooltip(help);
  return pressed;
}

bool toggle(const char* name, bool on, const std::string& help, float width) {
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered}) {
    ImGui::PushStyleColor(part, ImGui::GetStyleColorVec4(on ? ImGuiCol_ButtonActive : part));
  }
  const bool pressed = button(name, help, width);
  ImGui::PopStyleColor(2);
  return pressed;
}

float column_width(int columns) {
  const float all = ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x;
  const auto count = static_cast<float>(columns);
  return std::floor((all - (count - 1) * ImGui::GetStyle().ItemSpacing.x) / count);
}

}  // namespace burin::viewer
