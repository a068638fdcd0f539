#pragma once

#include "app/viewer/app.h"
#include "host/base/vectors.h"

namespace burin::viewer {

/// A point of the scan under the mouse.
struct Spot {
  Snap snap;
  bool on_slice = false;  ///< There the value may be any, and otherwise it is that of a surface.
};

/// A part of the window that shows the picture or a slice, and the mouse on it.
class Canvas {
 public:
  /// Fills the current ImGui window, and draws the picture there. The drawer covers so much of the picture's room,
  /// which changes only how large it is shown.
  Canvas(App& app, float covered);
  /// Fills it too, for a slice of the undeformed volume through an orthographic camera's target. `id` is above 0.
  Canvas(App& app, int id, const Camera& camera);

  [[nodiscard]] bool is_slice() const { return id_ > 0; }
  /// Whether it had the mouse last.
  [[nodiscard]] bool is_focused() const { return app_->tool_state.focused_canvas == id_; }
  /// Whether a panel shows something in place of the picture.
  [[nodiscard]] bool is_replaced() const { return replaced_; }

  /// The mouse, in the scene's pixels.
  [[nodiscard]] Float2 mouse() const;
  [[nodiscard]] App& app() const { return *app_; }
  [[nodiscard]] bool hovered() const { return hovered_; }
  /// The left button goes down, and no handle has taken that.
  [[nodiscard]] bool clicked() const;
  /// The same, and it takes the press.
  [[nodiscard]] bool grab() const { return clicked() && (app_->tool_state.grabbed = true); }
  /// It comes up again, with no drag in between.
  [[nodiscard]] bool tapped() const;
  [[nodiscard]] bool holds(ImGuiMouseButton button = ImGuiMouseButton_Left) const {
    return active_ && ImGui::IsMouseDown(button);
  }
  /// How far the mouse moved in this frame with that button held, in the scene's pixels.
  [[nodiscard]] std::optional<Float2> drag(ImGuiMouseButton button = ImGuiMouseButton_Left) const;
  /// The factor by which Ctrl and the wheel scale something in this frame. The view then does not zoom.
  [[nodiscard]] double take_scaling() const;

  /// On the surface, or on the slice.
  [[nodiscard]] std::optional<Snap> snap(const Float2& pixel) const;
  /// The same, and also on the scene's slice where that faces the eye, even in a hollow.
  [[nodiscard]] std::optional<Spot> spot(const Float2& pixel) const;
  /// Whether a point lies more than `slack` millimetres behind the surface, or off the slice.
  [[nodiscard]] bool hides(const Vector& world, double slack) const;
  /// Shows how far a ball about the mouse reaches. A radius of 0 gives a small ring.
  void draw_cursor(double radius = 0) const;

  [[nodiscard]] ImVec2 to_screen(const Float2& pixel) const {
    return {corner_.x + pixel.x * zoom_, corner_.y + pixel.y * zoom_};
  }
  /// None for a point behind the eye.
  [[nodiscard]] std::optional<ImVec2> to_screen(const Vector& world) const;
  /// Those that are in front of the eye.
  [[nodiscard]] std::vector<ImVec2> to_screen(const std::vector<Vector>& points) const;
  /// The size of a pixel at the depth of a point.
  [[nodiscard]] double pixel_mm(const Vector& world) const { return camera_.pixel_mm(max(depth_of(world), 1e-6F)); }
  /// How long some millimetres at a point are on the screen.
  [[nodiscard]] float on_screen(double mm, const Vector& world) const {
    return static_cast<float>(mm / pixel_mm(world)) * zoom_;
  }
  /// The point under the mouse that is as deep as `world`.
  [[nodiscard]] glm::dvec3 mouse_beside(const glm::dvec3& world) const;
  /// Screen points for each of the scene's pixels.
  [[nodiscard]] float zoom() const { return zoom_; }
  [[nodiscard]] const std::array<int, 2>& shown_pixels() const { return shown_pixels_; }

  std::string part_on_slice;  ///< Under the mouse. Whoever draws a slice sets it.

 private:
  /// Returns the size of the window's free room, which it takes.
  ImVec2 take_mouse();
  [[nodiscard]] float depth_of(const Vector& world) const {
    return dot(camera_.to_view.z, float3_of(world) - camera_.eye);
  }

  App* app_;
  int id_ = 0;
  Projection camera_;
  float slice_depth_ = 0;
  ImVec2 corner_;
  float zoom_ = 1;
  std::array<int, 2> shown_pixels_{};
  bool hovered_ = false, active_ = false, released_ = false, replaced_ = false;
};

/// Draws all tools' handles, and lets the chosen tool act.
void run_tools(App& app, const Canvas& canvas);

/// What the wheel and the drags do that no tool takes.
void navigate(App& app, const Canvas& canvas);

/// The orientation marker and the scale bar.
void draw_guides(App& app, const Canvas& canvas);

}  // namespace burin::viewer
