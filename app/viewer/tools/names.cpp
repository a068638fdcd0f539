// Names parts, and moves any lettering by hand.
#include "app/viewer/canvas.h"
#include "app/viewer/marks.h"
#include "app/viewer/scene_widgets.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// Null while the list of parts lags behind the scene.
std::optional<PartLabel>* label_of_part(App& app, const PartSource& part) {
  SceneVolume& volume = app.scene().volumes.at(part.volume);
  if (part.segment >= 0) {
    app.chosen_volume = part.volume;
    const std::vector<PartInfo>& all = app.parts();
    return part.segment < std::ssize(all) ? &entry_for(volume.parts, all, all[part.segment]).label : nullptr;
  }
  if (const auto tag = std::ranges::find(volume.tags, part.tag, &Tag::id); tag != volume.tags.end()) return &tag->label;
  if (part.surface < 0 || part.surface >= std::ssize(volume.surfaces)) return nullptr;
  return &std::ranges::find(volume.surfaces, listed_surfaces(volume)[part.surface])->label;
}

void put_text(App& app, const TextKey& key, const std::optional<PagePlace>& place) {
  if (key.part.volume >= std::ssize(app.scene().volumes)) return;
  SceneVolume& volume = app.scene().volumes[key.part.volume];
  if (key.label >= 0) {
    if (key.label < std::ssize(volume.labels)) volume.labels[key.label].place = place;
  } else if (key.measure >= 0) {
    if (key.measure < std::ssize(volume.measures)) volume.measures[key.measure].place = place;
  } else if (std::optional<PartLabel>* label = label_of_part(app, key.part)) {
    (*label ? **label : label->emplace()).place = place;
  }
}

class NamesTool : public Tool {
  void use(App& app, const Canvas& canvas) override {
    app.cursor.follow(app);
    static_cast<void>(app.parts());
    const Float2 size{to_float(app.scene().size[0]), to_float(app.scene().size[1])};
    const Float2 mouse{canvas.mouse().x / size.x, canvas.mouse().y / size.y};
    if (!canvas.holds(ImGuiMouseButton_Left)) held_.reset();
    if (held_) {
      const auto tidy = [](float x) { return std::round(1000 * clamp(x, 0.0F, 1.0F)) / 1000.0; };
      const Float2 middle = mouse + held_->second;
      if (canvas.drag(ImGuiMouseButton_Left)) put_text(app, held_->first, PagePlace{tidy(middle.x), tidy(middle.y)});
      return;
    }
    const std::vector<MovableText>& texts = app.frames.texts;
    const auto under = std::ranges::find_if(texts, [&](const MovableText& text) { return text.box.holds(mouse); });
    if (under == texts.end()) {
      app.cursor.draw(canvas);
      if (canvas.clicked()) name_part(app, app.cursor.at(canvas.mouse()).value_or(Snap{}).part);
      return;
    }
    std::vector<ImVec2> frame;
    for (const auto& [x, y] : under->box.ring()) frame.push_back(canvas.to_screen(Float2{x * size.x, y * size.y}));
    frame.push_back(frame[0]);
    if (canvas.hovered()) mark_line(frame);
    if (canvas.clicked() && ImGui::GetIO().KeyCtrl) return put_text(app, under->key, std::nullopt);
    if (canvas.clicked()) held_ = {under->key, under->middle - mouse};
  }

  /// Gives a part its name, or takes that away.
  static void name_part(App& app, const std::string& name) {
    const auto part = std::ranges::find(app.parts(), name, &PartInfo::name);
    if (part == app.parts().end()) return;
    const PartSource source{app.active(), static_cast<int>(part - app.parts().begin())};
    std::optional<PartLabel>& label = *label_of_part(app, source);
    const bool named =
        label ? label->show : std::ranges::count(app.frames.texts, TextKey{source}, &MovableText::key) > 0;
    (label ? *label : label.emplace()).show = !named;
  }

  std::optional<std::pair<TextKey, Float2>> held_;  ///< With the way from the mouse to its middle.
};

const Register<Tool, NamesTool> names_tool({65, "Names",
                                            "Click a part to name it, or to take its name away. Drag any text to move "
                                            "it; Ctrl+click lets it place itself again",
                                            'N', "Plate"});

}  // namespace
}  // namespace burin::viewer
