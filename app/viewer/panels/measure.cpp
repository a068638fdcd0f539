#include "host/surface/measure.h"

#include <fmt/format.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

void export_measures(App& app) {
  const auto write = [&app](const fs::path& path) {
    app.post([&app, path, scene = app.scene(), index = app.active()](Renderer& renderer) {
      write_file(path, measurements_csv(stored_measures(renderer, scene, index)));
      return [&app, path] { app.say("Exported " + path.string()); };
    });
  };
  app.dialogs.choose_file(
      {"Export the measures", app.document.file.parent_path() / "measures.csv", {".csv"}, true, write});
}

/// Returns false to remove it.
bool measure_keys(Measure& stored, const NamedMeasurement* taken) {
  const Measurement* measured = taken != nullptr && taken->problem.empty() ? &taken->measured : nullptr;
  text_field("Name", stored.name, "In the CSV file.");
  choice("Path", stored.path, "Straight between the points, or the shortest way over the surface.");
  if (measured != nullptr) fact("Length", fmt::format("{:.2f} mm", measured->length));
  if (measured != nullptr && !measured->angles.empty()) {
    fact("Segments", fmt::format("{:.2f} mm", fmt::join(measured->lengths, ", ")));
    fact("Angles", fmt::format("{:.1f}°", fmt::join(measured->angles, "°, ")));
  }
  if (taken != nullptr && measured == nullptr) note(taken->problem);
  label("");
  return !button("Remove", "Takes this measure out of the scene", -FLT_MIN);
}

class MeasurePanel : public Panel {
  void draw(App& app) override {
    heading("Particles");
    choice("Flow", app.flow.steering,
           {{"none", std::nullopt},
            {"straight on", Steering::transport},
            {"most curved", Steering::most_curved},
            {"least curved", Steering::least_curved}},
           "Shows particles that move over the surface.");

    heading("Measures");
    choice("New paths", app.tool_state.path_kind, "What the Ruler tool measures next.");
    std::vector<Measure>& measures = app.volume().measures;
    if (measures.empty()) return note("With the Ruler tool (M), click points and press Enter.");
    if (button("Export as CSV…", "A row for each point", -FLT_MIN)) export_measures(app);
    const auto& all = app.measurements();
    for (int i = 0; i < std::ssize(measures); ++i) {
      ImGui::Separator();
      ImGui::PushID(i);
      if (!measure_keys(measures[i], i < std::ssize(all) ? &all[i] : nullptr)) measures.erase(measures.begin() + i);
      ImGui::PopID();
    }
  }
};

const Register<Panel, MeasurePanel> measure_panel({140, "Measure", "Lengths and angles, and particles on the surface"});

}  // namespace
}  // namespace burin::viewer
