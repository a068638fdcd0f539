#include <fmt/core.h>

#include "app/viewer/canvas.h"
#include "app/viewer/marks.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

class MeasureTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    app.cursor.follow(app);
    app.cursor.draw(canvas);
    std::vector<Measure>& measures = app.volume().measures;
    const Corner near = draw(app, canvas);
    if (!canvas.holds(ImGuiMouseButton_Left) || !exists(measures, held_)) held_ = {};
    if (enter_pressed() || escape_pressed() || measures.empty()) open_ = false;
    const std::optional<Snap> snap = app.cursor.at(canvas.mouse());

    if (canvas.clicked() && exists(measures, near)) {
      held_ = near;
      if (!ImGui::GetIO().KeyCtrl) return;
      std::vector<Vector>& points = measures[near.measure].points;
      points.erase(points.begin() + std::exchange(held_, {}).point);
      if (points.empty()) measures.erase(measures.begin() + near.measure);
    } else if (canvas.clicked() && snap) {
      if (!std::exchange(open_, true))
        measures.push_back({fmt::format("Measure {}", measures.size() + 1), {}, app.tool_state.path_kind});
      measures.back().points.push_back(snap->source);
    } else if (held_.measure >= 0 && snap && canvas.drag(ImGuiMouseButton_Left)) {
      measures[held_.measure].points[held_.point] = snap->source;
    }
  }

  struct Corner {
    int measure = -1, point = -1;
  };

  static bool exists(const std::vector<Measure>& measures, const Corner& corner) {
    return corner.measure >= 0 && corner.measure < std::ssize(measures) &&
           corner.point < std::ssize(measures[corner.measure].points);
  }

  /// Returns the corner under the mouse.
  Corner draw(App& app, const Canvas& canvas) const {
    Corner near;
    const auto& all = app.measurements();
    for (int index = 0; index < std::ssize(all); ++index) {
      const Measurement& measured = all[index].measured;
      mark_line(canvas.to_screen(measured.points));
      const std::vector<ImVec2> corners = canvas.to_screen(measured.corners);
      for (int i = 0; i < std::ssize(corners); ++i) {
        if (mark_handle(corners[i], open_ && index + 1 == std::ssize(all))) near = {index, i};
        if (i == 0 || !all[index].problem.empty()) continue;
        mark_text({corners[i].x + em(1), corners[i].y - em(1.4F)},
                  i + 1 == std::ssize(corners) ? fmt::format("{:.2f} mm", measured.length)
                                               : fmt::format("{:.1f}°", measured.angles.at(i - 1)));
      }
    }
    return near;
  }

  Corner held_;
  bool open_ = false;  ///< Clicks go on with the last measure.
};

const Register<Tool, MeasureTool> measure_tool(
    {50, "Ruler", "Click points to measure, and press Enter to end. Drag a point to move it; Ctrl+click removes it",
     'M', "Measure"});

}  // namespace
}  // namespace burin::viewer
