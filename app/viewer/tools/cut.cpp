#include "app/viewer/canvas.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/camera.h"

namespace burin::viewer {
namespace {

/// The way from a point toward the mouse, on the near side of a ball of that radius.
glm::dvec3 way_to_mouse(App& app, const Canvas& canvas, const glm::dvec3& point, double radius) {
  const glm::dvec3 aside = canvas.mouse_beside(point) - point;
  return normalize(aside -
                   view_axes(app.scene().camera.value())[2] * std::sqrt(max(square(radius) - dot(aside, aside), 0.0)));
}

/// A wedge opens across its axis.
void aim(Cut& cut, const glm::dvec3& way) {
  const glm::dvec3 axis = normalize(to_glm(cut.axis));
  const glm::dvec3 across = way - axis * dot(way, axis);
  if (cut.type == CutType::plane) cut.normal = to_vector(way);
  if (cut.type == CutType::wedge && length(across) > 0.05) cut.direction = to_vector(normalize(across));
}

/// The sector that it takes out, across its axis.
void outline_wedge(const Canvas& canvas, const Cut& cut, double radius) {
  constexpr int steps = 24;
  const glm::dvec3 axis = normalize(to_glm(cut.axis));
  const glm::dvec3 aside = normalize(cross(axis, to_glm(cut.direction.value())));
  std::vector<Vector> rim{cut.point.value()};
  for (int step = 0; step <= steps; ++step) {
    const double turn = glm::radians(cut.angle.value()) * (step - steps / 2.0) / steps;
    rim.push_back(to_vector(to_glm(rim[0]) + (cross(aside, axis) * std::cos(turn) + aside * std::sin(turn)) * radius));
  }
  rim.push_back(cut.point.value());
  mark_line(canvas.to_screen(rim));
}

class CutTool : public Tool {
  void options(App& app) override {
    add_cut_buttons(app);
    choice("Faces", app.scene().section.face, "Ruled, blank, or the scan's values in lines or in dots.");
  }

  void show(App& app, const Canvas& canvas, bool live) override {
    const std::vector<Cut> cuts = resolved_cuts(app);
    if (!canvas.holds() || held_.first >= std::ssize(cuts)) held_.first = -1;
    const double arm = 0.22 * pixel_at_target(app.scene().camera.value(), {1, 1});
    for (int index = 0; index < std::ssize(cuts); ++index) {
      const Cut& cut = cuts[index];
      if (!cut.visible || cut.type == CutType::window) continue;
      const bool is_selected = app.selected_in("Cuts") == index;
      const glm::dvec3 way = to_glm(cut.direction.value_or(cut.normal.value_or(Vector{})));
      const std::vector<ImVec2> ends = canvas.to_screen(
          cut.type == CutType::box ? std::vector{cut.from, cut.to}
                                   : std::vector{*cut.point, to_vector(to_glm(*cut.point) + normalize(way) * arm)});
      if (ends.size() < 2) continue;
      if (is_selected) mark_line(ends);
      if (is_selected && cut.type == CutType::wedge) outline_wedge(canvas, cut, arm);
      for (int end = 0; end < (is_selected ? 2 : 1); ++end) {
        if (!mark_handle(ends[end], is_selected && end == 0, live) || !canvas.grab()) continue;
        held_ = {index, end};
        app.select({"Cuts", index});
        if (!ImGui::GetIO().KeyCtrl) continue;
        app.scene().cuts.erase(app.scene().cuts.begin() + std::exchange(held_.first, -1));
        app.selected = {};
        return;
      }
    }
    if (held_.first >= 0 && canvas.drag()) app.scene().cuts[held_.first] = dragged(app, canvas, cuts[held_.first], arm);
  }

  [[nodiscard]] Cut dragged(App& app, const Canvas& canvas, Cut cut, double arm) const {
    if (cut.type == CutType::box) {
      Vector& corner = held_.second == 0 ? cut.from : cut.to;
      const glm::dvec3 moved = canvas.mouse_beside(to_glm(corner));
      if (all(notEqual(moved, to_glm(held_.second == 0 ? cut.to : cut.from)))) corner = to_vector(moved);
    } else if (held_.second == 0) {
      cut.point = to_vector(canvas.mouse_beside(to_glm(cut.point.value())));
    } else {
      aim(cut, way_to_mouse(app, canvas, to_glm(cut.point.value()), arm));
    }
    return cut;
  }

  /// A click aims the selected wedge, or else adds one.
  void use(App& app, const Canvas& canvas) override {
    const std::optional<Snap> snap = canvas.tapped() ? canvas.snap(canvas.mouse()) : std::nullopt;
    if (!snap) return;
    const auto wedge = [&] {
      return app.selected_in("Cuts") >= 0 && app.scene().cuts.at(app.selected.index).type == CutType::wedge;
    };
    if (!wedge() && can_add_cut(app, CutType::wedge)) add_cut(app, CutType::wedge);
    if (!wedge()) return;
    Cut& cut = app.scene().cuts[app.selected.index] = resolved_cuts(app)[app.selected.index];
    // Along its edge the wedge is the same everywhere, so its handles can lie level with the click.
    const glm::dvec3 axis = normalize(to_glm(cut.axis));
    const glm::dvec3 point = to_glm(cut.point.value());
    cut.point = to_vector(point + axis * dot(to_glm(snap->position) - point, axis));
    aim(cut, normalize_or_zero(to_glm(snap->position) - to_glm(cut.point.value())));
  }

  std::pair<int, int> held_{-1, 0};  ///< A cut, and one of its two handles.
};

const Register<Tool, CutTool> cut_tool(
    {10, "Cut", Icon::cut, 'C',
     "Click the figure to cut a wedge out there, or add a shape. Drag its handles to move and turn it.",
     Orbits::always});

}  // namespace
}  // namespace burin::viewer
