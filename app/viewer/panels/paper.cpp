#include <fmt/format.h>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/keys.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

class PaperPanel : public Panel {
  void draw_page(App& app) override {
    paper_controls(app);
    checkbox("Transparent", app.scene().transparent, "Exported pictures have no background.");
    heading("Several views on one sheet");
    sheet_keys(app);
    ImGui::Spacing();
    if (button("Export…", "As PNG, SVG or PDF (Ctrl+E)", -FLT_MIN)) show_export_sheet(app);
  }

  void sheet_keys(App& app) {
    std::vector<SheetView>& views = app.scene().sheet.views;
    for (int column = 0; const std::string_view side : view_names()) {
      const auto own = std::ranges::find(views, side, &SheetView::view);
      if (column++ % 3 > 0) ImGui::SameLine();
      if (!toggle(std::string(side).c_str(), own != views.end(), "Exported pictures have these views, at one scale",
                  column_width(3)))
        continue;
      if (own != views.end()) {
        views.erase(own);
      } else if (views.size() < max_sheet_views) {
        views.push_back({std::string(side)});
      }
    }
    if (views.empty()) return;
    checkbox("Preview", previewing_, "Shows the sheet in place of the picture, while Paper is selected.");
    if (!previewing_) return;
    Scene asked = app.scene();
    asked.print.dpi.reset();
    if (!app.in_gesture())
      preview_.follow(app.worker, asked, [asked](Renderer& renderer) { return renderer.draw(asked); });
    if (!preview_.error.empty()) note(preview_.error);
    if (!preview_.value.rgba.empty()) texture_.upload(std::exchange(preview_.value, {}));
    if (texture_.size()[0] > 0) app.shown_instead = &texture_;
  }

  bool previewing_ = true;
  Derived<Scene, Picture> preview_;
  Texture texture_;
};

const Register<Panel, PaperPanel> paper_panel({2, "Paper", Icon::paper,
                                               "The picture's size, and sheets of several views", Listing::pinned});

}  // namespace

void paper_controls(App& app) {
  Scene& scene = app.scene();
  checkbox("Fill window", app.document.follows_window, "The picture takes the window's shape and size.");
  if (!app.document.follows_window) {
    slider("Width", scene.size[0], {16, 4096, "%d px"}, "Of the drawing. Ctrl+click to type.");
    slider("Height", scene.size[1], {16, 4096, "%d px"}, "Of the drawing. Ctrl+click to type.");
  }
  const double width = print_width_mm(scene);
  slider("Paper width", scene.print.width, {width}, {10, 2000, "%.0f mm", true},
         "The size of the exported files on paper. Ctrl+click to type.");
  slider("Resolution", scene.print.dpi, {scene.size[0] * mm_per_inch / width}, {30, 2400, "%.0f dpi", true},
         "A finer PNG is the same drawing, sharper.");
  fact("Size", fmt::format("{:.0f} × {:.0f} mm; a PNG has {} px", width, width * scene.size[1] / scene.size[0],
                           fmt::join(print_pixels(scene), " × ")));
  if (bool plotter = scene.print.plotter.has_value();
      checkbox("For a plotter", plotter, "SVG and PDF hold centre lines, in an order that saves travel."))
    scene.print.plotter = plotter ? std::optional(0.3) : std::nullopt;
  if (scene.print.plotter) slider("Pen width", *scene.print.plotter, {0.05, 2, "%.2f mm"}, "Of the plotter's pens.");
}

}  // namespace burin::viewer
