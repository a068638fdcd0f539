#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "app/viewer/canvas.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/tools/finding.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

struct Stick {
  glm::dvec3 push{};  ///< Right, down and away, each from -1 to 1.
  bool pressed = false;
};

/// The first device that has six axes.
std::optional<Stick> read_stick() {
  for (int id = GLFW_JOYSTICK_1; id <= GLFW_JOYSTICK_LAST; ++id) {
    int count = 0;
    const float* axes = glfwGetJoystickAxes(id, &count);
    if (count < 6 || glfwJoystickIsGamepad(id) != 0) continue;
    const auto axis = [&](int i) { return abs(axes[i]) < 0.05F ? 0.0 : axes[i]; };
    const unsigned char* buttons = glfwGetJoystickButtons(id, &count);
    return Stick{{axis(0), axis(2), -axis(1)}, count > 0 && buttons[0] == GLFW_PRESS};
  }
  return std::nullopt;
}

void outline_selection(const Selection& box, const Canvas& canvas) {
  const auto corner = [&](int i) {
    return Vector{(i % 2 == 0 ? box.from : box.to)[0], (i / 2 % 2 == 0 ? box.from : box.to)[1],
                  (i < 4 ? box.from : box.to)[2]};
  };
  for (int i = 0; i < 24; ++i) {
    if (const int along = 1 << (i / 8); (i & along) == 0)
      mark_line(canvas.to_screen(std::vector{corner(i % 8), corner(i % 8 + along)}));
  }
}

void more_brush_options(App& app) {
  const Inline rows(false);
  Edit& brush = app.tool_state.brush;
  ImGui::Dummy({em(21), 0});
  if (brush.type != EditType::tag) {
    slider("Hardness", brush.hardness, {0, 1, "%.2f"}, "The fraction of the radius that has the full effect.");
    slider("Strength", brush.strength, {0, 1, "%.2f"}, "How much one stroke does.");
  }
  if (brush.type == EditType::paint) choice("Mode", brush.mode, "How it meets the paint that is there.");
  const double range = app.scan().high - app.scan().low;
  if (brush.type == EditType::add || brush.type == EditType::remove)
    slider("Offset", brush.offset, {range / 2}, {0, range, app.value_format()}, "By how much the values change.");
  if (brush.type == EditType::paint || brush.type == EditType::tag) erase_under_paint_controls(app);
}

class BrushTool : public Tool {
  void options(App& app) override {
    constexpr std::array kinds{EditType::paint, EditType::reset,  EditType::erase,  EditType::restore,
                               EditType::add,   EditType::remove, EditType::smooth, EditType::tag};
    Edit& brush = app.tool_state.brush;
    Words words;
    std::vector<std::string> helps;
    for (const EditType kind : kinds) {
      words.emplace_back(term_of(kind).word);
      helps.emplace_back(term_of(kind).help);
    }
    if (int index = static_cast<int>(std::ranges::find(kinds, brush.type) - kinds.begin());
        segments("Kind", index, words, helps))
      brush.type = kinds.at(index);
    const double voxel = app.scan().voxel_mm();
    slider("Radius", brush.radius, {max(0.1 * voxel, 0.01), min(80 * voxel, 1000.0), "%.3g mm", true},
           "Ctrl+wheel over the picture changes it too.");
    if (brush.type == EditType::paint) color("Colour", brush.color, "It tints strokes and washes too.");
    if (brush.type == EditType::tag) slider("Number", brush.tag, {0, max_tags, "%d"}, "Which tag. 0 takes tags off.");
    if (icon_button(Icon::options, "More", "Hardness, strength, and erasing under paint", true))
      ImGui::OpenPopup("more");
    if (!ImGui::BeginPopup("more")) return;
    more_brush_options(app);
    const Inline rows(false);
    checkbox("Free in 3D", is_free_,
             "The brush leaves the surface. The wheel, or a device with six axes, sets its depth.");
    ImGui::EndPopup();
  }

  void show(App& app, const Canvas& canvas, bool /*live*/) override {
    if (const Selection* box = app.detail_box(); box != nullptr && (app.volume().deform.empty() || canvas.is_slice()))
      outline_selection(*box, canvas);
  }

  void use(App& app, const Canvas& canvas) override {
    double& radius = app.tool_state.brush.radius;
    radius = clamp(radius * canvas.take_scaling(), 0.01, 1000.0);
    is_free_ && !canvas.is_slice() ? in_space(app, canvas) : on_surface(app, canvas);
  }

