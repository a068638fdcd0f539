#include <algorithm>

#include "app/viewer/files/files.h"
#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/label/page.h"
#include "host/render/framing.h"
#include "host/scene/print.h"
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
  switches({{"Measures", &keys.measures, "Draws the measures, with their lengths"},
            {"Scale bar", &keys.scale_bar, "It holds everywhere only in an orthographic view"},
            {"Sides", &keys.sides, "Letters for the patient's sides"}});
  slider("Size", keys.size, {lettering_points(app.scene())}, {3, 72, "%.1f pt", true},
         "On paper, whose width is under Paper.");
  NamedValues<fs::path> fonts{{"serif italic", "serif-italic"},
                              {"serif", "serif"},
                              {"sans", "sans"},
                              {"from a file…", is_font_name(keys.font) ? "" : keys.font}};
  if (fs::path font = keys.font;
      choice("Font", font, fonts, "Letters that it lacks come from other installed fonts.")) {
    if (is_font_name(font)) keys.font = font;
    if (!is_font_name(font))
      choose_file(app, {"Font", font, {".ttf", ".otf", ".ttc"}, FileRequest::Use::open, [&app](const fs::path& path) {
                          app.scene().lettering.font = path;
                        }});
  }
  text_field("Title", keys.title, "Above the drawing. Fit (F) makes room for it.");
  text_field("Caption", keys.caption, "Below the drawing. Fit (F) makes room for it.");
}

/// A part's own choice would otherwise outlast the choice for all.
void set_all_named(Scene& scene, bool named) {
  scene.lettering.name_parts = named;
  scene.lettering.numbers = scene.lettering.numbers && named;
  for (SceneVolume& volume : scene.volumes) {
    for (Part& entry : volume.parts) {
      if (entry.label) entry.label->show = named;
      if (entry.label == PartLabel{named}) entry.label.reset();
    }
    drop_idle_entries(volume.parts);
  }
}

class LetteringPanel : public Panel {
  void draw_page(App& app) override {
    Scene& scene = app.scene();
    naming_switches(app);
    rearrange_button(app);
    lettering_keys(app);
    heading("Focus and context");
    patterns_field("Subject", scene.focus.parts, "These keep their colour, and the rest turns pale and grey.");
    slider("Fade", scene.focus.fade, {0, 1, "%.2f"}, "Context fades toward the edge, and where the scan ends.");
  }
};

const Register<Panel, LetteringPanel> lettering_panel({1, "Lettering", Icon::lettering,
                                                       "Names, title, scale bar and focus", Listing::pinned});

}  // namespace

void name_all_parts(App& app, bool named) {
  set_all_named(app.scene(), named);
  if (!named) return;
  static const std::string under_way = "Making room for the names…";
  app.say(under_way);
  app.post([&app, scene = app.scene()](Renderer& renderer) {
    const auto fit = [&](Pipeline& pipeline, Scene resolved) {
      resolved.lettering.size = scene.lettering.size;
      return frame_view(resolved, resolved.camera, pipeline);
    };
    return [&app, fitted = RenderState::of(renderer).run(scene, fit)] {
      if (app.message.text == under_way) app.message = {};
      if (app.scene().lettering.name_parts) app.document.reframe(fitted.camera, fitted.lettering.size);
    };
  });
}

void rearrange_button(App& app) {
  std::vector<std::optional<PartLabel>*> placed;
  const auto collect = [&](auto& entries) {
    for (auto& entry : entries) {
      if (entry.label && entry.label->place) placed.push_back(&entry.label);
    }
  };
  SceneVolume& volume = app.volume();
  collect(volume.parts);
  collect(volume.tags);
  collect(volume.surfaces);
  ImGui::BeginDisabled(placed.empty());
  const bool pressed =
      button("Rearrange", "All names place themselves again, as after a turn of the view", is_inline() ? 0 : -FLT_MIN);
  ImGui::EndDisabled();
  if (!pressed) return;
  for (std::optional<PartLabel>* entry : placed) {
    PartLabel& own = entry->value();
    own.place.reset();
    std::ranges::replace(own.text, '\n', ' ');
    for (const Part& part : volume.parts) {
      if (&part.label == entry && display_name(part.match.empty() ? part.name : part.match[0]) == own.text)
        own.text.clear();
    }
    if (own == PartLabel{} && app.scene().lettering.name_parts) entry->reset();
  }
  drop_idle_entries(volume.parts);
}

void naming_switches(App& app) {
  Typography& keys = app.scene().lettering;
  const float width = is_inline() ? 0 : column_width(3);
  if (toggle("Name all parts", keys.name_parts, "A name on each part that shows", width))
    name_all_parts(app, !keys.name_parts);
  ImGui::SameLine();
  if (toggle("All leaders", keys.leaders, "No name lies on its part", width)) keys.leaders = !keys.leaders;
  ImGui::SameLine();
  if (toggle("Numbers", keys.numbers, "Numbers and a legend, in place of the names", width)) {
    keys.numbers = !keys.numbers;
    if (keys.numbers) name_all_parts(app, true);
  }
}

}  // namespace burin::viewer
