#include "app/viewer/ui/histogram.h"

#include <fmt/core.h>

#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {

Histogram::Histogram(const Statistics& statistics, float height) : low_(statistics.low), high_(statistics.high) {
  const ImVec2 outer{max(ImGui::GetContentRegionAvail().x, em(2)), height};
  ImGui::InvisibleButton("histogram", outer, ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight);
  log_control("Histogram");
  const float margin = em(0.45F);
  corner_ = {ImGui::GetItemRectMin().x + margin, ImGui::GetItemRectMin().y + margin};
  size_ = {outer.x - 2 * margin, outer.y - 2 * margin};

  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), IM_COL32(18, 19, 22, 255), em(0.2F));
  const double width = (high_ - low_) / Statistics::bins;
  for (int bin = 0; bin < Statistics::bins; ++bin) {
    // Whole-numbered values leave some bins empty, and air outnumbers all else: so neighbours, and a logarithm.
    const double share = max(statistics.histogram[bin], statistics.histogram[max(bin - 1, 0)]);
    list.AddRectFilled(to_screen(low_ + bin * width, std::log1p(3e4 * share) / std::log(3e4)),
                       to_screen(low_ + (bin + 1) * width, 0), IM_COL32(78, 82, 92, 255));
  }
}

ImVec2 Histogram::to_screen(double value, double share) const {
  return {corner_.x + size_.x * static_cast<float>(saturate((value - low_) / (high_ - low_))),
          corner_.y + size_.y * static_cast<float>(1 - saturate(share))};
}

double Histogram::mouse_value() const {
  const double per_unit = std::pow(10, 2 - std::floor(std::log10(high_ - low_)));
  return std::round(mix(low_, high_, saturate((ImGui::GetMousePos().x - corner_.x) / size_.x)) * per_unit) / per_unit;
}

double Histogram::mouse_share() const { return 1 - saturate((ImGui::GetMousePos().y - corner_.y) / size_.y); }

void Histogram::draw_axis() const {
  const std::string high = fmt::format("{:.5g}", high_);
  ImGui::TextDisabled("%.5g", low_);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(high.c_str()).x);
  ImGui::TextDisabled("%s", high.c_str());
}

}  // namespace burin::viewer
