#include <fmt/core.h>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/look.h"

namespace burin::viewer {
namespace {

class SurfacesPanel : public ListPanel<Surface> {
 public:
  SurfacesPanel() : ListPanel("Surfaces") {}

 private:
  std::vector<Surface>& list(App& app) override { return app.volume().surfaces; }
  std::string default_title(const Surface& surface, int /*number*/) override {
    return fmt::format("Surface at {:.4g}", surface.iso);
  }
  std::string warning(App& app, const Item& /*item*/) override {
    return has_strokes(app.scene().style) ? "" : "It shows only in the styles that have strokes";
  }

  void draw_page(App& app) override { slab_controls(app); }

  void draw_item(App& app, const Item& item) override {
    Surface& surface = list(app).at(item.index);
    const bool innermost = surface.iso == std::ranges::max(list(app), {}, &Surface::iso).iso;
    slider("Isovalue", surface.iso, {app.scan().low, app.scan().high, app.value_format()}, "Where this surface lies.");
    slider("Opacity", surface.opacity, {innermost ? 1 : 0.25}, {0, 1, "× %.2f"},
           "A fainter surface gets sparser strokes, and under 0.15 only contours.");
    color("Colour", surface.color, {app.resolved().pen.color.value_or(Color{})}, "Of its strokes and its wash.");
    stroke_style("Style", surface.style);
    checkbox("Can be cut", surface.cut, {true}, "Otherwise all cuts and portholes spare it.");
  }
};

const Register<Panel, SurfacesPanel> surfaces_panel({20, "Surfaces", Icon::surfaces, "One seen through another"});

}  // namespace

void slab_controls(App& app) {
  SceneVolume& volume = app.volume();
  if (!has_strokes(app.scene().style)) note("They show in the styles that have strokes.");
  ImGui::BeginDisabled(!volume.surfaces.empty());
  if (checkbox("From peaks", volume.peaks, "A surface for each peak of the transfer function's opacity."))
    volume.slabs = 1;
  if (slider("Slabs", volume.slabs, {1, 8, "%d"},
             "Draws the surface anew in each slab of depth, so that hidden parts show."))
    volume.peaks = false;
  ImGui::EndDisabled();

  if (volume.surfaces.size() < max_surfaces && button("Add a surface", "Such as the skin around a skull", -FLT_MIN))
    add_surface(app);
}

void add_surface(App& app) {
  std::vector<Surface>& surfaces = app.volume().surfaces;
  if (surfaces.empty()) surfaces.push_back({app.volume().iso.value_or(app.statistics().iso)});
  surfaces.push_back(
      {mix(app.statistics().low, std::ranges::min(surfaces, {}, &Surface::iso).iso, 0.35), Color{0.6, 0.25, 0.15}});
  app.volume().slabs = 1;
  app.select({"Surfaces", static_cast<int>(surfaces.size()) - 1});
}

}  // namespace burin::viewer
