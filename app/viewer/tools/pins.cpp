#include "app/viewer/canvas.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/keys.h"

namespace burin::viewer {
namespace {

/// New pins go into the active volume's last warp, so their targets lie where the picture has them.
Warp* landmark_warp(App& app) {
  std::vector<Warp>& warps = app.volume().deform;
  return warps.empty() || !has_landmarks(warps.back().type) || !warps.back().visible ? nullptr : &warps.back();
}

class PinTool : public Tool {
  void options(App& app) override {
    Warp* warp = landmark_warp(app);
    label("A pin moves");
    if (int index = is_local(app) ? 0 : 1;
        segments("Reach", index, {"What is near", "Everything"},
                 {"Within its radius", "As a thin-plate spline does, for registration"})) {
      local_ = index == 0;
      if (warp != nullptr && warp->pairs.size() <= max_pins) set_pins_local(app, *warp, *local_);
    }
    const double diagonal = length(app.extent().sides());
    if (is_local(app))
      slider("Radius", radius(app), {0.02 * diagonal, diagonal, "%.3g mm", true},
             "Of all these pins. Ctrl+wheel over the picture changes it too.");
  }

  /// Several volumes are mostly there to be registered.
  [[nodiscard]] bool is_local(App& app) const {
    const Warp* warp = landmark_warp(app);
    return warp != nullptr ? warp->type == WarpType::pins : local_.value_or(app.scene().volumes.size() == 1);
  }

  static double& radius(App& app) {
    Warp* warp = landmark_warp(app);
    return warp != nullptr ? warp->radius : app.tool_state.pin_radius;
  }

  void show(App& app, const Canvas& canvas, bool live) override {
    Warp* warp = landmark_warp(app);
    if (!canvas.holds() || warp == nullptr || held_ >= std::ssize(warp->pairs)) held_ = -1;
    if (warp == nullptr) return;
    near_ = draw(*warp, canvas, live);
    if (near_ >= 0 && canvas.grab()) {
      held_ = near_;
      app.select({"Warps", static_cast<int>(app.volume().deform.size()) - 1});
      if (ImGui::GetIO().KeyCtrl) warp->pairs.erase(warp->pairs.begin() + std::exchange(held_, -1));
    }
    if (held_ >= 0 && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 2)) {
      Vector& target = warp->pairs[held_].target;
      if (ImGui::GetIO().KeyShift && canvas.drag()) slide_due_ = {canvas.mouse(), held_};
      if (!ImGui::GetIO().KeyShift && canvas.drag()) target = to_vector(canvas.mouse_beside(to_glm(target)));
    }
    if (slide_due_ && !app.worker.busy()) {
      slide(app, slide_due_->first, slide_due_->second);
      slide_due_.reset();
    }
  }

  void use(App& app, const Canvas& canvas) override {
    if (is_local(app)) radius(app) = clamp(radius(app) * canvas.take_scaling(), 0.01, 1e4);
    const std::optional<Snap> snap = canvas.hovered() ? canvas.snap(canvas.mouse()) : std::nullopt;
    if (snap && is_local(app) && !canvas.holds() && (near_ < 0 || landmark_warp(app) == nullptr))
      mark_circle(ImGui::GetMousePos(), canvas.on_screen(radius(app), snap->position));
    if (!canvas.clicked() || (!snap && app.cursor.fits())) return;
    app.tool_state.grabbed = true;
    app.pick(canvas.mouse(), app.active(), [this, &app](const Vector& hit) { pin(app, hit); });
  }

  /// Adds a pair that holds the material at a point where it is now. If the button is still down, it drags that.
  void pin(App& app, const Vector& at) {
    std::vector<Warp>& warps = app.volume().deform;
    const Warp* last = landmark_warp(app);
    const bool is_full = last != nullptr && last->type == WarpType::pins && last->pairs.size() == max_pins;
    if ((last == nullptr || is_full) && warps.size() == max_warps)
      return app.say("A volume has no room for more warps");
    if (last == nullptr || is_full)
      warps.push_back(is_local(app) ? Warp{.type = WarpType::pins, .radius = radius(app)}
                                    : Warp{.type = WarpType::tps});
    Scene alone = app.scene();
    alone.volumes[app.active()].deform.clear();
    if (!warps.back().pairs.empty()) alone.volumes[app.active()].deform = {warps.back()};
    app.select({"Warps", static_cast<int>(warps.size()) - 1});
    app.undeform(alone, at, [this, &app, at](const Vector& source) {
      Warp* warp = landmark_warp(app);
      if (warp == nullptr) return;
      held_ = static_cast<int>(warp->pairs.size());
      // A pin that would move by a rounding error stays put, and so costs nothing.
      warp->pairs.push_back({length(to_glm(source) - to_glm(at)) < 1e-3 ? at : source, at});
    });
  }

  /// Along the surface: of the next volume, to register this one on it; or else of this one, without this warp.
  static void slide(App& app, const Float2& pixel, std::size_t pair) {
    const int count = static_cast<int>(app.scene().volumes.size());
    const std::vector<Warp> warps = app.volume().deform;
    if (count == 1) app.volume().deform.pop_back();
    app.pick(pixel, (app.active() + 1) % count, [&app, pair](const Vector& hit) {
      if (Warp* warp = landmark_warp(app); warp != nullptr && pair < warp->pairs.size()) warp->pairs[pair].target = hit;
    });
    app.volume().deform = warps;
  }

  /// Sources are red and targets blue, as in the paper. Returns the target under the mouse.
  [[nodiscard]] int draw(const Warp& warp, const Canvas& canvas, bool live) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    int near = -1;
    for (int i = 0; i < std::ssize(warp.pairs); ++i) {
      const auto source = canvas.to_screen(warp.pairs[i].source);
      const auto target = canvas.to_screen(warp.pairs[i].target);
      if (!source || !target) continue;
      if (live && std::hypot(target->x - ImGui::GetMousePos().x, target->y - ImGui::GetMousePos().y) < em(0.7F))
        near = i;
      if (warp.type == WarpType::pins && i == (held_ >= 0 ? held_ : near))
        mark_circle(*target, canvas.on_screen(warp.radius, warp.pairs[i].target));
      list.AddLine(*source, *target, IM_COL32(230, 70, 60, 255), em(0.1F));
      list.AddCircleFilled(*source, em(0.28F), IM_COL32(230, 70, 60, 255));
      list.AddCircleFilled(*target, em(near == i ? 0.55F : 0.45F), IM_COL32_WHITE);
      list.AddCircleFilled(*target, em(near == i ? 0.45F : 0.35F), IM_COL32(50, 120, 240, 255));
    }
    return near;
  }

  std::optional<bool> local_;
  int held_ = -1, near_ = -1;
  /// A pixel and a pair. It waits for the frame in hand, even past the end of the drag.
  std::optional<std::pair<Float2, std::size_t>> slide_due_;
};

const Register<Tool, PinTool> pin_tool(
    {70, "Pin", Icon::pin, 'K',
     "Drag the figure to bend it. A click pins a point in place; Ctrl+click deletes a pin."});

}  // namespace
}  // namespace burin::viewer
