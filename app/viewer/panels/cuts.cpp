#include "host/scene/cuts.h"

#include <fmt/core.h>

#include "app/viewer/panels/scene_widgets.h"
#include "app/viewer/panels/shared_controls.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"
#include "host/scene/keys.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// A direction never becomes zero, or lies along `other`.
void direction_key(const char* name, Vector& key, const Vector& other, const std::string& help) {
  Vector edited = key;
  if (!vector(name, edited, "%.2f", help)) return;
  if (length(other == Vector{} ? to_glm(edited) : cross(to_glm(edited), to_glm(other))) > 1e-3) key = edited;
}

void shape_keys(App& app, Cut& cut) {
  switch (cut.type) {
    case CutType::plane:
      vector("Point", cut.point.value(), "%.1f mm", "On the plane.");
      direction_key("Normal", cut.normal.value(), {}, "Toward the side that is cut away.");
      position_slider(app, cut.point.value(), cut.normal.value());
      label("");
      if (button("Face the eye", "Turns the plane", -FLT_MIN))
        cut.normal = to_vector(-view_axes(app.scene().camera.value())[2]);
      return;
    case CutType::box:
      if (Cut edited = cut; static_cast<int>(vector("From", edited.from, "%.1f mm", "One corner.")) +
                                    static_cast<int>(vector("To", edited.to, "%.1f mm", "The opposite corner.")) >
                                0 &&
                            all(notEqual(to_glm(edited.from), to_glm(edited.to))))
        cut = edited;
      checkbox("Invert", cut.invert, "The box is what stays.");
      return;
    case CutType::wedge:
      slider("Angle", cut.angle.value(), {1, 359, "%.0f°"}, "Between its walls.");
      vector("Point", cut.point.value(), "%.1f mm", "On its edge.");
      direction_key("Axis", cut.axis, cut.direction.value(), "Along its edge.");
      direction_key("Direction", cut.direction.value(), cut.axis, "Through its middle.");
      checkbox("Invert", cut.invert, "The wedge is what stays.");
      return;
    case CutType::window:
      if (std::vector<std::string> around = cut.around;
          patterns_field("Around", around, "The parts that it lays bare.") && !around.empty())
        cut.around = around;
      slider("Margin", cut.margin, {0, 50, "%.1f mm"}, "Around those parts.");
      slider("Angle", cut.angle.value(), {0, 150, "%.0f°"}, "How widely it opens toward the eye.");
      return;
  }
}

void section_range_controls(App& app) {
  const Statistics& statistics = app.statistics();
  std::optional<std::array<double, 2>>& key = app.scene().section.range;
  const std::array<double, 2> before =
      key.value_or(section_range(statistics, app.volume().iso.value_or(statistics.iso)));
  std::array<double, 2> range = before;
  for (const int end : {0, 1}) {
    slider(end == 0 ? "Darkest" : "Lightest", range.at(end), {statistics.low, statistics.high, app.value_format()},
           "A right click makes both automatic.");
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) key.reset();
  }
  if (range != before && range[0] != range[1]) key = range;
}

void cut_face_controls(App& app) {
  choice("Cut faces", app.scene().section.face, "Of all cuts: ruled, blank, or the scan's values in lines or in dots.");
  if (shows_values(app.scene().section.face)) section_range_controls(app);
}

class CutsPanel : public ListPanel<Cut> {
 public:
  CutsPanel() : ListPanel("Cuts") {}

 private:
  std::vector<Cut>& list(App& app) override { return app.scene().cuts; }
  std::string default_title(const Cut& cut, int number) override {
    return fmt::format("{} {}", term_of(cut.type).word, number);
  }

  void draw_page(App& app) override {
    add_cut_buttons(app);
    cut_face_controls(app);
  }

  /// Its defaults are written down only once it is changed.
  void draw_item(App& app, const Item& item) override {
    const Cut resolved = resolved_cuts(app).at(item.index);
    Cut cut = resolved;
    shape_keys(app, cut);
    patterns_field("Cuts only", cut.only, "If any parts are named, it cuts nothing else.");
    patterns_field("Leaves whole", cut.spare, "It leaves these parts whole.");
    if (cut != resolved) app.scene().cuts[item.index] = cut;
    cut_face_controls(app);
  }
};

const Register<Panel, CutsPanel> cuts_panel({30, "Cuts", Icon::cut, "Wedges, planes, boxes, and windows around parts"});

}  // namespace

std::vector<Cut> resolved_cuts(App& app) {
  const VolumeData& first = VolumeData::of(app.scene().volumes[0].voxels.value());
  return resolve_cuts({.camera = app.scene().camera, .cuts = app.scene().cuts},
                      first.to_world((to_glm(first.voxels.size) - 1.0) / 2.0));
}

bool can_add_cut(App& app, CutType type) {
  return app.scene().cuts.size() < max_cuts &&
         (type != CutType::window || (has_part_surfaces(app.volume()) && !app.selected.part.empty()));
}

void add_cut(App& app, CutType type) {
  const Camera& camera = app.scene().camera.value();
  Cut cut = resolve_cuts({.camera = camera, .cuts = {{type}}}, to_glm(camera.target))[0];
  if (type == CutType::box) {
    const glm::dvec3 to_eye = to_glm(camera.eye) - to_glm(camera.target);
    cut.from = camera.target;
    for (int axis = 0; axis < 3; ++axis)
      cut.to.at(axis) = cut.from.at(axis) + std::copysign(0.6 * app.extent().sides()[axis], to_eye[axis]);
  }
  if (type == CutType::window) cut.around = {app.selected.part};
  app.scene().cuts.push_back(cut);
  app.select({"Cuts", static_cast<int>(app.scene().cuts.size()) - 1});
}

void add_cut_buttons(App& app) {
  for (const CutType type : {CutType::wedge, CutType::plane, CutType::box, CutType::window}) {
    if (type != CutType::wedge) ImGui::SameLine();
    ImGui::BeginDisabled(!can_add_cut(app, type));
    if (icon_button(Icon::add, term_of(type).word, term_of(type).help, true, false, is_inline() ? 0 : column_width(4)))
      add_cut(app, type);
    ImGui::EndDisabled();
  }
}

}  // namespace burin::viewer
