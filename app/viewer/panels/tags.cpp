// Tags and detail boxes, which both give some of the voxels a look of their own.
#include <fmt/core.h>

#include <bit>

#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class TagsPanel : public ListPanel<Tag> {
 public:
  TagsPanel() : ListPanel("Tags") {}

 private:
  std::vector<Tag>& list(App& app) override { return app.volume().tags; }
  std::string default_title(const Tag& tag, int /*number*/) override { return fmt::format("Tag {}", tag.id); }

  void selected(App& app, const Item& item) override {
    if (item.index >= 0) app.tool_state.brush.tag = list(app).at(item.index).id;
  }

  void draw_page(App& app) override {
    note(
        "A tag marks material, to give it a look of its own. In a detail box, edits are finer than the scan's voxels.");
    if (button("Brush a tag on", "Chooses the Brush", column_width(2))) {
      app.tool = "Brush";
      app.tool_state.brush.type = EditType::tag;
    }
    ImGui::SameLine();
    if (button("Add a detail box", "Around the middle of the picture", column_width(2))) add_detail_box(app);
  }

  void draw_item(App& app, const Item& item) override {
    Tag& tag = list(app).at(item.index);
    color("Colour", tag.color, {Color{1, 1, 1}}, "A right click takes it off.");
    stroke_style("Style", tag.style);
    if (section("Transfer function")) transfer_.draw(app, tag.transfer);
  }

  TransferEditor transfer_;
};

/// The scene's `selections`.
class DetailBoxesPanel : public ListPanel<Selection> {
 public:
  DetailBoxesPanel() : ListPanel("Detail boxes") {}

 private:
  std::vector<Selection>& list(App& app) override { return app.volume().selections; }
  std::string default_title(const Selection& /*box*/, int number) override {
    return fmt::format("Detail box {}", number);
  }

  void draw_page(App& /*app*/) override { note("In a detail box, edits are finer than the scan's voxels."); }

  void draw_item(App& app, const Item& item) override {
    Selection& box = list(app).at(item.index);
    if (bool edited = app.tool_state.detail_box == item.index;
        checkbox("Brush on it", edited, "The Brush and the Lasso edit this box, and not the scan."))
      app.tool_state.detail_box = edited ? item.index : -1;
    vector("From", box.from, "%.1f mm", "A corner of the box.");
    vector("To", box.to, "%.1f mm", "The opposite corner.");
    if (int power = std::countr_zero(static_cast<unsigned>(box.scale)) - 1;
        combo("Resolution", power, {"2×", "4×", "8×"}, "Of the scan's."))
      box.scale = 2 << power;
    if (section("Transfer function")) transfer_.draw(app, box.transfer);
  }

  TransferEditor transfer_;
};

const Register<Panel, TagsPanel> tags_panel({90, "Tags", Icon::tag, "Material with a look of its own"});
const Register<Panel, DetailBoxesPanel> detail_boxes_panel({100, "Detail boxes", Icon::detail,
                                                            "Finer voxels, for edits"});

}  // namespace

/// Around the point of the surface in the middle of the picture.
void add_detail_box(App& app) {
  const auto add = [&app](const Vector& middle) {
    std::vector<Selection>& boxes = app.volume().selections;
    if (std::ssize(boxes) == max_selections) return;
    const glm::dvec3 half(16 * app.scan().voxel_mm());
    app.tool_state.detail_box = static_cast<int>(boxes.size());
    boxes.push_back({to_vector(to_glm(middle) - half), to_vector(to_glm(middle) + half)});
    app.select({"Detail boxes", app.tool_state.detail_box});
    app.tool = "Brush";
  };
  const auto [width, height] = app.scene().size;
  app.say("A detail box goes where the middle of the picture shows a surface. A double click centres a point");
  app.pick(Float2{to_float(width), to_float(height)} * 0.5F, app.active(),
           [&app, add](const Vector& hit) { app.undeform(app.scene(), hit, add); });
}

}  // namespace burin::viewer
