#include <fmt/core.h>

#include "app/viewer/canvas.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class MeasureTool : public Tool {
  void options(App& app) override {
    if (int index = static_cast<int>(path_);
        segments("Path", index, {"Straight", "Over the surface"}, {"From point to point", "The shortest way"})) {
      path_ = static_cast<PathKind>(index);
      if (is_open(app)) app.volume().measures.back().path = path_;
    }
    bool& drawn = app.scene().lettering.measures;
    if (toggle("In the figure", drawn, "Measures are drawn and exported, with their lengths")) drawn = !drawn;
    if (app.entered() || app.escaped()) open_ = false;
  }

  void show(App& app, const Canvas& canvas, bool live) override {
    std::vector<Measure>& measures = app.volume().measures;
    open_ = open_ && app.tool == "Measure";
    const Corner near = draw(app, canvas, live);
    if (!canvas.holds() || !exists(measures, held_)) held_ = {};
    if (exists(measures, near) && canvas.grab()) {
      held_ = near;
      app.select({"Measures", near.measure});
      if (!ImGui::GetIO().KeyCtrl) return;
      std::vector<Vector>& points = measures[near.measure].points;
      points.erase(points.begin() + std::exchange(held_, {}).point);
      if (points.empty()) measures.erase(measures.begin() + near.measure);
    } else if (const std::optional<Snap> snap = canvas.snap(canvas.mouse());
               held_.measure >= 0 && snap && canvas.drag()) {
      measures[held_.measure].points[held_.point] = snap->source;
    }
  }

  void use(App& app, const Canvas& canvas) override {
    canvas.draw_cursor();
    const std::optional<Snap> snap = canvas.tapped() ? canvas.snap(canvas.mouse()) : std::nullopt;
    if (!snap) return;
    std::vector<Measure>& measures = app.volume().measures;
    if (!is_open(app)) measures.push_back({fmt::format("Measure {}", measures.size() + 1), {}, path_});
    measures.back().points.push_back(snap->source);
    open_ = true;
    app.select({"Measures", static_cast<int>(measures.size()) - 1});
  }

  /// Whether clicks go on with the last measure.
  [[nodiscard]] bool is_open(App& app) const {
    return open_ && !app.volume().measures.empty() &&
           app.selected_in("Measures") + 1 == std::ssize(app.volume().measures);
  }

  struct Corner {
    int measure = -1, point = -1;
  };

  static bool exists(const std::vector<Measure>& measures, const Corner& corner) {
    return corner.measure >= 0 && corner.measure < std::ssize(measures) &&
           corner.point < std::ssize(measures[corner.measure].points);
  }

  /// Returns the corner under the mouse.
  static Corner draw(App& app, const Canvas& canvas, bool live) {
    Corner near;
    const auto& all = app.measurements();
    const bool is_lettered = app.scene().lettering.measures;
    for (int index = 0; index < min(std::ssize(all), std::ssize(app.volume().measures)); ++index) {
      if (!app.volume().measures[index].visible) continue;
      const Measurement& measured = all[index].measured;
      if (!is_lettered) mark_line(canvas.to_screen(measured.points));
      const std::vector<ImVec2> corners = canvas.to_screen(measured.corners);
      for (int i = 0; i < std::ssize(corners); ++i) {
        if (mark_handle(corners[i], app.selected_in("Measures") == index, live)) near = {index, i};
        const bool is_last = i + 1 == std::ssize(corners);
        if (i == 0 || !all[index].problem.empty() || (is_last && is_lettered)) continue;
        mark_text(
            {corners[i].x + em(1), corners[i].y - em(1.4F)},
            is_last ? fmt::format("{:.2f} mm", measured.length) : fmt::format("{:.1f}°", measured.angles.at(i - 1)));
      }
    }
    return near;
  }

  PathKind path_ = PathKind::straight;
  Corner held_;
  bool open_ = false;
};

const Register<Tool, MeasureTool> measure_tool(
    {100, "Measure", Icon::measure, 'M',
     "Click points, and press Enter to end. Drag a point to move it; Ctrl+click deletes it.", Orbits::always});

}  // namespace
}  // namespace burin::viewer
