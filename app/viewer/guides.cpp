#include <fmt/core.h>

#include "app/viewer/canvas.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

constexpr ImU32 plate = IM_COL32(30, 32, 36, 200);
constexpr ImU32 lettering = IM_COL32(235, 235, 230, 255);

void centred_text(const ImVec2& at, ImU32 color, const std::string& text) {
  const ImVec2 size = ImGui::CalcTextSize(text.c_str());
  ImGui::GetWindowDrawList()->AddText({at.x - size.x / 2, at.y - size.y / 2}, color, text.c_str());
}

/// The patient's right, left, anterior, posterior, superior and inferior.
void orientation_marker(const Camera& camera, const ImVec2& centre) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  constexpr std::array colors{IM_COL32(235, 110, 100, 255), IM_COL32(130, 200, 110, 255), IM_COL32(110, 165, 245, 255)};
  const auto seen = [axes = view_axes(camera)](int end) {
    return vec_cast<float>(glm::transpose(axes)[end / 2]) * (end % 2 == 0 ? 1.0F : -1.0F);
  };
  std::array ends{0, 1, 2, 3, 4, 5};
  std::ranges::sort(ends, std::greater(), [&](int end) { return seen(end).z; });
  list.AddCircleFilled(centre, em(2.7F), plate);
  for (const int end : ends) {
    const ImVec2 tip{centre.x + seen(end).x * em(1.9F), centre.y + seen(end).y * em(1.9F)};
    const bool near = seen(end).z <= 0.01F;
    list.AddLine(centre, tip, colors.at(end / 2), em(0.08F));
    list.AddCircleFilled(tip, em(0.62F), near ? colors.at(end / 2) : IM_COL32(55, 57, 63, 255));
    centred_text(tip, near ? IM_COL32_BLACK : colors.at(end / 2), std::string(1, "RLAPSI"[end]));
  }
}

/// A round length. In perspective it holds at the depth of the camera's target.
void scale_bar(double mm_per_point, const ImVec2& right_end) {
  const double mm = round_step(em(9) * mm_per_point);
  const float left = right_end.x - static_cast<float>(mm / mm_per_point);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({left - em(0.6F), right_end.y - em(1.6F)}, {right_end.x + em(0.6F), right_end.y + em(0.5F)}, plate,
                     em(0.3F));
  list.AddLine({left, right_end.y}, right_end, lettering, em(0.14F));
  centred_text({(left + right_end.x) / 2, right_end.y - em(0.85F)}, lettering, fmt::format("{:g} mm", mm));
}

}  // namespace

void draw_guides(App& app, const Canvas& canvas) {
  const Scene& scene = app.scene();
  if (canvas.is_replaced() && !scene.sheet.views.empty()) return;
  const ImVec2 corner = ImGui::GetWindowPos();
  const ImVec2 size = ImGui::GetWindowSize();
  orientation_marker(scene.camera.value(), {corner.x + em(3.3F), corner.y + size.y - em(3.3F)});
  if (scene.lettering.scale_bar) return;
  scale_bar(pixel_at_target(*scene.camera, scene.size) / canvas.zoom(),
            {corner.x + size.x - em(1.2F), corner.y + size.y - em(1.1F)});
}

}  // namespace burin::viewer
