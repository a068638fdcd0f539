#include "app/viewer/ui/marks.h"

#include <cmath>

#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

constexpr ImU32 mark_shadow = IM_COL32(25, 27, 31, 215);

}  // namespace

void mark_line(const std::vector<ImVec2>& points) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddPolyline(points.data(), static_cast<int>(points.size()), mark_shadow, 0, em(0.26F));
  list.AddPolyline(points.data(), static_cast<int>(points.size()), ImGui::GetColorU32(accent_color), 0, em(0.13F));
}

bool is_at_handle(const ImVec2& at) {
  return std::hypot(at.x - ImGui::GetMousePos().x, at.y - ImGui::GetMousePos().y) < em(0.6F);
}

bool mark_handle(const ImVec2& at, bool chosen, bool live) {
  const bool near = live && is_at_handle(at);
  const float radius = em(near ? 0.42F : (live ? 0.3F : 0.2F));
  ImGui::GetWindowDrawList()->AddCircleFilled(at, radius + em(0.1F), mark_shadow);
  ImGui::GetWindowDrawList()->AddCircleFilled(at, radius, chosen ? ImGui::GetColorU32(accent_color) : IM_COL32_WHITE);
  return near;
}

void mark_circle(const ImVec2& at, float radius) {
  ImGui::GetWindowDrawList()->AddCircle(at, radius, mark_shadow, 64, em(0.2F));
  ImGui::GetWindowDrawList()->AddCircle(at, radius, ImGui::GetColorU32(accent_color), 64, em(0.1F));
}

void mark_text(const ImVec2& corner, const std::string& text) {
  const ImVec2 size = ImGui::CalcTextSize(text.c_str());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({corner.x - em(0.35F), corner.y - em(0.15F)},
                     {corner.x + size.x + em(0.35F), corner.y + size.y + em(0.15F)}, mark_shadow, em(0.25F));
  list.AddText(corner, IM_COL32_WHITE, text.c_str());
}

}  // namespace burin::viewer
