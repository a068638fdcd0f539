#include <fmt/core.h>

#include "app/viewer/shell/layout.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {

void draw_tool_rail(App& app) {
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const ImVec2 cell{max(room.x, 1.0F), max(std::floor(min(em(3.2F), room.y / to_float(app.tools.size()))), 1.0F)};
  const bool is_titled = cell.y >= em(2.55F);
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
  for (const auto& [info, own] : app.tools) {
    if (ImGui::InvisibleButton(info.name, cell)) app.tool = info.name;
    log_control(info.name, small_font()->CalcTextSizeA(small_font()->FontSize, FLT_MAX, 0, info.name).x);
    const ImVec2 low = ImGui::GetItemRectMin();
    if (app.tool == info.name || ImGui::IsItemHovered()) {
      ImGui::GetWindowDrawList()->AddRectFilled(
          low, ImGui::GetItemRectMax(),
          ImGui::GetColorU32(app.tool == info.name ? ImGuiCol_ButtonActive : ImGuiCol_ButtonHovered), em(0.25F));
    }
    const ImVec2 middle{low.x + cell.x / 2, low.y + cell.y / 2};
    const ImU32 ink = ImGui::GetColorU32(ImGuiCol_Text);
    centred_text({middle.x, middle.y - (is_titled ? em(0.45F) : 0)}, ink, text_of(info.icon), large_font());
    if (is_titled) centred_text({middle.x, middle.y + em(0.8F)}, ink, info.name, small_font());
    tooltip(fmt::format("{} ({})\n{}", info.name, info.key, info.hint));
  }
  ImGui::PopStyleVar();
}

void draw_tool_options(App& app) {
  const auto& [info, own] = app.current_tool();
  ImGui::AlignTextToFramePadding();
  ImGui::TextColored(ImGui::GetStyleColorVec4(ImGuiCol_CheckMark), "%s", with_icon(info.icon, info.name).c_str());
  ImGui::SameLine(em(6));
  if (app.has_volume()) {
    const Inline bar;
    own->options(app);
  }
  ImGui::NewLine();
  ImGui::SetCursorPosY(ImGui::GetWindowHeight() - em(1.35F));
  ImGui::TextDisabled("%s", info.hint);
  log_control("Hint");
}

}  // namespace burin::viewer
