#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/panels/style_gallery.h"
#include "app/viewer/ui/histogram.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

struct SurfaceChoice {
  const char* name;
  const char* help;
  std::optional<double> iso;
  std::vector<Surface> surfaces;
};

std::vector<SurfaceChoice> surface_choices(App& app) {
  const Statistics& statistics = app.statistics();
  std::vector<SurfaceChoice> choices{{"Skin", "The outermost surface", statistics.skin, {}}};
  if (statistics.bone)
    choices.push_back({"Bone", "The lowest level that is clear of the soft tissues", statistics.bone, {}});
  if (statistics.bone > statistics.skin) {
    choices.push_back({"Both",
                       "The bone, seen through the skin",
                       statistics.bone,
                       {{.iso = *statistics.bone, .name = "bone"},
                        {.iso = statistics.skin, .color = Color{0.6, 0.25, 0.15}, .opacity = 0.25, .name = "skin"}}});
  }
  if (statistics.iso != statistics.skin && statistics.iso != statistics.bone)
    choices.push_back({"Auto", "The surface that Burin chooses for this scan", statistics.iso, {}});
  if (!statistics.bone)
    choices.push_back(
        {"Inner", "A surface within the outer one. Only CT tells bone by its value", statistics.inner, {}});
  if (has_part_surfaces(app.volume())) choices.push_back({"None", "The parts alone", std::nullopt, {}});
  return choices;
}

void choose_surface(App& app) {
  SceneVolume& volume = app.volume();
  const std::vector<SurfaceChoice> choices = surface_choices(app);
  Words names;
  std::vector<std::string> helps;
  int index = -1;
  for (const SurfaceChoice& own : choices) {
    if (own.iso == volume.iso && std::ranges::equal(own.surfaces, volume.surfaces, {}, &Surface::iso, &Surface::iso))
      index = static_cast<int>(names.size());
    names.emplace_back(own.name);
    helps.emplace_back(own.help);
  }
  if (!segments("Surface", index, names, helps)) return;
  volume.iso = choices[index].iso;
  volume.surfaces = choices[index].surfaces;
  volume.transfer = app.scene().style == Style::volume ? Transfer{} : volume.transfer;
  volume.peaks = false;
  if (volume.surfaces.empty()) return;
  volume.slabs = 1;
  if (!has_strokes(app.scene().style)) app.scene().style = Style::ink;
}

/// A drag moves the nearest surface.
void surface_values(App& app) {
  SceneVolume& volume = app.volume();
  std::vector<double*> values;
  values.reserve(volume.surfaces.size());
  for (Surface& surface : volume.surfaces) values.push_back(&surface.iso);
  if (values.empty() || !has_strokes(app.scene().style))
    values = {&volume.iso.emplace(volume.iso.value_or(app.statistics().iso))};
  const Histogram histogram(app.statistics(), em(3.6F));
  const auto distance = [&](const double* value) { return abs(*value - histogram.mouse_value()); };
  if (ImGui::IsItemActive()) *std::ranges::min(values, {}, distance) = histogram.mouse_value();
  tooltip("How many voxels have each value, on a logarithmic scale. Drag to move the surface.");
  for (const double* value : values) {
    ImGui::GetWindowDrawList()->AddLine(histogram.to_screen(*value, 0), histogram.to_screen(*value, 1),
                                        ImGui::GetColorU32(accent_color), em(0.14F));
  }
  if (values.size() == 1)
    slider("Isovalue", *values[0], {app.scan().low, app.scan().high, app.value_format()},
           "The surface lies where the scan first reaches this value.");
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

class LookPanel : public Panel {
  void draw_page(App& app) override {
    if (shows_voxels(app.volume()) && app.scene().style != Style::mip) {
      choose_surface(app);
      if (shows_scan_surface(app.volume())) surface_values(app);
    }
    gallery_.draw(app);
    // A section that was not there before has no height in its first frame, so the request stands for a few.
    const std::string reveal = app.tool_state.reveal;
    if (!reveal.empty() && ++frames_revealed_ % 3 == 0) app.tool_state.reveal.clear();
    if (section("Advanced", !reveal.empty())) advanced(app, reveal);
  }

  void advanced(App& app, const std::string& reveal) {
    Scene& scene = app.scene();
    const Scene resolved = app.resolved();
    color("Background", scene.background, resolved.background, "The colour of the paper.");
    if (!has_strokes(scene.style) && scene.style != Style::mip) checkbox("Shading", scene.shading, "Light and shade.");
    if (shows_voxels(app.volume()))
      checkbox("Clean", app.volume().clean, {false}, "Leaves out specks, and the scanner's table or head holder.");
    camera_controls(scene);
    using Controls = void (*)(App&, const Scene&);
    for (const auto& [name, controls] : {std::pair<const char*, Controls>("Hatching", hatching_controls),
                                         {"Contours", contour_controls},
                                         {"Pen and paper", pen_controls}}) {
      if (!section(name, reveal == name)) continue;
      ImGui::PushID(name);
      has_strokes(scene.style) ? controls(app, resolved) : note("This style has no strokes.");
      ImGui::PopID();
    }
    if (section("Transfer function", reveal == "Transfer function")) transfer_.draw(app, app.volume().transfer);
    if (section("See-through surfaces")) slab_controls(app);
    if (!section("Rays")) return;
    slider("Step", scene.step, {0.1, 4, "%.2f voxels", true},
           "Between a ray's samples. Smaller is slower, and finds thinner parts.");
    checkbox("Skip empty", scene.skip, "Skips over empty space. It changes no pixel, only the time.");
    checkbox("Adaptive", scene.adaptive,
             "Where a voxel spans several pixels, smooth parts of the picture get fewer rays.");
  }

  StyleGallery gallery_;
  TransferEditor transfer_;
  int frames_revealed_ = 0;
};

const Register<Panel, LookPanel> look_panel({0, "Look", Icon::look, "The surface and the style", Listing::pinned});

}  // namespace
}  // namespace burin::viewer
