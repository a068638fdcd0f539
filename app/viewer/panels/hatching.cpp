#include "app/viewer/app.h"
#include "app/viewer/widgets.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

class HatchingPanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    if (!has_strokes(scene.style)) {
      heading("Hatching");
      note("This style has no strokes.");
      if (button("Draw in ink", "Changes the style", -FLT_MIN)) scene.style = Style::ink;
      return;
    }
    const Scene shown = app.resolved();
    Hatch& hatch = scene.hatch;
    heading("Hatching");
    slider("Spacing", hatch.spacing, shown.hatch.spacing, {1.5, 40, "%.1f px", true}, "Between neighbouring lines.");
    slider("Darkness", hatch.darkness, shown.hatch.darkness, {0, 3, "× %.2f"}, "The amount of ink.");
    slider("Cross layers", hatch.cross_layers, shown.hatch.cross_layers, {0, 4, "%d"},
           "They set in one after another as the tone darkens.");
    slider("Cross angle", hatch.cross_angle, shown.hatch.cross_angle, {0, 90, "%.0f°"},
           "Between the hatching and the cross-hatching.");
    slider("Smoothing", hatch.smoothing, shown.hatch.smoothing, {0, 4, "× %.2f"},
           "Calms the directions. At 0, lines follow the raw curvature.");
    slider("Shortest line", hatch.min_length, shown.hatch.min_length, {0, 20, "%.1f spacings"},
           "Shorter strokes are left out.");
    heading("Contours");
    slider("Width", scene.contour.width, shown.contour.width, {0, 10, "%.1f px"},
           "Of the outlines. At 0 there are none.");
    slider("Creases", scene.contour.creases, shown.contour.creases, {0, 4, "× %.2f"},
           "How readily ridges and valleys are drawn.");
  }
};

const Register<Panel, HatchingPanel> registered({30, "Hatching", "The strokes of a drawing"});

}  // namespace
}  // namespace burin::viewer
