#include "app/viewer/theme.h"

#include <array>
#include <cmath>
#include <filesystem>

namespace burin::viewer {
namespace {

void load_font(float pixels) {
  // Latin, Greek, Cyrillic, punctuation, and arrows and mathematics.
  static constexpr std::array<ImWchar, 9> letters{0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2030, 0x2190, 0x22FF, 0};
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  fonts.Clear();
  for (const char* folder : {"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF"}) {
    const auto path = std::filesystem::path("/usr/share/fonts") / folder / "DejaVuSans.ttf";
    if (exists(path) && fonts.AddFontFromFileTTF(path.c_str(), pixels, nullptr, letters.data()) != nullptr) return;
  }
  ImFontConfig built_in;
  built_in.SizePixels = pixels;
  fonts.AddFontDefault(&built_in);
}

}  // namespace

void apply_theme(float scale) {
  load_font(std::round(15 * scale));
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {10, 8};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {6, 6};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.ScaleAllSizes(scale);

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
  paint({ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg, ImGuiCol_SliderGrab},
        {0.56F, 0.36F, 0.18F, 1});
  paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotLines, ImGuiCol_PlotHistogram}, accent_color);
  paint({ImGuiCol_ModalWindowDimBg}, {0, 0, 0, 0});  // Its fade would need frames that an idle viewer does not draw.
}

}  // namespace burin::viewer
