#include "app/viewer/ui/widgets.h"

#include <imgui_internal.h>
#include <imgui_stdlib.h>

#include <cstring>

#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"
#include "cuda/math/vec.h"

namespace burin::viewer {
namespace {

constexpr float tooltip_seconds = 0.5F;

bool& inline_flag() {
  static bool on = false;
  return on;
}

void end_control() {
  if (is_inline()) ImGui::SameLine(0, em(0.7F));
}

/// `shown` has the name too, after ##.
bool lit_button(const std::string& shown, const char* name, bool on, const std::string& help, float width) {
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered})
    ImGui::PushStyleColor(part, ImGui::GetStyleColorVec4(on ? ImGuiCol_ButtonActive : part));
  if (width != 0) ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  const bool pressed = ImGui::Button(shown.c_str(), {width, 0});
  if (width != 0) ImGui::PopStyleVar();
  ImGui::PopStyleColor(2);
  log_control(name, ImGui::CalcTextSize(shown.c_str(), nullptr, true).x);
  tooltip(help);
  return pressed;
}

/// Puts the label before an item, and the tooltip on it.
template <class Item>
bool row(const char* name, const std::string& help, const Item& item) {
  label(name);
  ImGui::PushID(name);
  const bool changed = item("##value");
  ImGui::PopID();
  log_control(name);
  tooltip(help);
  end_control();
  return changed;
}

}  // namespace

bool tooltip_pending() { return GImGui->HoveredId != 0 && GImGui->HoveredIdTimer <= tooltip_seconds; }

void tooltip(const std::string& text) {
  if (text.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive() ||
      tooltip_pending())
    return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(22));
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

Inline::Inline(bool on) : before_(std::exchange(inline_flag(), on)) {}

Inline::~Inline() { inline_flag() = before_; }

bool is_inline() { return inline_flag(); }

void heading(const char* text) {
  ImGui::Spacing();
  ImGui::TextColored(accent_color, "%s", text);
  ImGui::Separator();
}

bool section(const char* name, bool reveal) {
  if (reveal) ImGui::SetNextItemOpen(true);
  ImGui::PushStyleColor(ImGuiCol_Header, ImGui::GetStyleColorVec4(ImGuiCol_PopupBg));
  const bool open = ImGui::TreeNodeEx(name, ImGuiTreeNodeFlags_CollapsingHeader);
  ImGui::PopStyleColor();
  log_control(name);
  if (reveal) ImGui::SetScrollHereY(0);
  return open;
}

void warning_note(const std::string& text) {
  ImGui::PushTextWrapPos();
  ImGui::TextColored(warning_color, "%s", with_icon(Icon::warning, text).c_str());
  ImGui::PopTextWrapPos();
  log_control("warning: " + text);
}

void draw_short_text(const std::string& text, const ImVec2& corner, float width) {
  request_letters(text);
  const char* end = text.c_str() + min(text.find('\n'), text.size());
  const float right = corner.x + max(width, 0.0F);
  ImGui::RenderTextEllipsis(ImGui::GetWindowDrawList(), corner, {right, corner.y + em(1.3F)}, right, right,
                            text.c_str(), end, nullptr);
}

void short_text(const std::string& text, float width) {
  const ImVec2 corner{ImGui::GetCursorScreenPos().x,
                      ImGui::GetCursorScreenPos().y + GImGui->CurrentWindow->DC.CurrLineTextBaseOffset};
  const float whole = ImGui::CalcTextSize(text.c_str()).x;
  draw_short_text(text, corner, width);
  ImGui::Dummy({clamp(whole, 0.0F, max(width, 0.0F)), em(1)});
  if (whole > width) tooltip(text);
}

void centred_text(const ImVec2& at, ImU32 color, const std::string& text, ImFont* font) {
  if (font == nullptr) font = ImGui::GetFont();
  const ImVec2 size = font->CalcTextSizeA(font->FontSize, FLT_MAX, 0, text.c_str());
  ImGui::GetWindowDrawList()->AddText(
      font, font->FontSize, {std::round(at.x - size.x / 2), std::round(at.y - size.y / 2)}, color, text.c_str());
}

void note(const std::string& text) {
  ImGui::PushTextWrapPos();
  ImGui::TextDisabled("%s", text.c_str());
  ImGui::PopTextWrapPos();
}

void label(const char* text) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(text);
  ImGui::SameLine(is_inline() ? 0 : em(7.8F));
  ImGui::SetNextItemWidth(is_inline() ? em(7.5F) : -FLT_MIN);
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
        return ImGui::ColorEdit3(id, shown.data(),
                                 ImGuiColorEditFlags_NoOptions | ImGuiColorEditFlags_NoTooltip |
                                     (is_inline() ? ImGuiColorEditFlags_NoInputs : ImGuiColorEditFlags_DisplayHex));
      }))
    return false;
  for (std::size_t i = 0; i < 3; ++i) value.at(i) = std::round(1000.0 * ImSaturate(shown.at(i))) / 1000;
  return true;
}

