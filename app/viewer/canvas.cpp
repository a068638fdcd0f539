#include "app/viewer/canvas.h"

#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {

ImVec2 Canvas::take_mouse() {
  corner_ = ImGui::GetCursorScreenPos();
  const ImVec2 room{max(ImGui::GetContentRegionAvail().x, 1.0F), max(ImGui::GetContentRegionAvail().y, 1.0F)};
  ImGui::InvisibleButton(
      "picture", room,
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  hovered_ = ImGui::IsItemHovered();
  active_ = ImGui::IsItemActive();
  released_ = ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(ImGuiMouseButton_Left);
  ToolState& state = app_->tool_state;
  if (hovered_ || active_) state.focused_canvas = id_;
  if (hovered_ && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) state.grabbed = state.orbiting = false;
  return room;
}

Canvas::Canvas(App& app, int id, const Camera& camera) : app_(&app), id_(id) {
  const ImVec2 room = take_mouse();
  shown_pixels_ = {to_int(room.x), to_int(room.y)};
  camera_ = project(camera, shown_pixels_);
  slice_depth_ = depth_of(camera.target);
}

Canvas::Canvas(App& app, float covered) : app_(&app) {
  const ImVec2 room = take_mouse();
  log_control("Canvas");
  const float density = ImGui::GetIO().DisplayFramebufferScale.x;
  const std::array pixels{clamp(to_int(room.x * density), 1, 8192), clamp(to_int(room.y * density), 1, 8192)};
  const std::array whole{pixels[0], clamp(to_int((room.y + covered) * density), 1, 8192)};
  if (std::exchange(app.canvas_pixels, whole) != whole && app.has_volume()) app.prolong_gesture();
  if (!app.has_volume()) return;
  const Scene& scene = app.scene();
  if (app.document.follows_window) app.document.resize(whole);

  // A picture is never enlarged, so one that fits is shown pixel for pixel.
  const float fit =
      min(min(to_float(pixels[0]) / to_float(scene.size[0]), to_float(pixels[1]) / to_float(scene.size[1])), 1.0F);
  for (std::size_t i = 0; i < 2; ++i)
    shown_pixels_.at(i) = max(to_int(std::round(to_float(scene.size.at(i)) * fit)), 1);
  zoom_ = fit / density;
  const ImVec2 size{to_float(shown_pixels_[0]) / density, to_float(shown_pixels_[1]) / density};
  corner_ = {corner_.x + std::floor((room.x - size.x) / 2), corner_.y + std::floor((room.y - size.y) / 2)};
  camera_ = project(scene.camera.value(), scene.size);
  replaced_ = app.shown_instead != nullptr;
  app.presenter.draw(corner_, size, std::exchange(app.shown_instead, nullptr));
}

Float2 Canvas::mouse() const {
  const ImVec2 mouse = ImGui::GetMousePos();
  return Float2{mouse.x + 0.5F - corner_.x, mouse.y + 0.5F - corner_.y} * (1 / zoom_);
}

bool Canvas::clicked() const {
  return hovered_ && ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !app_->tool_state.grabbed;
}

bool Canvas::tapped() const {
  return released_ && !app_->tool_state.grabbed && ImGui::GetIO().MouseDragMaxDistanceSqr[0] < square(em(0.3F));
}

double Canvas::take_scaling() const {
  ImGuiIO& io = ImGui::GetIO();
  if (!hovered_ || !io.KeyCtrl || io.MouseWheel == 0) return 1;
  app_->prolong_gesture();
  return std::pow(1.1, std::exchange(io.MouseWheel, 0.0F));
}

std::optional<Float2> Canvas::drag(ImGuiMouseButton button) const {
  const ImVec2 moved = ImGui::GetIO().MouseDelta;
  if (!holds(button) || (moved.x == 0 && moved.y == 0)) return std::nullopt;
  return Float2{moved.x, moved.y} * (1 / zoom_);
}

std::optional<ImVec2> Canvas::to_screen(const Vector& world) const {
  const Float3 seen = camera_.to_view * (float3_of(world) - camera_.eye);
  if (seen.z <= 0) return std::nullopt;
  return to_screen(camera_.pixel_of(seen));
}

std::vector<ImVec2> Canvas::to_screen(const std::vector<Vector>& points) const {
  std::vector<ImVec2> seen;
  for (const Vector& point : points) {
    if (const std::optional<ImVec2> at = to_screen(point)) seen.push_back(*at);
  }
  return seen;
}

glm::dvec3 Canvas::mouse_beside(const glm::dvec3& world) const {
  return to_glm(camera_.world_point(mouse(), dot(camera_.to_view.z, vec_cast<float>(world) - camera_.eye)));
}

void run_tools(App& app, const Canvas& canvas) {
  const auto& current = app.current_tool();
  const bool acts = canvas.is_focused() && (!canvas.is_slice() || current.info.works_on_slices);
  for (const auto& tool : app.tools) {
    const bool is_current = &tool == &current;
    if ((is_current || app.shows_handles) && !canvas.is_replaced() && (!canvas.is_slice() || tool.info.works_on_slices))
      tool.own->show(app, canvas, acts && (is_current || app.tool == "Select"));
  }
  if (acts) current.own->use(app, canvas);
}

}  // namespace burin::viewer
