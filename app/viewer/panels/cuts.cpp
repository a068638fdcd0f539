#include "host/scene/cuts.h"

#include <fmt/core.h>

#include "app/viewer/scene_widgets.h"
#include "app/viewer/widgets.h"
#include "host/scene/keys.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

/// It opens toward the eye, at the camera's target.
Cut new_cut(App& app, CutType type) {
  const Camera& camera = app.scene().camera.value();
  Cut cut = resolve_cuts({.camera = camera, .cuts = {{type}}}, to_glm(camera.target))[0];
  if (type == CutType::box) {
    const glm::dvec3 to_eye = to_glm(camera.eye) - to_glm(camera.target);
    cut.from = camera.target;
    for (int axis = 0; axis < 3; ++axis)
      cut.to.at(axis) = std::round(cut.from.at(axis) + std::copysign(pixel_at_target(camera, {1, 1}), to_eye[axis]));
  }
  if (type == CutType::window)
    cut.around = {std::ranges::min(app.parts(), {}, [](const PartInfo& part) {
                    return std::pair(!part.visible, part.volume);
                  }).name};
  return cut;
}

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
      direction_key("Normal", cut.normal.value(), {}, "Toward the side that is removed.");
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
      vector("Point", cut.point.value(), "%.1f mm", "On its edge.");
      direction_key("Axis", cut.axis, cut.direction.value(), "Along its edge.");
      direction_key("Direction", cut.direction.value(), cut.axis, "Through its middle.");
      slider("Angle", cut.angle.value(), {1, 359, "%.0f°"}, "Between its walls.");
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

/// Returns false to remove it. Its defaults are written down only once it is changed.
bool edit_cut(App& app, Cut& stored, const Cut& resolved) {
  Cut cut = resolved;
  shape_keys(app, cut);
  patterns_field("Only", cut.only, "If any are named, it cuts nothing else.");
  patterns_field("Spare", cut.spare, "It leaves these whole.");
  if (cut != resolved) stored = cut;
  label("");
  return !button("Remove", "Takes this cut out of the scene", -FLT_MIN);
}

class CutsPanel : public Panel {
  void draw(App& app) override {
    Scene& scene = app.scene();
    heading("Add a cut");
    for (const CutType type : enumerators<CutType>()) {
      const bool lacks_parts = type == CutType::window && (!has_part_surfaces(app.volume()) || app.parts().empty());
      ImGui::BeginDisabled(scene.cuts.size() >= max_cuts || lacks_parts);
      if (button(name_of(type),
                 type == CutType::window ? "A cone through all that hides some parts" : "It opens toward the eye",
                 column_width(4)))
        scene.cuts.push_back(new_cut(app, type));
      ImGui::EndDisabled();
      ImGui::SameLine();
    }
    ImGui::NewLine();
    choice("Cut faces", scene.section.face, "Ruled, blank, or the scan's values in lines or in dots.");
    if (shows_values(scene.section.face)) edit_range(app);

    const Volume& first = scene.volumes[0].voxels.value();
    const glm::dvec3 middle =
        affine_of(first.to_world())((glm::dvec3(first.size()[0], first.size()[1], first.size()[2]) - 1.0) / 2.0);
    const std::vector<Cut> resolved = resolve_cuts(scene, middle);
    for (int i = 0; i < std::ssize(scene.cuts); ++i) {
      heading(fmt::format("{}: {}", i + 1, name_of(scene.cuts[i].type)).c_str());
      ImGui::PushID(i);
      const bool kept = edit_cut(app, scene.cuts[i], resolved[i]);
      ImGui::PopID();
      if (kept) continue;
      scene.cuts.erase(scene.cuts.begin() + i);
      break;
    }
  }

  static void edit_range(App& app) {
    const Statistics& statistics = app.statistics();
    std::optional<std::array<double, 2>>& key = app.scene().section.range;
    const std::array<double, 2> before =
        key.value_or(section_range(statistics, app.volume().iso.value_or(statistics.iso)));
    std::array<double, 2> range = before;
    for (const int end : {0, 1}) {
      slider(end == 0 ? "Darkest" : "Lightest", range.at(end), {statistics.low, statistics.high, "%.4g (scan units)"},
             "A right click makes both automatic.");
      if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) key.reset();
    }
    if (range != before && range[0] != range[1]) key = range;
  }
};

const Register<Panel, CutsPanel> cuts_panel({150, "Cuts", "Planes, boxes, wedges, and windows that fit around parts"});

}  // namespace
}  // namespace burin::viewer
