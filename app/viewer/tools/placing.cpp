// The tools for labels and for cutaway windows. Both are placed by a centre and a direction.
#include "app/viewer/canvas.h"
#include "app/viewer/marks.h"

namespace burin::viewer {
namespace {

void scale_by(Label& label, double factor) { label.height = clamp(label.height * factor, 0.01, 1000.0); }

void scale_by(Cutaway& window, double factor) {
  for (double* side : {&window.width, &window.height}) *side = clamp(*side * factor, 0.1, 1000.0);
}

template <class Item, std::vector<Item> SceneVolume::* List, int ToolState::* Chosen>
class PlacingTool : public Tool {
  static constexpr bool is_window = std::is_same_v<Item, Cutaway>;

  void use(App& app, const Canvas& canvas) override {
    app.cursor.follow(app, is_window);
    app.cursor.draw(canvas);
    std::vector<Item>& items = app.volume().*List;
    int& chosen = app.tool_state.*Chosen;
    const int near = draw_handles(app, canvas);
    const std::optional<Snap> snap = app.cursor.at(canvas.mouse());
    if (!canvas.holds(ImGuiMouseButton_Left)) held_ = -1;
    if (escape_pressed() || enter_pressed() || chosen + 1 != std::ssize(items)) aiming_ = false;

    if (canvas.clicked() && near >= 0) {
      held_ = near;
      chosen = near / 2;
      aiming_ = false;
      if (ImGui::GetIO().KeyCtrl) items.erase(items.begin() + std::exchange(held_, -1) / 2);
    } else if (canvas.clicked() && snap) {
      if (aiming_) items.back().toward = snap->source;
      if (!aiming_) items.push_back(new_item(app, snap->source));
      chosen = static_cast<int>(items.size()) - 1;
      aiming_ = !aiming_;
    }
    if (chosen >= std::ssize(items)) return;
    if (held_ >= 0 && snap && canvas.drag(ImGuiMouseButton_Left)) drag(items[chosen], snap->source);
    if (ImGuiIO& io = ImGui::GetIO(); canvas.hovered() && io.KeyCtrl && io.MouseWheel != 0) {
      scale_by(items[chosen], std::pow(1.08, std::exchange(io.MouseWheel, 0.0F)));
      app.prolong_gesture();
    }
  }

  /// Its size suits the view.
  static Item new_item(App& app, const Vector& at) {
    const double view_mm = pixel_at_target(app.scene().camera.value(), {1, 1});
    if constexpr (is_window) {
      return {.at = at, .width = 0.2 * view_mm, .height = 0.15 * view_mm, .depth = 0.05 * view_mm};
    } else {
      return {.text = "Label", .at = at, .height = 0.045 * view_mm};
    }
  }

  void drag(Item& item, const Vector& to) const {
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
  int draw_handles(App& app, const Canvas& canvas) {
    const std::vector<Item>& items = app.volume().*List;
    std::vector<Vector> points;
    for (const Item& item : items) points.insert(points.end(), {item.at, item.toward.value_or(item.at)});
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
      const bool chosen = i / 2 == app.tool_state.*Chosen;
      const std::vector<ImVec2> ends = canvas.to_screen(std::vector{points[i], points[i + 1]});
      if (ends.size() < 2 || (!chosen && app.cursor.hides(points[i], items[i / 2].height))) continue;
      if (chosen && items[i / 2].toward && mark_handle(ends[1], false)) near = i + 1;
      if (mark_handle(ends[0], chosen)) near = i;
      if (chosen && aiming_ && canvas.hovered()) mark_line({ends[0], ImGui::GetMousePos()});
    }
    return near;
  }

  Derived<Scene, std::vector<Vector>> deformed_;
  int held_ = -1;
  bool aiming_ = false;  ///< The next click gives the direction.
};

const Register<Tool, PlacingTool<Label, &SceneVolume::labels, &ToolState::chosen_label>> label_tool(
    {60, "Label",
     "Click a label's centre, and then its direction. Drag the handles to move and turn it, and with Shift to scale it",
     'T', "Labels"});
const Register<Tool, PlacingTool<Cutaway, &SceneVolume::cutaways, &ToolState::chosen_window>> window_tool(
    {70, "Cut",
     "Click a window's centre, and then its direction. Drag the handles to move and turn it, and with Shift to scale "
     "it",
     'W', "Labels"});

}  // namespace
}  // namespace burin::viewer
