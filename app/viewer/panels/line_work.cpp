// The controls of a drawing's hatching, its contours and its pen.
#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/keys.h"

namespace burin::viewer {

void hatching_controls(App& app, const Scene& resolved) {
  Scene& scene = app.scene();
  Hatch& hatch = scene.hatch;
  const Hatch& shown = resolved.hatch;
  slider("Spacing", hatch.spacing, shown.spacing, {1.5, 40, "%.1f px", true}, "Between neighbouring lines.");
  slider("Darkness", hatch.darkness, shown.darkness, {0, 3, "× %.2f"}, "The amount of ink.");
  slider("Smoothing", hatch.smoothing, shown.smoothing, {0, 4, "× %.2f"},
         "Calms the directions. At 0, lines follow the raw curvature.");
  checkbox("Dots", hatch.dots, shown.dots, "Stippling, in place of lines.");
  optional_key(hatch.direction, shown.direction, [](HatchDirection& direction) {
    return choice("Direction", direction, "On long shapes. Auto is along bones and muscles, and around all else.");
  });
  slider("Relief", hatch.relief, shown.relief, {0, 3, "× %.2f"}, "Local contrast, reflected light, and lighter rims.");
  slider("Shadows", hatch.shadows, shown.shadows, {0, 1, "× %.2f"}, "The strength of cast shadows.");
  heading("Tone layers");
  slider("Layers", hatch.layers, shown.layers, {0, 4, "%d"}, "Each adds lines in darker places.");
  slider("First from", hatch.threshold, shown.threshold, {0, 1, "%.2f dark"}, "Lighter places stay bare.");
  slider("Last from", hatch.dark_threshold, shown.dark_threshold, {0, 1, "%.2f dark"}, "Where the last layer sets in.");
  slider("Last spacing", hatch.dark_spacing, shown.dark_spacing, {0.25, 2, "× %.2f"},
         "The last layer's spacing, over the first's.");
  heading("Cross-hatching");
  slider("Cross layers", hatch.cross_layers, shown.cross_layers, {0, 4, "%d"},
         "They set in one after another as the tone darkens.");
  slider("Cross from", hatch.cross_threshold, shown.cross_threshold, {0, 1, "%.2f dark"},
         "Where the first one sets in.");
  slider("Cross angle", hatch.cross_angle, shown.cross_angle, {-90, 90, "%.0f°"},
         "Between the hatching and the cross-hatching.");
  heading("Strokes");
  slider("Swell", hatch.swell, shown.swell, {0, 1, "× %.2f"},
         "At 1 their width makes the tone, and at 0 their opacity.");
  slider("Length", hatch.length, shown.length, {0, 60, "%.0f spacings"}, "At 0, lines are unbroken.");
  slider("Jitter", hatch.jitter, shown.jitter, {0, 2, "%.2f spacings"}, "How far broken strokes stray.");
  slider("Shortest line", hatch.min_length, shown.min_length, {0, 20, "%.1f spacings"}, "Shorter lines are left out.");
  if (button("Back to the style's hatching", "Takes back all changes in this section", -FLT_MIN)) hatch = {};
}

void contour_controls(App& app, const Scene& resolved) {
  Scene& scene = app.scene();
  Contour& contour = scene.contour;
  const Contour& shown = resolved.contour;
  slider("Width", contour.width, shown.width, {0, 10, "%.1f px"}, "Of the outlines. At 0 there are none.");
  slider("Creases", contour.creases, shown.creases, {0, 4, "× %.2f"}, "How readily ridges and valleys are drawn.");
  slider("Suggestive", contour.suggestive, shown.suggestive, {0, 4, "× %.2f"},
         "Lines that would be outlines from a little aside.");
  slider("Halo", contour.halo, shown.halo, {0, 8, "%.1f px"},
         "The gap that lines leave beside what passes before them.");
  slider("Depth cue", contour.depth_cue, shown.depth_cue, {0, 1, "× %.2f"}, "How much lines thin with distance.");
  checkbox("Raw image", contour.raw, shown.raw, "The contour image itself, in place of strokes.");
  heading("Sketching");
  slider("Interval", contour.interval, shown.interval, {0, 200, "%.0f px"},
         "From one stroke's start to the next. At 0, contours are exact.");
  ImGui::BeginDisabled(shown.interval == 0);
  slider("Overlap", contour.overlap, shown.overlap, {0, 4, "%.1f intervals"},
         "How far a stroke runs over the next ones.");
  slider("Deviation", contour.deviation, shown.deviation, {0, 15, "%.1f px"},
         "Bends each stroke away from the contour.");
  slider("Perturbation", contour.perturbation, shown.perturbation, {0, 15, "%.1f px"},
         "Shakes each stroke's control points.");
  slider("Overshoot", contour.overshoot, shown.overshoot, {0, 40, "%.0f px"}, "Runs each stroke on past its end.");
  slider("Translation", contour.translation, shown.translation, {0, 15, "%.1f px"}, "Shifts each stroke.");
  slider("Rotation", contour.rotation, shown.rotation, {0, 20, "%.1f°"}, "Turns each stroke about its start.");
  ImGui::EndDisabled();
  slider("Seed", scene.seed, {0, 99, "%d"}, "Another seed gives other strokes.");
  if (button("Back to the style's contours", "Takes back all changes in this section", -FLT_MIN)) contour = {};
}

void pen_controls(App& app, const Scene& resolved) {
  Scene& scene = app.scene();
  Pen& pen = scene.pen;
  const Pen& shown = resolved.pen;
  color("Ink", pen.color, shown.color, "The colour of the strokes.");
  const Words brushes = brush_choices();
  const int file = static_cast<int>(brushes.size()) - 1;
  if (int chosen =
          min(static_cast<int>(std::ranges::find(brushes, shown.brush.value().string()) - brushes.begin()), file);
      combo("Brush", chosen, brushes, "Its texture shows in wide strokes and fine prints.")) {
    if (chosen < file) pen.brush = brushes[chosen];
    if (chosen == file)
      choose_file(app, {"Open a brush", {}, {".png"}, FileRequest::Use::open, [&app](const fs::path& path) {
                          app.scene().pen.brush = path;
                        }});
  }
  slider("Opacity", pen.opacity, shown.opacity, {0.05, 1, "× %.2f"}, "Of the darkest stroke.");
  slider("Thinnest", pen.min_width, shown.min_width, {0, 1, "%.2f pt"}, "On paper. Lighter tones get broken lines.");
  heading("Paper");
  color("Paper", scene.background, resolved.background, "Its colour.");
  slider("Grain", pen.grain, shown.grain, {0, 1, "× %.2f"}, "Rough paper takes ink unevenly.");
  heading("Wash");
  slider("Strength", pen.wash, shown.wash, {0, 1, "× %.2f"}, "Shaded colour under the strokes.");
  color("Colour", pen.wash_color, shown.wash_color, "Of the wash.");
  heading("Parts, tags and paint");
  choice("Colouring", app.scene().coloring,
         "Whether their colours fill flat areas under black lines, or colour the lines.");
  slider("Fill", pen.fill, shown.fill, {0, 1, "× %.2f"}, "The strength of the flat colours.");
  if (button("Back to the style's pen", "Takes back all changes in this section", -FLT_MIN)) pen = {};
}

}  // namespace burin::viewer
