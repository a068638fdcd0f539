#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/camera.h"

namespace burin::viewer {
namespace {

/// The scene's `slice`: a cut whose face shows the scan's values.
class SlicePanel : public Panel {
  std::vector<ItemRow> rows(App& app) override {
    if (!app.scene().slice) return {};
    return {{{"Slice", 0}, "Cut at a slice", std::nullopt, false}};
  }

  void remove(App& app, const Item& /*item*/) override { app.scene().slice.reset(); }

  void draw_page(App& app) override {
    Scene& scene = app.scene();
    Slice plane = scene.slice.value_or(plane_.value_or(Slice{scene.camera.value().target}));
    bool cuts = scene.slice.has_value();
    checkbox("Cut here", cuts, "Cuts away what lies in front of the plane, and shows the slice there.");
    position_slider(app, plane.point, plane.normal);
    const std::array<glm::dvec3, 4> ways{{{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}, -view_axes(scene.camera.value())[2]}};
    const auto is_normal = [&](const glm::dvec3& way) {
      return dot(way, normalize_or_zero(to_glm(plane.normal))) > 0.9999;
    };
    if (int index = static_cast<int>(std::ranges::find_if(ways, is_normal) - ways.begin());
        segments("Normal", index, {"Axial", "Coronal", "Sagittal", "Facing"},
                 {"", "", "", "For any slant, turn the view and press this"}))
      plane.normal = to_vector(ways.at(index));
    plane_ = plane;
    scene.slice = cuts ? plane_ : std::nullopt;

    picture_.follow(
        app.worker, {app.volume(), scene.time, plane},
        [scene, plane, index = app.active()](Renderer& renderer) { return renderer.slice(scene, plane, 384, index); });
    if (!picture_.value.rgba.empty()) texture_.upload(std::exchange(picture_.value, {}));
    if (texture_.size()[0] > 0) ImGui::Image(texture_.id(column_width(1)), {column_width(1), column_width(1)});
  }

  std::optional<Slice> plane_;
  Derived<std::tuple<SceneVolume, double, Slice>, Picture> picture_;
  Texture texture_;
};

const Register<Panel, SlicePanel> slice_panel({32, "Slice", Icon::cut, "A plane through the deformed volume",
                                               Listing::flat});

}  // namespace
}  // namespace burin::viewer
