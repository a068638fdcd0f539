#include "app/viewer/canvas.h"
#include "app/viewer/theme.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

class ProbeTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    if (canvas.clicked()) {
      app.pick(canvas.mouse(), app.active(), [&app](const Vector& hit) {
        if (app.tool_state.probe_line.size() == 2) app.tool_state.probe_line.clear();
        app.tool_state.probe_line.push_back(hit);
        app.panels.choose("Slice");
      });
    }
    ImDrawList& list = *ImGui::GetWindowDrawList();
    std::optional<ImVec2> before;
    for (const Vector& end : app.tool_state.probe_line) {
      const std::optional<ImVec2> at = canvas.to_screen(end);
      if (at) list.AddCircleFilled(*at, em(0.35F), ImGui::GetColorU32(accent_color));
      if (at && before) list.AddLine(*before, *at, ImGui::GetColorU32(accent_color), em(0.14F));
      before = at;
    }
  }
};

const Register<Tool, ProbeTool> probe_tool({30, "Probe", "Click two points, to plot the values between them", 'P'});

}  // namespace
}  // namespace burin::viewer
