// The tools for labels and for cutaways. Both are placed by a centre and a direction.
#include "app/viewer/canvas.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/camera.h"
#include "host/scene/keys.h"

namespace burin::viewer {
namespace {

void scale_by(Label& label, double factor) { label.height = clamp(label.height * factor, 0.01, 1000.0); }

void scale_by(Cutaway& window, double factor) {
  for (double* side : {&window.width, &window.height}) *side = clamp(*side * factor, 0.1, 1000.0);
}

template <class Member, std::vector<Member> SceneVolume::* List>
class PlacingTool : public Tool {
  static constexpr bool is_label = std::is_same_v<Member, Label>;
  static constexpr std::string_view panel = is_label ? "Texts" : "Portholes";

  void options(App& app) override {
    if constexpr (is_label) {
      int index = has_leader_ ? 1 : 0;
      segments("Place", index, {"On the surface", "With a leader"},
               {"The next text bends with the surface", "The next text stands beside the figure"});
      has_leader_ = index == 1;
    } else {
      int index = static_cast<int>(shape_);
      segments("Shape", index, {"Rectangle", "Ellipse"}, {"Of the next porthole", "Of the next porthole"});
      shape_ = static_cast<CutawayShape>(index);
    }
    // A label that has its text has had its chance of a second click.
    const std::vector<Member>& members = app.volume().*List;
    if (escape_pressed() || enter_pressed() || members.empty() || app.selected_in(panel) + 1 != std::ssize(members) ||
        members.back() != placed_)
      aiming_ = false;
  }

  void show(App& app, const Canvas& canvas, bool live) override {
    std::vector<Member>& members = app.volume().*List;
    const int near = draw_handles(app, canvas, live);
    if (!canvas.holds() || held_ / 2 >= std::ssize(members)) held_ = -1;
    if (near >= 0 && canvas.grab()) {
      held_ = near;
      aiming_ = false;
      app.select({panel, near / 2});
      if (!ImGui::GetIO().KeyCtrl) return;
      members.erase(members.begin() + std::exchange(held_, -1) / 2);
      app.selected = {};
    }
    if (const std::optional<Snap> snap = canvas.snap(canvas.mouse()); held_ >= 0 && snap && canvas.drag())
      drag(members[held_ / 2], snap->source);
    if (const int chosen = app.selected_in(panel); live && chosen >= 0 && chosen < std::ssize(members)) {
      if (const double factor = canvas.take_scaling(); factor != 1) scale_by(members[chosen], factor);
    }
  }

  void use(App& app, const Canvas& canvas) override {
    canvas.draw_cursor();
    const std::optional<Snap> snap = canvas.tapped() ? canvas.snap(canvas.mouse()) : std::nullopt;
    std::vector<Member>& members = app.volume().*List;
    if (!snap) return;
    if (!aiming_ && !is_label && std::ssize(members) == max_windows)
      return app.say("A volume has no room for more portholes");
    if (aiming_) members.back().toward = snap->source;
    if (!aiming_) members.push_back(new_member(app, snap->source));
    placed_ = members.back();
    aiming_ = !aiming_ && !has_leader_;
    app.select({panel, static_cast<int>(members.size()) - 1});
    if (!is_label) return;
    app.tool_state.wants_text = true;
    app.window.hold_keys();
  }

  /// Its size suits the view.
  Member new_member(App& app, const Vector& at) const {
    const double view_mm = pixel_at_target(app.scene().camera.value(), {1, 1});
    if constexpr (is_label) {
      return {.text = "Text", .at = at, .height = (has_leader_ ? 0.03 : 0.045) * view_mm, .leader = has_leader_};
    } else {
      return {.at = at, .width = 0.2 * view_mm, .height = 0.15 * view_mm, .depth = 0.05 * view_mm, .shape = shape_};
    }
  }

  void drag(Member& item, const Vector& to) const {
    const glm::dvec3 arm = to_glm(item.toward.value_or(item.at)) - to_glm(item.at);
    if (held_ % 2 == 0) {
      item.at = to;
      if (item.toward) item.toward = to_vector(to_glm(to) + arm);
    } else if (to != item.at) {
      if (ImGui::GetIO().KeyShift && length(arm) > 0)
        scale_by(item, length(to_glm(to) - to_glm(item.at)) / length(arm));
      item.toward = to;
    }
  }

  /// Each item has two: its centre, and its direction. Returns the one under the mouse.
  int draw_handles(App& app, const Canvas& canvas, bool live) {
    const std::vector<Member>& items = app.volume().*List;
    if (items.empty()) return -1;
    std::vector<Vector> points;
    for (const Member& item : items) points.insert(points.end(), {item.at, item.toward.value_or(item.at)});
    if (!app.volume().deform.empty()) {
      deformed_.follow(app.worker, app.scene(),
                       [points, scene = app.scene(), index = app.active()](Renderer& renderer) {
                         return deformed_points(renderer, scene, points, index);
                       });
      if (deformed_.value.size() != points.size()) return -1;
      points = deformed_.value;
    }
    int near = -1;
    for (int i = 0; i < std::ssize(points); i += 2) {
      const bool chosen = i / 2 == app.selected_in(panel);
      const std::vector<ImVec2> ends = canvas.to_screen(std::vector{points[i], points[i + 1]});
      if (ends.size() < 2 || !items[i / 2].visible || (!chosen && app.cursor.hides(points[i], items[i / 2].height)))
        continue;
      if (chosen && items[i / 2].toward && mark_handle(ends[1], false, live)) near = i + 1;
      // A handle would cover the letters that are being typed. It can be dragged all the same.
      const bool is_typed = is_label && chosen && ImGui::GetIO().WantTextInput;
      if (is_typed ? live && is_at_handle(ends[0]) : mark_handle(ends[0], chosen, live)) near = i;
      if (chosen && aiming_ && live && canvas.hovered()) mark_line({ends[0], ImGui::GetMousePos()});
    }
    return near;
  }

  Derived<Scene, std::vector<Vector>> deformed_;
  int held_ = -1;
  bool aiming_ = false;  ///< The next click gives the direction.
  Member placed_;
  bool has_leader_ = false;
  CutawayShape shape_ = CutawayShape::ellipse;
};

const Register<Tool, PlacingTool<Cutaway, &SceneVolume::cutaways>> cutaway_tool(
    {20, "Porthole", Icon::cutaway, 'W',
     "Click to open the surface, and again for the direction. Ctrl+wheel sizes the opening.", Orbits::always});
const Register<Tool, PlacingTool<Label, &SceneVolume::labels>> label_tool(
    {80, "Text", Icon::label, 'T',
     "Click the figure, and type. A second click, before you type, gives the text's direction.", Orbits::always});

}  // namespace
}  // namespace burin::viewer
