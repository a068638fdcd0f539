#include <fmt/format.h>

#include "app/viewer/actions.h"
#include "app/viewer/widgets.h"
#include "host/prepare/shown_scan.h"
#include "host/volume/phantoms.h"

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
  checkbox("No terraces", app.volume().smooth, {needs_smoothing(app.volume().voxels.value())},
           "Smooths a mask or a label map, and interpolates the shape between thick slices.");
  checkbox("Prefilter", app.volume().prefilter, "Shades by the gradient of a blurred copy, which calms a noisy scan.");
  if (button("Add a volume…", "Up to four share each ray", column_width(2))) add_volume(app);
  ImGui::SameLine();
  ImGui::BeginDisabled(scene.volumes.size() == 1);
  if (button("Remove this one", "Takes it out of the scene", column_width(2)))
    scene.volumes.erase(scene.volumes.begin() + app.active());
  ImGui::EndDisabled();
}

/// `wanted` is kept until the volume changes, since each reading takes a while.
void reading_keys(App& app, Reading& wanted, std::optional<Volume>& of) {
  const SceneVolume& entry = app.volume();
  const Volume& volume = entry.voxels.value();
  if (is_phantom(entry.path)) return;
  if (std::exchange(of, volume) != volume) wanted = entry.read;
  heading("Reading");
  if (const std::vector<std::string>& series = VolumeData::of(volume).series; series.size() > 1) {
    const auto is_wanted = [&](const std::string& line) {
      return wanted.series.empty() ? line.ends_with("(read)") : line.starts_with(wanted.series + ":");
    };
    if (int chosen = static_cast<int>(std::ranges::find_if(series, is_wanted) - series.begin());
        combo("Series", chosen, {series.begin(), series.end()}, "Of the DICOM folder."))
      wanted.series = series[chosen].substr(0, series[chosen].find(':'));
  }
  slider("Frame", wanted.frame, {0}, {0, 999, "%d"},
         "Of a series in time, or of several channels. Ctrl+click to type it.");
  optional_key(
      wanted.spacing, {to_vector(to_glm(volume.spacing()) * (1.0 / entry.read.downsample))},
      [](Vector& spacing) { return vector("Spacing", spacing, "%.4g", "In millimetres, in place of the file's."); });
  text_field("Flip", wanted.flip, "The voxel axes to mirror, such as x or yz.");
  slider("Downsample", wanted.downsample, {1, 8, "%d"}, "Averages so many voxels along each axis.");
  ImGui::BeginDisabled(wanted == entry.read);
  if (button("Read it again", "With these settings", -FLT_MIN)) read_again(app, wanted);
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

    for (const std::string& line : VolumeData::of(volume).notes) note(line);
    reading_keys(app, reading_, read_of_);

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

  Reading reading_;
  std::optional<Volume> read_of_;
};

const Register<Panel, VolumePanel> volume_panel({0, "Volume", "The scan's size, geometry and values"});

}  // namespace
}  // namespace burin::viewer