  /// Visits each pixel between the mouse's places, so its speed does not matter.
  void on_surface(App& app, const Canvas& canvas) {
    canvas.draw_cursor(app.tool_state.brush.radius);
    free_.reset();
    if (!canvas.holds()) return lift();
    const Float2 from = mouse_.value_or(canvas.mouse());
    mouse_ = canvas.mouse();
    const int pixels = to_int(clamp(std::ceil(max(abs(mouse_->x - from.x), abs(mouse_->y - from.y))), 1.0F, 1e4F));
    for (int i = 1; i <= pixels; ++i) {
      const std::optional<Snap> snap = canvas.snap(mix(from, *mouse_, to_float(i) / to_float(pixels)));
      // A stroke breaks where the surface does, and does not bridge the gap.
      if (!snap || (last_ && length(to_glm(snap->source) - to_glm(*last_)) >
                                 max(app.tool_state.brush.radius, 8 * canvas.pixel_mm(snap->position))))
        last_.reset();
      if (snap) extend(app, snap->source);
    }
  }

  void in_space(App& app, const Canvas& canvas) {
    const glm::dmat3 axes = view_axes(app.scene().camera.value());
    ImGuiIO& io = ImGui::GetIO();
    const std::optional<Snap> snap = app.cursor.at(canvas.mouse());
    glm::dvec3 at = free_.value_or(to_glm(snap ? snap->position : app.scene().camera.value().target));
    if (canvas.hovered() && (io.MouseDelta.x != 0 || io.MouseDelta.y != 0)) at = canvas.mouse_beside(at);
    if (canvas.hovered() && io.MouseWheel != 0)
      at = canvas.mouse_beside(at + axes[2] * (0.5 * app.tool_state.brush.radius * std::exchange(io.MouseWheel, 0.0F)));
    const std::optional<Stick> stick = read_stick();
    if (stick) {
      at = at + axes * stick->push * (300 * canvas.pixel_mm(to_vector(at)) * min(io.DeltaTime, 0.1F));
      app.window.wake_in(0.02);
      if (stick->pressed) app.prolong_gesture();
    }
    const bool moved = !free_ || length(*free_ - at) > 0;
    free_ = at;

    if (const auto middle = canvas.to_screen(to_vector(at))) {
      const auto radius =
          static_cast<float>(app.tool_state.brush.radius / canvas.pixel_mm(to_vector(at))) * canvas.zoom();
      const bool buried = app.cursor.hides(to_vector(at), 0);
      ImGui::GetWindowDrawList()->AddCircleFilled(*middle, radius, IM_COL32(240, 170, 60, buried ? 40 : 150));
      ImGui::GetWindowDrawList()->AddCircle(*middle, radius, IM_COL32(25, 27, 31, 215), 0, em(0.1F));
      mark_text({middle->x + radius + em(0.7F), middle->y - em(0.5F)}, buried ? "behind the surface" : "in front");
    }
    const bool down = canvas.holds() || (stick && stick->pressed);
    if (down && (moved || !mouse_))
      app.undeform(app.scene(), to_vector(at), [this, &app](const Vector& source) { extend(app, source); });
    mouse_ = down ? std::optional(canvas.mouse()) : std::nullopt;
    if (!down && !app.worker.busy()) lift();
  }

  /// The path's last point follows the brush, until it is far enough from the one before to stay.
  void extend(App& app, const Vector& point) {
    std::vector<Edit>& edits = app.edits();
    if (!last_ || edits.empty() || edits.back().path.empty() || edits.back().path.back() != *last_)
      edits.push_back(app.tool_state.brush);
    if (edits.back().type == EditType::tag) show_tag(app, edits.back().tag);
    std::vector<Vector>& path = edits.back().path;
    if (path.size() > 1 && length(to_glm(path.back()) - to_glm(path.end()[-2])) < 0.25 * app.tool_state.brush.radius)
      path.pop_back();
    if (path.empty() || path.back() != point) path.push_back(point);
    last_ = point;
  }

  void lift() {
    mouse_.reset();
    last_.reset();
  }

  std::optional<Float2> mouse_;  ///< While it is down.
  std::optional<Vector> last_;   ///< Of the stroke under way.
  std::optional<glm::dvec3> free_;
  bool is_free_ = false;
};

const Register<Tool, BrushTool> brush_tool(
    {30, "Brush", Icon::brush, 'B',
     "Drag on the figure or on a slice. Ctrl+wheel sizes the brush. Shift+right drag turns the view.", Orbits::never,
     true});

}  // namespace
}  // namespace burin::viewer
