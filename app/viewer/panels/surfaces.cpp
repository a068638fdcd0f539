#include <fmt/core.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"
#include "host/scene/look.h"

namespace burin::viewer {
namespace {

/// Returns false to remove it.
bool edit_surface(App& app, Surface& surface, bool innermost) {
  const auto [low, high] = app.volume().voxels.value().range();
  slider("Value", surface.iso, {low, high, "%.4g (scan units)"}, "Where this surface lies.");
  slider("Opacity", surface.opacity, {innermost ? 1 : 0.25}, {0, 1, "× %.2f"},
         "A fainter surface gets sparser strokes, and under 0.15 only contours.");
  color("Colour", surface.color, {app.resolved().pen.color.value_or(Color{})}, "Of its strokes and its wash.");
  stroke_style("Style", surface.style);
  text_field("Name", surface.name, "For lettering, cuts, the focus and vector files.");
  checkbox("Cut", surface.cut, {true}, "Otherwise all cuts and windows spare it.");
  label("");
  return !button("Remove", "Takes this surface out of the drawing", -FLT_MIN);
}

class SurfacesPanel : public Panel {
  void draw(App& app) override {
    SceneVolume& volume = app.volume();
    std::vector<Surface>& surfaces = volume.surfaces;
    heading("See-through surfaces");
    if (!has_strokes(app.scene().style)) note("They show in the styles that have strokes.");
    ImGui::BeginDisabled(!surfaces.empty());
    if (checkbox("From peaks", volume.peaks, "A surface for each peak of the transfer function's opacity."))
      volume.slabs = 1;
    if (slider("Slabs", volume.slabs, {1, 8, "%d"},
               "Draws the surface anew in each slab of depth, so that hidden parts show."))
      volume.peaks = false;
    ImGui::EndDisabled();

    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      heading(fmt::format("Surface {}", i + 1).c_str());
      ImGui::PushID(static_cast<int>(i));
      const bool kept =
          edit_surface(app, surfaces[i], surfaces[i].iso == std::ranges::max(surfaces, {}, &Surface::iso).iso);
      ImGui::PopID();
      if (!kept) surfaces.erase(surfaces.begin() + static_cast<std::ptrdiff_t>(i));
    }
    ImGui::Spacing();
    if (surfaces.size() < max_surfaces && button("Add a surface", "Such as the skin around a skull", -FLT_MIN)) {
      if (surfaces.empty()) surfaces.push_back({volume.iso.value_or(app.statistics().iso)});
      surfaces.push_back(
          {mix(app.statistics().low, std::ranges::min(surfaces, {}, &Surface::iso).iso, 0.35), Color{0.6, 0.25, 0.15}});
      volume.slabs = 1;
    }
  }
};

const Register<Panel, SurfacesPanel> surfaces_panel({36, "Surfaces",
                                                     "Several surfaces in one drawing, one seen through another"});

}  // namespace
}  // namespace burin::viewer
