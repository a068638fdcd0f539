#include <fmt/format.h>

#include "app/viewer/actions.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

void choose_volume(App& app) {
  Scene& scene = app.scene();
  heading("Volumes");
  if (scene.volumes.size() > 1) {
    std::vector<std::string> names;
    names.reserve(scene.volumes.size());
    for (const SceneVolume& entry : scene.volumes)
      names.push_back(fmt::format("{}: {}", names.size() + 1, entry.path.filename().string()));
    if (int chosen = app.active(); combo("Work on", chosen, {names.begin(), names.end()},
                                         "The volume that the panels change, and that tools pick on."))
      app.chosen_volume = chosen;
    choice("Combine", scene.combine, "How the volume style joins their samples.");
  }
  checkbox("Prefilter", app.volume().prefilter, "Shades by the gradient of a blurred copy, which calms a noisy scan.");
  if (button("Add a volume…", "Up to four share each ray", column_width(2))) add_volume(app);
  ImGui::SameLine();
  ImGui::BeginDisabled(scene.volumes.size() == 1);
  if (button("Remove this one", "Takes it out of the scene", column_width(2)))
    scene.volumes.erase(scene.volumes.begin() + app.active());
  ImGui::EndDisabled();
}

class VolumePanel : public Panel {
  void draw(App& app) override {
    choose_volume(app);
    const SceneVolume& entry = app.volume();
    const Volume& volume = entry.voxels.value();
    Vector extent = volume.spacing();
    for (std::size_t i = 0; i < 3; ++i) extent.at(i) *= volume.size().at(i);
    heading("Scan");
    fact("File", entry.path);
    fact("Voxels", fmt::format("{}", fmt::join(volume.size(), " × ")));
    fact("Spacing", fmt::format("{:.4g} mm", fmt::join(volume.spacing(), " × ")));
    fact("Extent", fmt::format("{:.4g} mm", fmt::join(extent, " × ")));
    fact("Type", volume.type());
    fact("Values", fmt::format("{:g}", fmt::join(volume.range(), " to ")));
    fact("Memory", fmt::format("{:.1f} MiB", static_cast<double>(VolumeData::of(volume).voxels.bytes()) / (1 << 20)));

    heading("Voxel to world (RAS, mm)");
    if (!ImGui::BeginTable("matrix", 4)) return;
    for (const auto& row : volume.to_world()) {
      for (const double number : row) {
        ImGui::TableNextColumn();
        ImGui::Text("%.4g", number + 0.0);
      }
    }
    ImGui::EndTable();
  }
};

const Register<Panel, VolumePanel> volume_panel({0, "Volume", "The scan's size, geometry and values"});

}  // namespace
}  // namespace burin::viewer
