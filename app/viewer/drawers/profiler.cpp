#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class ProfilerDrawer : public Drawer {
  void draw(App& app) override {
    const std::vector<float> times(app.frames.recent_ms.begin(), app.frames.recent_ms.end());
    if (times.empty()) return;
    ImGui::BeginChild("frames", {0.4F * ImGui::GetContentRegionAvail().x, 0});
    const float top = 1.3F * max(std::ranges::max(times), 33.0F);
    std::vector<float> bars(max<std::size_t>(times.size(), 60) - times.size());
    bars.insert(bars.end(), times.begin(), times.end());
    ImGui::PlotHistogram("##frames", bars.data(), static_cast<int>(bars.size()), 0,
                         fmt::format("last {:.0f} ms, slowest {:.0f}", times.back(), std::ranges::max(times)).c_str(),
                         0, top, {ImGui::GetContentRegionAvail().x, em(6)});
    log_control("Frames");
    note(app.frames.route());
    note(app.frames.kernels.empty()
             ? "Kernels are timed while this page is open. Turn the view to see them."
             : "The kernels are those of the last frame. A stage that a change does not affect is not run again.");
    ImGui::EndChild();
    ImGui::SameLine();

    double all = 0;
    for (const KernelTime& kernel : app.frames.kernels) all += kernel.ms;
    if (!ImGui::BeginTable("kernels", 4,
                           ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingFixedFit | ImGuiTableFlags_ScrollY))
      return;
    ImGui::TableSetupScrollFreeze(0, 1);
    for (const char* column : {"Kernel", "Calls", "ms"}) ImGui::TableSetupColumn(column);
    ImGui::TableSetupColumn("Share", ImGuiTableColumnFlags_WidthStretch);
    ImGui::TableHeadersRow();
    for (const KernelTime& kernel : app.frames.kernels) {
      for (const std::string& cell : {kernel.name, std::to_string(kernel.calls), fmt::format("{:.2f}", kernel.ms)}) {
        ImGui::TableNextColumn();
        ImGui::TextUnformatted(cell.c_str());
      }
      ImGui::TableNextColumn();
      ImGui::ProgressBar(static_cast<float>(kernel.ms / all), {-FLT_MIN, em(1)});
    }
    ImGui::EndTable();
  }
};

const Register<Drawer, ProfilerDrawer> profiler_drawer({40, "Profiler", Icon::profiler,
                                                        "The time of each kernel and each frame"});

}  // namespace
}  // namespace burin::viewer
