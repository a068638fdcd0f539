#include <fmt/format.h>

#include "app/viewer/app.h"
#include "app/viewer/widgets.h"

namespace burin::viewer {
namespace {

class VolumePanel : public Panel {
  void draw(App& app) override {
    for (const SceneVolume& entry : app.scene().volumes) {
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
      if (!ImGui::BeginTable("matrix", 4)) continue;
      for (const auto& row : volume.to_world()) {
        for (const double number : row) {
          ImGui::TableNextColumn();
          ImGui::Text("%.4g", number + 0.0);
        }
      }
      ImGui::EndTable();
    }
  }
};

const Register<Panel, VolumePanel> registered({0, "Volume", "The scan's size, geometry and values"});

}  // namespace
}  // namespace burin::viewer
