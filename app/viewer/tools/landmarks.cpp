#include "app/viewer/canvas.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

/// Landmarks go into the active volume's last warp, so their targets lie where the picture has them.
Warp* landmark_warp(App& app) {
  std::vector<Warp>& warps = app.volume().deform;
  return warps.empty() || !has_landmarks(warps.back().type) ? nullptr : &warps.back();
}

/// Adds a pair that holds the material at a point where it is now.
void pin(App& app, const Vector& at) {
  if (landmark_warp(app) == nullptr) app.volume().deform.push_back({.type = WarpType::tps});
  Scene alone = app.scene();
  alone.volumes[app.active()].deform = {*landmark_warp(app)};
  app.undeform(alone, at, [&app, at](const Vector& source) {
    if (Warp* warp = landmark_warp(app)) warp->pairs.push_back({source, at});
  });
}

class LandmarkTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    Warp* warp = landmark_warp(app);
    const int near = warp != nullptr ? draw(*warp, canvas) : -1;
    if (!canvas.holds(ImGuiMouseButton_Left) || warp == nullptr) held_ = -1;
    if (canvas.clicked()) {
      held_ = near;
      if (near < 0) app.pick(canvas.mouse(), app.active(), [&app](const Vector& hit) { pin(app, hit); });
      if (near >= 0 && ImGui::GetIO().KeyCtrl) warp->pairs.erase(warp->pairs.begin() + std::exchange(held_, -1));
    }
    if (held_ >= 0 && canvas.drag(ImGuiMouseButton_Left)) {
      Vector& target = warp->pairs[held_].target;
      if (ImGui::GetIO().KeyShift) {
        slide_due_ = {canvas.mouse(), held_};
      } else {
        target = to_vector(canvas.mouse_beside(to_glm(target)));
      }
    }
    if (slide_due_ && warp != nullptr && !app.worker.busy()) {
      slide(app, slide_due_->first, slide_due_->second);
      slide_due_.reset();
    }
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
  static int draw(const Warp& warp, const Canvas& canvas) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    int near = -1;
    for (int i = 0; i < std::ssize(warp.pairs); ++i) {
      const auto source = canvas.to_screen(warp.pairs[i].source);
      const auto target = canvas.to_screen(warp.pairs[i].target);
      if (!source || !target) continue;
      if (std::hypot(target->x - ImGui::GetMousePos().x, target->y - ImGui::GetMousePos().y) < em(0.7F)) near = i;
      list.AddLine(*source, *target, IM_COL32(230, 70, 60, 255), em(0.1F));
      list.AddCircleFilled(*source, em(0.28F), IM_COL32(230, 70, 60, 255));
      list.AddCircleFilled(*target, em(near == i ? 0.55F : 0.45F), IM_COL32_WHITE);
      list.AddCircleFilled(*target, em(near == i ? 0.45F : 0.35F), IM_COL32(50, 120, 240, 255));
    }
    return near;
  }

  int held_ = -1;
  /// A pixel and a pair. It waits for the frame in hand, even past the end of the drag.
  std::optional<std::pair<Float2, std::size_t>> slide_due_;
};

const Register<Tool, LandmarkTool> landmarks_tool(
    {20, "Landmarks",
     "Click to pin a landmark, and drag it to warp. Shift+drag slides it on "
     "the surface, or onto the next volume. Ctrl+click removes it",
     'K'});

}  // namespace
}  // namespace burin::viewer
