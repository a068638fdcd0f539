#include "app/viewer/canvas.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class ProbeTool : public Tool {
  void options(App& app) override {
    choice("Lands on", app.tool_state.pick_rule,
           {{"what is shown", PickRule::visible},
            {"the first opacity", PickRule::first},
            {"the first strong gradient", PickRule::gradient},
            {"full opacity", PickRule::opacity}},
           "Where along the ray probes and pins land.");
    choice("Particles", app.flow.steering,
           {{"none", std::nullopt},
            {"straight on", Steering::transport},
            {"most curved", Steering::most_curved},
            {"least curved", Steering::least_curved}},
           "They move over the surface, and are no part of the figure.");
  }

  void show(App& app, const Canvas& canvas, bool /*live*/) override {
    if (app.tool != "Probe" && app.settings.drawer != "Probe") return;
    const std::vector<ImVec2> ends = canvas.to_screen(app.tool_state.probe_line);
    mark_line(ends);
    for (const ImVec2& end : ends) mark_handle(end, true, false);
  }

  void use(App& app, const Canvas& canvas) override {
    canvas.draw_cursor();
    if (!canvas.tapped()) return;
    app.pick(canvas.mouse(), app.active(), [&app](const Vector& hit) {
      std::vector<Vector>& line = app.tool_state.probe_line;
      if (line.size() == 2) line.clear();
      line.push_back(hit);
      if (line.size() == 2) app.settings.drawer = "Probe";
    });
  }
};

const Register<Tool, ProbeTool> probe_tool({110, "Probe", Icon::probe, 'P',
                                            "Click two points, to plot the scan's values between them.",
                                            Orbits::always});

}  // namespace
}  // namespace burin::viewer
