#include "app/viewer/app.h"
#include "app/viewer/histogram.h"
#include "app/viewer/theme.h"
#include "app/viewer/widgets.h"
#include "host/render/resolve.h"
#include "host/scene/keys.h"

namespace burin::viewer {
namespace {

const char* describe(Style style) {
  switch (style) {
    case Style::volume: return "Light through the whole volume, by the transfer function";
    case Style::surface: return "The surface, lit";
    case Style::mip: return "The greatest value along each ray";
    case Style::curvature: return "The surface: red where convex, blue where concave, green on saddles";
    case Style::ink: return "Pen-and-ink hatching";
    case Style::pencil: return "Short, soft strokes in eight layers";
    case Style::engraving: return "Long lines that swell with the tone";
    case Style::stipple: return "Even dots, denser in shade and in creases";
    case Style::contour: return "Outlines, creases and suggestive contours alone";
  }
  return "";
}

void surface_value(App& app) {
  double& iso = app.volume().iso.value();
  const Histogram histogram(app.statistics(), em(6));
  if (ImGui::IsItemActive()) iso = histogram.mouse_value();
  tooltip("How many voxels have each value, on a logarithmic scale. Drag to move the surface.");
  ImGui::GetWindowDrawList()->AddLine(histogram.to_screen(iso, 0), histogram.to_screen(iso, 1),
                                      ImGui::GetColorU32(accent_color), em(0.14F));
  histogram.draw_axis();
  const auto [low, high] = app.volume().voxels.value().range();
  slider("Value", iso, {low, high, "%.4g (scan units)"}, "The surface lies where the scan first reaches this value.");
  label("");
  const Statistics& statistics = app.statistics();
  const float third = (ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3;
  if (button("Auto", "Back to the surface that Burin chooses", third)) iso = statistics.iso;
  ImGui::SameLine();
  if (button("Skin", "The outermost surface", third)) iso = statistics.skin;
  ImGui::SameLine();
  ImGui::BeginDisabled(!statistics.bone);
  if (button("Bone", "In CT: the lowest level that is clear of the soft tissues", third)) iso = statistics.bone.value();
  ImGui::EndDisabled();
  checkbox("Clean", app.volume().clean, {false}, "Leaves out specks, and the scanner's table or head holder.");
}

void camera_controls(Scene& scene) {
  Camera& camera = scene.camera.value();
  const double height = pixel_at_target(camera, {1, 1});
  bool orthographic = camera.height.has_value();
  bool changed = checkbox("Orthographic", orthographic, "Parallel rays: lengths are the same at every depth.");
  if (!orthographic)
    changed |= slider("View angle", camera.fov, {5, 100, "%.0f°"}, "A wider angle gives a stronger perspective.");
  if (!changed) return;
  camera.height = orthographic ? std::optional(height) : std::nullopt;
  if (!orthographic)
    camera.eye =
        to_vector(to_glm(camera.target) - view_axes(camera)[2] * (height / 2 / std::tan(radians(camera.fov) / 2)));
}

class StylePanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    heading("Style");
    std::vector<Style> styles = enumerators<Style>();
    std::ranges::stable_partition(styles, has_strokes);
    for (int i = 0; const Style style : styles) {
      if (i++ % 3 != 0) ImGui::SameLine();
      if (toggle(name_of(style), style == scene.style, describe(style), column_width(3))) scene.style = style;
    }
    color("Background", scene.background, app.resolved().background, "The colour of the paper.");
    checkbox("Transparent", scene.transparent, "Exported pictures have no background.");
    if (!has_strokes(scene.style) && scene.style != Style::mip) checkbox("Shading", scene.shading, "Light and shade.");
    if (SceneVolume& volume = app.volume(); has_surface(scene.style) && shows_voxels(volume)) {
      heading("Surface");
      bool shown = volume.iso.has_value();
      if (has_part_surfaces(volume)) checkbox("Scan", shown, "Draws the scan's own surface beside the parts.");
      shown = shown || !has_part_surfaces(volume);
      volume.iso = shown ? std::optional(volume.iso.value_or(app.statistics().iso)) : std::nullopt;
      if (shown) surface_value(app);
    }
    heading("Camera");
    camera_controls(scene);
    heading("Rays");
    slider("Step", scene.step, {0.1, 4, "%.2f voxels", true},
           "Between a ray's samples. Smaller is slower, and finds thinner parts.");
    checkbox("Skip empty", scene.skip, "Skips over empty space. It changes no pixel, only the time.");
  }
};

const Register<Panel, StylePanel> style_panel({10, "Style", "The style, the surface value and the camera"});

}  // namespace
}  // namespace burin::viewer
