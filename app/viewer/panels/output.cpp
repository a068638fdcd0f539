#include <fmt/format.h>

#include "app/viewer/actions.h"
#include "app/viewer/widgets.h"
#include "host/scene/keys.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

class OutputPanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    heading("Picture");
    checkbox("Fill window", app.document.follows_window, "The picture takes the window's size.");
    if (slider("Width", scene.size[0], {16, 4096, "%d px"}, "Of the drawing. Ctrl+click to type."))
      app.document.follows_window = false;
    if (slider("Height", scene.size[1], {16, 4096, "%d px"}, "Of the drawing. Ctrl+click to type."))
      app.document.follows_window = false;

    heading("Print");
    const double width = print_width_mm(scene);
    slider("Paper width", scene.print.width, {width}, {10, 2000, "%.0f mm", true},
           "The size of the exported files on paper.");
    slider("Resolution", scene.print.dpi, {scene.size[0] * mm_per_inch / width}, {30, 2400, "%.0f dpi", true},
           "A finer PNG is the same drawing, sharper.");
    fact("Paper", fmt::format("{:.0f} × {:.0f} mm", width, width * scene.size[1] / scene.size[0]));
    fact("PNG", fmt::format("{} px", fmt::join(print_pixels(scene), " × ")));

    if (bool plotter = scene.print.plotter.has_value();
        checkbox("For a plotter", plotter, "SVG and PDF hold centre lines, in an order that saves travel.")) {
      scene.print.plotter = plotter ? std::optional(0.3) : std::nullopt;
    }
    if (scene.print.plotter) slider("Pen width", *scene.print.plotter, {0.05, 2, "%.2f mm"}, "Of the plotter's pens.");

    heading("Files");
    if (button("Export picture…", "As pixels or vectors (Ctrl+E)", column_width(2))) export_picture(app);
    ImGui::SameLine();
    if (button("Save scene", "To open again, or to draw with burin render (Ctrl+S)", column_width(2))) save(app, false);
    if (button("Copy render command", "The command line that draws this picture (Ctrl+Shift+C)", -FLT_MIN))
      copy_command(app);
  }
};

const Register<Panel, OutputPanel> output_panel({80, "Output", "The picture's size, and its files"});

}  // namespace
}  // namespace burin::viewer
