#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class ProbeDrawer : public Drawer {
  void draw(App& app) override {
    const std::vector<Vector>& ends = app.tool_state.probe_line;
    if (ends.size() < 2)
      return note("Click two points with the Probe tool (P), to plot the scan's values between them.");
    values_.follow(app.worker, {app.volume(), app.scene().time, ends},
                   [scene = app.scene(), ends, index = app.active()](Renderer& renderer) {
                     return renderer.probe_line(scene, ends[0], ends[1], 300, index);
                   });
    const std::vector<float>& values = values_.value;
    if (values.empty()) return;
    const auto [low, high] = std::ranges::minmax(values);
    const std::string caption =
        fmt::format("{:.4g} to {:.4g}{}, over {:.1f} mm", low, high, app.statistics().hounsfield ? " HU" : "",
                    length(to_glm(ends[1]) - to_glm(ends[0])));
    ImGui::PlotLines("##values", values.data(), static_cast<int>(values.size()), 0, caption.c_str(), low,
                     high + 0.2F * (high - low), ImGui::GetContentRegionAvail());
    log_control("plot: " + caption);
  }

  Derived<std::tuple<SceneVolume, double, std::vector<Vector>>, std::vector<float>> values_;
};

const Register<Drawer, ProbeDrawer> probe_drawer({25, "Probe", Icon::probe, "The scan's values along a line"});

}  // namespace
}  // namespace burin::viewer
