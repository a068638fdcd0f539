#include "host/scene/transfer.h"

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/histogram.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/transfer_presets.h"

namespace burin::viewer {
namespace {

ImU32 screen_color(const std::array<double, 4>& point) { return pack_color(float3_of({point[1], point[2], point[3]})); }

/// Selects, adds, drags and removes the points of a curve on the last item. `height_of` places a point
/// on the screen.
template <class Point, class Height>
void edit_points(std::vector<Point>& points, int& selected, const Histogram& plot, const Height& height_of) {
  const ImVec2 mouse = ImGui::GetMousePos();
  const auto place = [&](const Point& point) { return ImVec2(plot.to_screen(point[0], 0).x, height_of(point)); };
  const auto distance = [&](const Point& point) {
    return std::hypot(place(point).x - mouse.x, place(point).y - mouse.y);
  };
  auto nearest = std::ranges::min_element(points, {}, distance);
  const bool on_point = distance(*nearest) < em(0.7F);
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right) && on_point && points.size() > 1) points.erase(nearest);
  if (ImGui::IsItemClicked(ImGuiMouseButton_Left)) {
    const Point added = curve_at(points, plot.mouse_value());
    if (!on_point) nearest = points.insert(std::ranges::upper_bound(points, added), added);
    selected = static_cast<int>(nearest - points.begin());
  }
  const int last = static_cast<int>(points.size()) - 1;
  selected = min(selected, last);
  if (ImGui::IsItemActive() && (ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1) ||
                                (ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !on_point))) {
    points[selected][0] = clamp(plot.mouse_value(), selected > 0 ? points[selected - 1][0] : -1e30,
                                selected < last ? points[selected + 1][0] : 1e30);
    if constexpr (std::tuple_size_v<Point> == 2)
      points[selected][1] = std::round(1000 * square(plot.mouse_share())) / 1000;
  }
  for (int i = 0; i <= last; ++i) {
    ImGui::GetWindowDrawList()->AddCircleFilled(place(points[i]), em(i == selected ? 0.42F : 0.32F), IM_COL32_BLACK);
    ImGui::GetWindowDrawList()->AddCircle(place(points[i]), em(i == selected ? 0.36F : 0.26F), IM_COL32_WHITE, 0,
                                          em(0.12F));
  }
}

constexpr int curve_columns = 256;

void draw_curve(const Transfer& transfer, const Histogram& plot, const Statistics& statistics) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  ImVec2 previous;
  for (int i = 0; i <= curve_columns; ++i) {
    const double value = mix(statistics.low, statistics.high, static_cast<double>(i) / curve_columns);
    const ImVec2 top = plot.to_screen(value, sqrt(curve_at(transfer.opacity, value)[1]));
    if (i > 0)
      list.AddRectFilled({previous.x, top.y}, plot.to_screen(value, 0),
                         screen_color(curve_at(transfer.color, value)) & 0x70FFFFFFU);
    list.PathLineTo(previous = top);
  }
  list.PathStroke(IM_COL32_WHITE, 0, em(0.1F));
}

void color_bar(Transfer& transfer, int& chosen, const Histogram& plot, const Statistics& statistics) {
  ImGui::InvisibleButton("colours", {ImGui::GetItemRectSize().x, em(1.4F)},
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight);
  const float top = ImGui::GetItemRectMin().y;
  const double width = (statistics.high - statistics.low) / curve_columns;
  for (int i = 0; i < curve_columns; ++i) {
    const double value = statistics.low + i * width;
    ImGui::GetWindowDrawList()->AddRectFilled({plot.to_screen(value, 0).x, top},
                                              {plot.to_screen(value + width, 0).x, top + em(1.4F)},
                                              screen_color(curve_at(transfer.color, value)));
  }
  edit_points(transfer.color, chosen, plot, [&](const auto& /*point*/) { return top + em(0.7F); });
}

}  // namespace

void TransferEditor::draw(App& app, Transfer& target) {
  Transfer before = app.resolved().volumes[app.active()].transfer;
  if (!target.opacity.empty()) before.opacity = target.opacity;
  if (!target.color.empty()) before.color = target.color;
  Transfer transfer = before;
  for (const TransferPreset& preset : transfer_presets(app.statistics())) {
    if (ImGui::GetContentRegionAvail().x < ImGui::CalcTextSize(preset.name).x + em(1)) ImGui::NewLine();
    if (button(preset.name, preset.help)) {
      transfer = preset.transfer;
      app.scene().style = Style::volume;
    }
    ImGui::SameLine();
  }
  ImGui::NewLine();
  const Histogram plot(app.statistics(), em(9));
  draw_curve(transfer, plot, app.statistics());
  edit_points(transfer.opacity, opacity_point_, plot,
              [&](const auto& point) { return plot.to_screen(0, sqrt(point[1])).y; });
  color_bar(transfer, color_point_, plot, app.statistics());
  plot.draw_axis();

  slider("Opacity", transfer.opacity[opacity_point_][1], {0, 1, "%.3f a voxel", true},
         "Of the chosen point, for one voxel of path.");
  auto& stop = transfer.color[color_point_];
  if (Color rgb{stop[1], stop[2], stop[3]}; color("Colour", rgb, "Of the chosen stop."))
    stop = {stop[0], rgb[0], rgb[1], rgb[2]};
  note("Click to add a point, drag to move it, and right-click to delete it. Height is the root of the opacity.");
  if (app.scene().style != Style::volume &&
      button("Show it in the volume style", "Only that style blends the transfer function.", -FLT_MIN)) {
    app.scene().style = Style::volume;
  }
  if (transfer != before) target = transfer;
}

}  // namespace burin::viewer
