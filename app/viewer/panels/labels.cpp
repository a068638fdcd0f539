#include <fmt/core.h>

#include "app/viewer/scene_widgets.h"
#include "app/viewer/widgets.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

/// Chooses one of a list, if it has any, and gives it.
template <class Item, class Name>
Item* choose_item(std::vector<Item>& items, int& chosen, const Name& name_of_item) {
  if (items.empty()) return nullptr;
  chosen = min(chosen, static_cast<int>(items.size()) - 1);
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(fmt::format("{}: {}", names.size() + 1, name_of_item(item)));
  combo("Work on", chosen, {names.begin(), names.end()}, "Or click its handle in the picture.");
  return &items[chosen];
}

template <class Item>
auto file_of(App& app, std::vector<Item> SceneVolume::* list, int index, fs::path Item::* key) {
  return [&app, list, index, key] {
    return index < std::ssize(app.volume().*list) ? &((app.volume().*list)[index].*key) : nullptr;
  };
}

void label_keys(App& app) {
  std::vector<Label>& labels = app.volume().labels;
  Label* own = choose_item(labels, app.tool_state.chosen_label, [](const Label& item) { return item.text; });
  if (own == nullptr) return note("With the Label tool (T), click a label's centre and then its direction.");
  if (std::string text = own->text;
      text_field("Text", text, "In any script that an installed font has.") && !text.empty())
    own->text = text;
  if (own->size) {
    slider("Size", *own->size, {3, 72, "%.1f pt", true}, "On paper.");
  } else {
    slider("Height", own->height, {0.1, 100, "%.3g mm", true}, "Ctrl+wheel over the picture changes it too.");
  }
  if (bool in_points = own->size.has_value();
      checkbox("In points", in_points, "It has a size on paper, and the font of the Plate panel."))
    own->size = in_points ? std::optional(lettering_points(app.scene())) : std::nullopt;
  color("Colour", own->color, {Color{}}, "A right click takes it back to the style's.");
  if (bool leader = own->leader || own->place;
      checkbox("Leader", leader, "It stands beside the picture, with a line to its point."))
    std::tie(own->leader, own->place) = std::pair(leader, std::nullopt);
  file_key(app, "Font", {".ttf", ".otf", ".ttc"},
           file_of(app, &SceneVolume::labels, app.tool_state.chosen_label, &Label::font));
  file_key(app, "Image", {".png"}, file_of(app, &SceneVolume::labels, app.tool_state.chosen_label, &Label::image));
  if (button("Remove this label", "Or Ctrl+click its handle", -FLT_MIN))
    labels.erase(labels.begin() + app.tool_state.chosen_label);
}

void window_keys(App& app) {
  std::vector<Cutaway>& windows = app.volume().cutaways;
  Cutaway* own =
      choose_item(windows, app.tool_state.chosen_window, [](const Cutaway& item) { return name_of(item.shape); });
  if (own == nullptr) return note("With the Cut tool (W), click a window's centre and then its direction.");
  const Scale millimetres{0.1, 300, "%.3g mm", true};
  slider("Width", own->width, millimetres, "Over the surface.");
  slider("Height", own->height, millimetres, "Over the surface.");
  slider("Depth", own->depth, millimetres, "Under the surface.");
  choice("Shape", own->shape, "A mask takes its place.");
  file_key(app, "Mask", {".png"}, file_of(app, &SceneVolume::cutaways, app.tool_state.chosen_window, &Cutaway::mask));
  const auto [low, high] = app.volume().voxels.value().range();
  slider("Spare from", own->spare, {high}, {low, high, "%.4g (scan units)"},
         "Material from this value up stays, such as the bone under skin.");
  if (button("Remove this window", "Or Ctrl+click its handle", -FLT_MIN))
    windows.erase(windows.begin() + app.tool_state.chosen_window);
}

class LabelsPanel : public Panel {
  void draw(App& app) override {
    heading("Labels");
    label_keys(app);
    heading("Cutaway windows");
    ImGui::PushID("windows");
    window_keys(app);
    ImGui::PopID();
  }
};

const Register<Panel, LabelsPanel> labels_panel({130, "Labels", "Labels and cutaway windows that lie on the surface"});

}  // namespace
}  // namespace burin::viewer
