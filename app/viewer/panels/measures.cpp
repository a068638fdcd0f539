#include <fmt/format.h>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/surface/measure.h"

namespace burin::viewer {
namespace {

class MeasuresPanel : public ListPanel<Measure> {
 public:
  MeasuresPanel() : ListPanel("Measures") {}

 private:
  std::vector<Measure>& list(App& app) override { return app.volume().measures; }
  std::string default_title(const Measure& /*measure*/, int number) override {
    return fmt::format("Measure {}", number);
  }

  /// Null while the measurements lag behind the scene.
  static const NamedMeasurement* taken(App& app, int index) {
    const std::vector<NamedMeasurement>& all = app.measurements();
    return all.size() == app.volume().measures.size() ? &all.at(index) : nullptr;
  }

  std::string warning(App& app, const Item& item) override {
    const NamedMeasurement* own = taken(app, item.index);
    if (own != nullptr && !own->problem.empty()) return own->problem;
    return lettering_warning(app, fmt::format("volumes[{}].measures[{}]", app.active(), item.index));
  }

  void draw_page(App& app) override {
    if (list(app).empty()) return note("With the Measure tool (M), click points and press Enter.");
    checkbox("In the figure", app.scene().lettering.measures,
             "All measures are drawn and exported, with their lengths.");
    if (button("Export all as CSV…", "A row for each point", -FLT_MIN)) export_measures(app);
  }

  void draw_item(App& app, const Item& item) override {
    choice("Path", list(app).at(item.index).path, "Straight between the points, or the shortest way over the surface.");
    if (const NamedMeasurement* own = taken(app, item.index); own != nullptr && own->problem.empty()) {
      fact("Length", fmt::format("{:.2f} mm", own->measured.length));
      if (!own->measured.angles.empty()) {
        fact("Segments", fmt::format("{:.2f} mm", fmt::join(own->measured.lengths, ", ")));
        fact("Angles", fmt::format("{:.1f}°", fmt::join(own->measured.angles, "°, ")));
      }
    }
    draw_page(app);
  }
};

const Register<Panel, MeasuresPanel> measures_panel({70, "Measures", Icon::measure, "Lengths and angles"});

}  // namespace

void export_measures(App& app) {
  const auto write = [&app](const fs::path& path) {
    app.post([&app, path, scene = app.scene(), index = app.active()](Renderer& renderer) {
      write_file(path, measurements_csv(stored_measures(renderer, scene, index)));
      return [&app, path] { app.say("Exported " + path.string()); };
    });
  };
  choose_file(app, {"Export the measures",
                    app.document.file.parent_path() / "measures.csv",
                    {".csv"},
                    FileRequest::Use::save,
                    write});
}

}  // namespace burin::viewer
