#include "app/viewer/scene_widgets.h"
#include "app/viewer/widgets.h"
#include "host/scene/keys.h"
#include "host/scene/print.h"
#include "host/scene/surfaces.h"
#include "host/text/fonts.h"

namespace burin::viewer {
namespace {

/// A row of buttons that each turn one key on and off.
void switches(std::initializer_list<std::tuple<const char*, bool*, const char*>> keys) {
  for (const auto& [name, key, help] : keys) {
    if (toggle(name, *key, help, column_width(static_cast<int>(keys.size())))) *key = !*key;
    ImGui::SameLine();
  }
  ImGui::NewLine();
}

void lettering_keys(App& app) {
  Typography& keys = app.scene().lettering;
  const Typography before = keys;
  switches({{"Name parts", &keys.name_parts, "A label on each part that shows. The Names tool (N) moves them"},
            {"All leaders", &keys.leaders, "No name lies on its part"},
            {"Numbers", &keys.numbers, "Numbers and a legend, in place of the names"}});
  if (keys.numbers && !before.numbers) keys.name_parts = true;
  switches({{"Measures", &keys.measures, "Draws the measures, with their lengths"},
            {"Scale bar", &keys.scale_bar, "It holds everywhere only in an orthographic view"},
            {"Sides", &keys.sides, "Letters for the patient's sides"}});
  slider("Size", keys.size, {lettering_points(app.scene())}, {3, 72, "%.1f pt", true},
         "On paper, whose width is in the Output panel.");
  NamedValues<fs::path> fonts{{"serif italic", "serif-italic"},
                              {"serif", "serif"},
                              {"sans", "sans"},
                              {"from a file…", is_font_name(keys.font) ? "" : keys.font}};
  if (fs::path font = keys.font;
      choice("Font", font, fonts, "Letters that it lacks come from other installed fonts.")) {
    if (is_font_name(font)) keys.font = font;
    if (!is_font_name(font))
      app.dialogs.choose_file({"Font", font, {".ttf", ".otf", ".ttc"}, false, [&app](const fs::path& path) {
                                 app.scene().lettering.font = path;
                               }});
  }
  text_field("Title", keys.title, "Above the drawing. Fit (F) makes room for it.");
  text_field("Caption", keys.caption, "Below the drawing. Fit (F) makes room for it.");
}

void data_keys(App& app) {
  std::optional<PartData>& data = app.volume().data;
  label("Table");
  if (button(data ? data->path.filename().c_str() : "Choose…", "A CSV file of part and number. A right click unsets it",
             -FLT_MIN)) {
    app.dialogs.choose_file({"Colour by data",
                             data.value_or(PartData{}).path,
                             {".csv", ".tsv", ".txt"},
                             false,
                             [&app](const fs::path& path) { app.volume().data = PartData{path}; }});
  }
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) data.reset();
  if (!data) return;
  text_field("Column", data->column, "Its heading. By default the first column of numbers.");
  NamedValues<std::optional<ColorMap>> maps{{"automatic", std::nullopt}};
  for (const ColorMap each : enumerators<ColorMap>()) maps.emplace_back(name_of(each), each);
  choice("Colours", data->colors, maps, "A perceptual colour map.");
  text_field("Bar's title", data->title, "By default the column's heading.");
}

class PlatePanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    heading("Lettering");
    lettering_keys(app);
    heading("Focus and context");
    patterns_field("Subject", scene.focus.parts, "These keep their colour, and the rest turns pale and grey.");
    slider("Fade", scene.focus.fade, {0, 1, "%.2f"}, "Context fades toward the edge, and where the scan ends.");
    if (has_parts(app.volume())) {
      heading("Colour by data");
      data_keys(app);
    }
    heading("Sheet");
    sheet_keys(app);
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
    checkbox("Preview", previewing_, "Shows the sheet in place of the picture, while this panel is open.");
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

const Register<Panel, PlatePanel> plate_panel({160, "Plate",
                                               "Names, titles, focus, colour by data, and several views"});

}  // namespace
}  // namespace burin::viewer
