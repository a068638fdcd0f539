// Labels and cutaways, which both lie on the surface.
#include <fmt/core.h>

#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/print.h"

namespace burin::viewer {
namespace {

template <class Member>
auto file_of(App& app, std::vector<Member> SceneVolume::* list, int index, fs::path Member::* key) {
  return [&app, list, index, key] {
    return index < std::ssize(app.volume().*list) ? &((app.volume().*list)[index].*key) : nullptr;
  };
}

class LabelsPanel : public ListPanel<Label> {
 public:
  LabelsPanel() : ListPanel("Texts") {}

 private:
  std::vector<Label>& list(App& app) override { return app.volume().labels; }
  std::string default_title(const Label& label, int /*number*/) override { return label.image.filename(); }
  std::string warning(App& app, const Item& item) override {
    return lettering_warning(app, fmt::format("volumes[{}].labels[{}]", app.active(), item.index));
  }

  void draw_page(App& /*app*/) override { note("With the Text tool (T), click the figure and type."); }

  void draw_item(App& app, const Item& item) override {
    Label& own = list(app).at(item.index);
    if (std::exchange(app.tool_state.wants_text, false)) ImGui::SetKeyboardFocusHere();
    if (std::string text = own.text;
        text_field("Text", text, "In any script that an installed font has.") && !text.empty())
      own.text = text;
    if (own.size) {
      slider("Size", *own.size, {3, 72, "%.1f pt", true}, "On paper.");
    } else {
      slider("Height", own.height, {0.1, 100, "%.3g mm", true}, "Ctrl+wheel over the picture changes it too.");
    }
    if (bool in_points = own.size.has_value();
        checkbox("In points", in_points, "It has a size on paper, and the font of the Lettering."))
      own.size = in_points ? std::optional(lettering_points(app.scene())) : std::nullopt;
    color("Colour", own.color, {Color{}}, "A right click takes it back to the style's.");
    if (bool leader = own.leader || own.place;
        checkbox("Leader", leader, "It stands beside the picture, with a line to its point."))
      std::tie(own.leader, own.place) = std::pair(leader, std::nullopt);
    file_key(app, "Font", {".ttf", ".otf", ".ttc"}, file_of(app, &SceneVolume::labels, item.index, &Label::font));
    file_key(app, "Image", {".png"}, file_of(app, &SceneVolume::labels, item.index, &Label::image));
  }
};

class CutawaysPanel : public ListPanel<Cutaway> {
 public:
  CutawaysPanel() : ListPanel("Portholes") {}

 private:
  std::vector<Cutaway>& list(App& app) override { return app.volume().cutaways; }
  std::string default_title(const Cutaway& /*cutaway*/, int number) override {
    return fmt::format("Porthole {}", number);
  }
  std::string warning(App& app, const Item& item) override {
    const auto& all = app.frames.found.cutaway_problems;
    return app.active() < std::ssize(all) && item.index < std::ssize(all[app.active()]) ? all[app.active()][item.index]
                                                                                        : "";
  }

  void draw_page(App& /*app*/) override {
    note("A porthole is a shallow opening that follows the surface. Click one with the Porthole tool (W).");
  }

  void draw_item(App& app, const Item& item) override {
    Cutaway& own = list(app).at(item.index);
    const Scale millimetres{0.1, 300, "%.3g mm", true};
    slider("Width", own.width, millimetres, "Over the surface.");
    slider("Height", own.height, millimetres, "Over the surface.");
    slider("Depth", own.depth, millimetres, "Under the surface.");
    choice("Shape", own.shape, "A mask takes its place.");
    file_key(app, "Mask", {".png"}, file_of(app, &SceneVolume::cutaways, item.index, &Cutaway::mask));
    const auto [low, high] = app.volume().voxels.value().range();
    slider("Keeps above", own.spare, {high}, {low, high, app.value_format()},
           "Material from this value up stays, such as the bone under skin.");
  }
};

const Register<Panel, CutawaysPanel> cutaways_panel({40, "Portholes", Icon::cutaway,
                                                     "Openings that follow the surface"});
const Register<Panel, LabelsPanel> labels_panel({60, "Texts", Icon::label, "Text that lies on the surface"});

}  // namespace
}  // namespace burin::viewer