bool combo(const char* name, int& index, const Words& choices, const std::string& help) {
  return row(name, help, [&](const char* id) {
    float widest = 0;
    for (std::size_t i = 0; is_inline() && i < choices.size(); ++i)
      widest = max(widest, ImGui::CalcTextSize(std::string(choices[i]).c_str()).x);
    if (is_inline()) ImGui::SetNextItemWidth(widest + em(2.6F));
    const std::string shown(index >= 0 && index < std::ssize(choices) ? choices[index] : "");
    if (!ImGui::BeginCombo(id, shown.c_str(), ImGuiComboFlags_HeightLarge)) return false;
    bool changed = false;
    for (int i = 0; i < std::ssize(choices); ++i) {
      const std::string text(choices[i]);
      ImGui::PushID(i);
      if (ImGui::Selectable(text.c_str(), i == index)) std::tie(index, changed) = std::pair(i, true);
      log_control(text);
      ImGui::PopID();
    }
    ImGui::EndCombo();
    return changed;
  });
}

bool segments(const char* name, int& index, const Words& choices, const std::vector<std::string>& helps) {
  const auto count = static_cast<float>(choices.size());
  float needed = 0;
  for (const std::string_view choice : choices) needed += ImGui::CalcTextSize(std::string(choice).c_str()).x + em(1);
  if (is_inline() && needed > 0.5F * ImGui::GetContentRegionAvail().x)
    return combo(name, index, choices, index < 0 ? "" : helps.at(index));
  const float width = is_inline() ? 0 : std::floor((ImGui::GetContentRegionAvail().x + 1) / count) - 1;
  bool changed = false;
  ImGui::PushID(name);
  for (int i = 0; i < std::ssize(choices); ++i) {
    const std::string text(choices[i]);
    if (i > 0) ImGui::SameLine(0, 1);
    if (lit_button(text, text.c_str(), i == index, helps.at(i), width)) std::tie(index, changed) = std::pair(i, true);
  }
  ImGui::PopID();
  end_control();
  return changed;
}

bool amount(const char* name, std::optional<double>& key, const Scale& scale, const std::string& help) {
  double value = key.value_or(0);
  if (!slider(name, value, scale, help)) return false;
  key = value > 0 ? std::optional(value) : std::nullopt;
  return true;
}

bool vector(const char* name, Vector& value, const char* format, const std::string& help) {
  static constexpr double low = -1e6;
  static constexpr double high = 1e6;
  // Three numbers have no room for their unit.
  const bool is_length = std::string_view(format).ends_with("mm");
  const std::string bare(format, std::strcspn(format, " "));
  return row(name, help + (is_length ? " In millimetres." : ""), [&](const char* id) {
    return ImGui::DragScalarN(id, ImGuiDataType_Double, value.data(), 3, is_length ? 0.25F : 0.01F, &low, &high,
                              bare.c_str(), ImGuiSliderFlags_AlwaysClamp);
  });
}

bool text_field(const char* name, std::string& value, const std::string& help) {
  request_letters(value);
  return row(name, help, [&](const char* id) { return ImGui::InputText(id, &value); });
}

void stroke_style(const char* name, std::optional<Style>& style) {
  NamedValues<std::optional<Style>> choices{{"the scene's", std::nullopt}};
  for (const Style each : enumerators<Style>()) {
    if (has_strokes(each)) choices.emplace_back(name_of(each), each);
  }
  choice(name, style, choices, "A style of its own, in a drawing.");
}

bool button(const char* name, const std::string& help, float width) { return toggle(name, false, help, width); }

bool toggle(const char* name, bool on, const std::string& help, float width) {
  const bool pressed = lit_button(name, name, on, help, width);
  end_control();
  return pressed;
}

bool icon_button(Icon icon, const char* name, const std::string& help, bool titled, bool on, float width) {
  const std::string shown = titled ? with_icon(icon, name) : text_of(icon) + "##" + name;
  const bool pressed = lit_button(shown, name, on, help, titled ? width : em(1.75F));
  end_control();
  return pressed;
}

bool menu_item(const std::string& name, const std::string& shortcut, bool ticked, bool enabled) {
  const bool chosen = ImGui::MenuItem(name.c_str(), shortcut.c_str(), ticked, enabled);
  log_control(name);
  return chosen;
}

float column_width(int columns) {
  const float all = ImGui::GetWindowContentRegionMax().x - ImGui::GetWindowContentRegionMin().x;
  const auto count = static_cast<float>(columns);
  return std::floor((all - (count - 1) * ImGui::GetStyle().ItemSpacing.x) / count);
}

}  // namespace burin::viewer
