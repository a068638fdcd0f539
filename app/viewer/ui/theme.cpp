#include "app/viewer/ui/theme.h"

#include <initializer_list>

#include "app/viewer/ui/fonts.h"

namespace burin::viewer {

void apply_theme(float scale) {
  load_fonts(scale);
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {10, 8};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {6, 6};
  style.WindowBorderSize = 0;
  style.ScrollbarSize = 11;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.ScaleAllSizes(scale);
  style.WindowMinSize = {1, 1};

  const auto paint = [&](std::initializer_list<ImGuiCol> parts, const ImVec4& color) {
    for (const ImGuiCol part : parts) style.Colors[part] = color;
  };
  paint({ImGuiCol_Text}, {0.91F, 0.91F, 0.89F, 1});
  paint({ImGuiCol_TextDisabled}, {0.6F, 0.61F, 0.63F, 1});
  paint({ImGuiCol_WindowBg, ImGuiCol_MenuBarBg, ImGuiCol_ScrollbarBg}, {0.125F, 0.13F, 0.145F, 1});
  paint({ImGuiCol_PopupBg}, {0.15F, 0.16F, 0.175F, 1});
  paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive, ImGuiCol_TableHeaderBg},
        {0.22F, 0.23F, 0.255F, 1});
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered},
        {0.3F, 0.31F, 0.34F, 1});
  paint({ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg},
        {0.56F, 0.36F, 0.18F, 1});
  paint({ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, {0.8F, 0.47F, 0.18F, 0.45F});  // Its number shows through.
  paint({ImGuiCol_CheckMark, ImGuiCol_PlotLines, ImGuiCol_PlotHistogram}, accent_color);
  paint({ImGuiCol_Border, ImGuiCol_Separator}, {0.3F, 0.31F, 0.34F, 1});
  paint({ImGuiCol_ModalWindowDimBg}, {0, 0, 0, 0.3F});
}

}  // namespace burin::viewer
