// Names parts, and moves any lettering by hand.
#include <utility>

#include "app/viewer/canvas.h"
#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/marks.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/print.h"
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

PagePlace page_place(const Float2& fraction) {
  const auto tidy = [](float x) { return std::round(1000 * clamp(x, 0.0F, 1.0F)) / 1000.0; };
  return {tidy(fraction.x), tidy(fraction.y)};
}

/// Names that place themselves all depend on one another. So before one is moved, the others are fixed where they are.
void hold_other_names(App& app, const TextKey& moved) {
  bool any = false;
  for (const MovableText& text : app.frames.found.texts) {
    const TextKey& key = text.key;
    if (key == moved || key.label >= 0 || key.measure >= 0 || key.part.volume != app.active()) continue;
    std::optional<PartLabel>* entry = label_of_part(app, key.part);
    if (entry == nullptr || (*entry && (*entry)->place)) continue;
    PartLabel& label = *entry ? **entry : entry->emplace();
    label.place = page_place(text.middle);
    if (!text.broken.empty()) label.text = text.broken;
    any = true;
  }
  if (any) app.say("The other names now keep their places. Rearrange, in the Name tool, frees them all");
}

void select_owner(App& app, const TextKey& key) {
  if (key.part.volume >= std::ssize(app.scene().volumes)) return;
  app.chosen_volume = key.part.volume;
  if (key.label >= 0) app.select({"Texts", key.label});
  if (key.measure >= 0) app.select({"Measures", key.measure});
  if (key.part.segment >= 0 && key.part.segment < std::ssize(app.parts()))
    app.select({"Parts", key.part.segment, app.parts()[key.part.segment].name});
}

class NamesTool : public Tool {
  void options(App& app) override {
    naming_switches(app);
    rearrange_button(app);
    slider("Size", app.scene().lettering.size, {lettering_points(app.scene())}, {3, 72, "%.1f pt", true}, "On paper.");
  }

  void show(App& app, const Canvas& canvas, bool live) override {
    const Float2 size{to_float(app.scene().size[0]), to_float(app.scene().size[1])};
    const Float2 mouse{canvas.mouse().x / size.x, canvas.mouse().y / size.y};
    const auto on_screen = [&](const Float2& at) { return canvas.to_screen(Float2{at.x * size.x, at.y * size.y}); };
    const std::vector<MovableText>& texts = app.frames.found.texts;
    for (const MovableText& text : texts)
      log_control("text: " + text.text, on_screen(text.middle), on_screen(text.middle));
    if (!canvas.holds()) held_.reset();
    if (held_) {
      if (!canvas.drag() || !ImGui::IsMouseDragging(ImGuiMouseButton_Left)) return;
      put_text(app, held_->first, page_place(mouse + held_->second));
      if (!std::exchange(has_moved_, true)) hold_other_names(app, held_->first);
      return;
    }
    const auto under = std::ranges::find_if(texts, [&](const MovableText& text) { return text.box.holds(mouse); });
    if (!live || !canvas.hovered() || under == texts.end()) return;
    std::vector<ImVec2> frame;
    for (const auto& [x, y] : under->box.ring()) frame.push_back(on_screen({x, y}));
    frame.push_back(frame[0]);
    mark_line(frame);
    if (!canvas.grab()) return;
    select_owner(app, under->key);
    if (ImGui::GetIO().KeyCtrl) return put_text(app, under->key, std::nullopt);
    has_moved_ = false;
    held_ = {under->key, under->middle - mouse};
  }

  void use(App& app, const Canvas& canvas) override {
    if (!held_) canvas.draw_cursor();
    if (!canvas.tapped()) return;
    if (!has_parts(app.volume()))
      return app.say("This scan has no parts to name. Make one with the Wand, or place a Text");
    name_part(app, canvas.snap(canvas.mouse()).value_or(Snap{}).part);
  }

  /// Gives a part its name, or takes that away.
  static void name_part(App& app, const std::string& name) {
    const auto part = std::ranges::find(app.parts(), name, &PartInfo::name);
    if (part == app.parts().end()) return;
    const PartSource source{app.active(), static_cast<int>(part - app.parts().begin())};
    std::optional<PartLabel>& label = *label_of_part(app, source);
    const bool named =
        label ? label->show : std::ranges::count(app.frames.found.texts, TextKey{source}, &MovableText::key) > 0;
    (label ? *label : label.emplace()).show = !named;
  }

  std::optional<std::pair<TextKey, Float2>> held_;  ///< With the way from the mouse to its middle.
  bool has_moved_ = false;
};

const Register<Tool, NamesTool> names_tool(
    {90, "Name", Icon::name, 'N',
     "Click a part to name it, or to take its name off. Drag a name to move it; Ctrl+click puts it back.",
     Orbits::always});

}  // namespace
}  // namespace burin::viewer
