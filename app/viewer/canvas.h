#pragma once

#include "app/viewer/app.h"
#include "host/base/vectors.h"

namespace burin::viewer {

/// The part of the window that shows the picture, and the mouse on it.
class Canvas {
 public:
  /// Fills the current ImGui window, and draws the picture there.
  explicit Canvas(App& app);

  /// The mouse, in the scene's pixels.
  [[nodiscard]] Float2 mouse() const;
  [[nodiscard]] bool hovered() const { return hovered_; }
  /// Whether a panel shows something in place of the picture.
  [[nodiscard]] bool is_replaced() const { return replaced_; }
  [[nodiscard]] bool clicked() const { return hovered_ && ImGui::IsMouseClicked(ImGuiMouseButton_Left); }
  [[nodiscard]] bool holds(ImGuiMouseButton button) const { return active_ && ImGui::IsMouseDown(button); }
  /// How far the mouse moved in this frame with that button held, in the scene's pixels.
  [[nodiscard]] std::optional<Float2> drag(ImGuiMouseButton button) const;

  [[nodiscard]] ImVec2 to_screen(const Float2& pixel) const {
    return {corner_.x + pixel.x * zoom_, corner_.y + pixel.y * zoom_};
  }
  /// None for a point behind the eye.
  [[nodiscard]] std::optional<ImVec2> to_screen(const Vector& world) const;
  /// Those that are in front of the eye.
  [[nodiscard]] std::vector<ImVec2> to_screen(const std::vector<Vector>& points) const;
  /// The size of a pixel at the depth of a point.
  [[nodiscard]] double pixel_mm(const Vector& world) const {
    return camera_.pixel_mm(max(dot(camera_.to_view.z, float3_of(world) - camera_.eye), 1e-6F));
  }
  /// The point under the mouse that is as deep as `world`.
  [[nodiscard]] glm::dvec3 mouse_beside(const glm::dvec3& world) const;
  /// Screen points for each of the scene's pixels.
  [[nodiscard]] float zoom() const { return zoom_; }
  [[nodiscard]] const std::array<int, 2>& shown_pixels() const { return shown_pixels_; }

 private:
  Projection camera_;
  ImVec2 corner_;
  float zoom_ = 1;
  std::array<int, 2> shown_pixels_{};
  bool hovered_ = false, active_ = false, replaced_ = false;
};

/// What the wheel and the other buttons do, whatever the tool.
void navigate(App& app, const Canvas& canvas);
void orbit_by(Scene& scene, const Float2& pixels);
void pan_by(Scene& scene, const Float2& pixels);

/// The orientation marker and the scale bar.
void draw_guides(App& app, const Canvas& canvas);

}  // namespace burin::viewer
