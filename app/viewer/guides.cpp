#include <fmt/core.h>

#include "app/viewer/canvas.h"
#include "app/viewer/shell/actions.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

constexpr ImU32 plate = IM_COL32(30, 32, 36, 200);
constexpr ImU32 lettering = IM_COL32(235, 235, 230, 255);

/// The patient's right, left, anterior, posterior, superior and inferior. A click looks from that side, or from the
/// opposite one if it already does.
void orientation_marker(App& app, const ImVec2& centre) {
  constexpr std::array sides{"right", "left", "front", "back", "top", "bottom"};
  constexpr std::array colors{IM_COL32(235, 110, 100, 255), IM_COL32(130, 200, 110, 255), IM_COL32(110, 165, 245, 255)};
  const auto seen = [axes = view_axes(app.scene().camera.value())](int end) {
    return vec_cast<float>(glm::transpose(axes)[end / 2]) * (end % 2 == 0 ? 1.0F : -1.0F);
  };
  std::array ends{0, 1, 2, 3, 4, 5};
  std::ranges::sort(ends, {}, [&](int end) { return seen(end).z; });
  // Each end steps out from behind the nearer ones, except from behind its own opposite.
  std::array<Float2, 6> tips{};
  for (std::size_t i = 0; i < ends.size(); ++i) {
    Float2& tip = tips.at(ends.at(i)) = Float2{seen(ends.at(i)).x, seen(ends.at(i)).y} * em(1.9F);
    for (std::size_t nearer = 0; nearer < i; ++nearer) {
      const Float2 off = tip - tips.at(ends.at(nearer));
      if (ends.at(nearer) != (ends.at(i) ^ 1) && length(off) > 0 && length(off) < em(1.25F))
        tip = tip + off * (em(1.25F) / length(off) - 1);
    }
  }
  const auto tip_of = [&](int end) { return ImVec2{centre.x + tips.at(end).x, centre.y + tips.at(end).y}; };
  int hovered = -1;
  for (const int end : ends) {
    ImGui::SetCursorScreenPos({tip_of(end).x - em(0.6F), tip_of(end).y - em(0.6F)});
    if (ImGui::InvisibleButton(sides.at(end), {em(1.2F), em(1.2F)}))
      fit_view(app, sides.at(seen(end).z < -0.999F ? end ^ 1 : end));
    log_control(sides.at(end));
    if (hovered >= 0 || !ImGui::IsItemHovered()) continue;
    hovered = end;
    tooltip(fmt::format("Look from the {}", sides.at(end)));
  }

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddCircleFilled(centre, em(2.7F), plate);
  std::ranges::reverse(ends);
  for (const int end : ends) {
    const bool near = seen(end).z <= 0.01F;
    list.AddLine(centre, tip_of(end), colors.at(end / 2), em(0.08F));
    list.AddCircleFilled(tip_of(end), em(0.62F), near ? colors.at(end / 2) : IM_COL32(55, 57, 63, 255));
    if (end == hovered) list.AddCircle(tip_of(end), em(0.66F), IM_COL32_WHITE, 0, em(0.12F));
    centred_text(tip_of(end), near ? IM_COL32_BLACK : colors.at(end / 2),
                 std::string(1, std::string_view("RLAPSI").at(end)));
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
  if (!app.shows_handles || (canvas.is_replaced() && !scene.sheet.views.empty())) return;
  const ImVec2 corner = ImGui::GetWindowPos();
  const ImVec2 size = ImGui::GetWindowSize();
  if (!scene.lettering.scale_bar) {
    scale_bar(pixel_at_target(scene.camera.value(), scene.size) / canvas.zoom(),
              {corner.x + size.x - em(1.2F), corner.y + size.y - em(1.1F)});
  }
  // A window of its own keeps the mouse from the tools.
  ImGui::SetCursorScreenPos({corner.x + em(0.4F), corner.y + size.y - em(6)});
  ImGui::BeginChild("marker", {em(7.6F), em(5.6F)}, false,
                    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  orientation_marker(app, {corner.x + em(3.2F), corner.y + size.y - em(3.2F)});
  ImGui::SetCursorScreenPos({corner.x + em(6.1F), corner.y + size.y - em(2.1F)});
  if (icon_button(Icon::fit, "Fit", "Fill the picture with what is shown (F)")) fit_view(app);
  ImGui::EndChild();
}

}  // namespace burin::viewer
