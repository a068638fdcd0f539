#include <fmt/format.h>

#include "app/viewer/files/files.h"
#include "app/viewer/terms.h"
#include "app/viewer/ui/widgets.h"
#include "host/prepare/shown_scan.h"
#include "host/volume/phantoms.h"

namespace burin::viewer {
namespace {

void drawing_keys(App& app) {
  heading("Drawing");
  if (app.scene().volumes.size() > 1)
    choice("Combine", app.scene().combine, "How the style Volume joins the volumes' samples.");
  checkbox("Smooth steps", app.volume().smooth, {needs_smoothing(app.volume().voxels.value())},
           "Smooths a mask or a label map, and interpolates the shape between thick slices.");
  checkbox("Calm noise", app.volume().prefilter, "Shades by the gradient of a blurred copy, which calms a noisy scan.");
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

class VolumesPanel : public ListPanel<SceneVolume> {
 public:
  VolumesPanel() : ListPanel("Volumes") {}

 private:
  std::vector<SceneVolume>& list(App& app) override { return app.scene().volumes; }
  std::string default_title(const SceneVolume& volume, int /*number*/) override { return scan_title(volume.path); }

  /// The outliner then lists this one's items, and the tools work on it.
  void selected(App& app, const Item& item) override { app.chosen_volume = item.index; }

  void remove(App& app, const Item& item) override {
    if (list(app).size() == 1) return app.say("A scene needs one volume. File › Open puts another in its place");
    ListPanel::remove(app, item);
    app.chosen_volume = 0;
  }

  std::string warning(App& app, const Item& item) override {
    const std::vector<std::string>& notes = VolumeData::of(list(app).at(item.index).voxels.value()).notes;
    if (std::ranges::count(notes, no_spacing) > 0) return "The file has no spacing, so voxels are taken as 1 mm";
    return std::ranges::count(notes, no_orientation) > 0
               ? "The file has no orientation, so its sides may be named wrongly"
               : "";
  }

  void draw_item(App& app, const Item& /*item*/) override {
    const SceneVolume& entry = app.volume();
    const Volume& volume = entry.voxels.value();
    Vector extent = volume.spacing();
    for (std::size_t i = 0; i < 3; ++i) extent.at(i) *= volume.size().at(i);
    if (list(app).size() > 1) note("The tools work on this volume, and the outliner lists its items.");
    if (!is_phantom(entry.path)) fact("File", entry.path);
    if (entry.segmentation && !entry.segmentation->path.empty()) fact("Segmentation", entry.segmentation->path);
    fact("Voxels", fmt::format("{}", fmt::join(volume.size(), " × ")));
    fact("Spacing", fmt::format("{:.4g} mm", fmt::join(volume.spacing(), " × ")));
    fact("Extent", fmt::format("{:.4g} mm", fmt::join(extent, " × ")));
    fact("Type", volume.type());
    fact("Values", fmt::format("{:g}", fmt::join(volume.range(), " to ")));
    fact("Memory", fmt::format("{:.1f} MiB", static_cast<double>(VolumeData::of(volume).voxels.bytes()) / (1 << 20)));

    for (const std::string& line : VolumeData::of(volume).notes) note(in_viewer_words(line));
    drawing_keys(app);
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

const Register<Panel, VolumesPanel> volumes_panel({10, "Volumes", Icon::volume, "The scans", Listing::flat});

}  // namespace
}  // namespace burin::viewer
