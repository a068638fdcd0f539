#include <fmt/core.h>

#include <algorithm>

#include "app/viewer/scene_widgets.h"
#include "app/viewer/widgets.h"
#include "host/base/words.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {
namespace {

class PartsPanel : public Panel {
  void draw(App& app) override {
    SceneVolume& volume = app.volume();
    heading("Parts");
    if (!has_parts(volume))
      return note(
          "This volume has no parts. Make some in the Find panel, open a label map, or start with --segmentation "
          "FILE.");
    std::vector<PartInfo>& parts = app.parts();
    if (volume.segmentation && !is_own_segmentation(volume) &&
        choice("Drawn as", volume.segmentation->as, "Shapes of their own, or colours on the scan's surface."))
      volume.iso = has_part_surfaces(volume) ? std::nullopt : std::optional(app.statistics().iso);
    if (has_part_surfaces(volume))
      slider("Explode", app.scene().explode, {0, 2, "× %.2f"}, "Moves the parts away from their common centre.");
    text_field("Filter", filter_, "Lists only the parts whose names have this text.");
    if (button("Show all", "Shows every part", column_width(2))) show_all(volume.parts, true);
    ImGui::SameLine();
    if (button("Hide all", "Hides every part", column_width(2))) show_all(volume.parts, false);
    for (int i = 0; i < std::ssize(parts); ++i) {
      if (lower_case(parts[i].name).find(lower_case(filter_)) == std::string::npos) continue;
      ImGui::PushID(i);
      edit_part(volume.parts, parts, parts[i]);
      ImGui::PopID();
    }
  }

  static void show_all(std::vector<Part>& entries, bool visible) {
    for (Part& entry : entries) entry.visible.reset();
    std::erase_if(entries, [](const Part& entry) { return entry == Part{.match = entry.match}; });
    if (!visible) entries.push_back({.match = {"*"}, .visible = false});
  }

  /// `part` is changed too, since the list follows the scene only a frame later.
  static void edit_part(std::vector<Part>& entries, const std::vector<PartInfo>& all, PartInfo& part) {
    const auto entry = [&]() -> Part& { return entry_for(entries, all, part); };
    if (ImGui::Checkbox("##visible", &part.visible)) entry().visible = part.visible;
    tooltip("Shows or hides it.");
    ImGui::SameLine();
    if (Float3 color = float3_of(part.color); ImGui::ColorEdit3("##color", &color.x, ImGuiColorEditFlags_NoInputs))
      entry().color = part.color = to_vector(color);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(4));
    if (auto opacity = static_cast<float>(part.opacity);
        ImGui::SliderFloat("##opacity", &opacity, 0, 1, "%.2f", ImGuiSliderFlags_AlwaysClamp))
      entry().opacity = part.opacity = std::round(100 * opacity) / 100.0;
    tooltip("Its opacity. Under 0.15 it has outlines alone.");
    ImGui::SameLine();
    ImGui::TextUnformatted(part.name.c_str());
    tooltip(fmt::format("{}: label {}, {:.4g} ml. A right click sets its hatching.", part.name, part.value,
                        part.volume / 1000));
    if (!ImGui::BeginPopupContextItem("hatching")) return;
    for (const HatchDirection direction : enumerators<HatchDirection>()) {
      if (ImGui::MenuItem(fmt::format("Hatch: {}", name_of(direction)).c_str())) entry().direction = direction;
    }
    ImGui::EndPopup();
  }

  std::string filter_;
};

const Register<Panel, PartsPanel> parts_panel({112, "Parts", "Show, colour and fade the parts"});

}  // namespace
}  // namespace burin::viewer
