#pragma once

#include "cuda/surface/particles.h"
#include "host/parts/data_colors.h"
#include "host/parts/device_parts.h"
#include "host/parts/part_finder.h"
#include "host/parts/region_grid.h"

namespace burin {

/// What is read from files for one of a scene's volumes.
struct LoadedVolume {
  Volume voxels;
  Volume shown;                                ///< The same, or a smoothed and cleaned copy.
  std::shared_ptr<const PartCatalog> catalog;  ///< Null without a segmentation.
  bool operator==(const LoadedVolume&) const = default;
};

/// How far an update has taken a body's field.
enum class FieldStage : std::uint8_t { edited, cut, deformed };

/// A scene's volumes and parts on a device, edited and deformed. It gives the bodies of a Plan their fields.
class DeviceScene {
 public:
  DeviceScene(Device& device, const std::vector<LoadedVolume>& loaded, Diagnostics diagnostics);

  [[nodiscard]] bool holds(const std::vector<LoadedVolume>& loaded) const;
  void update(const Scene& scene);
  /// It finds the parts, but builds no shapes.
  [[nodiscard]] std::vector<PartInfo> list_parts(const Scene& scene, int volume);

  [[nodiscard]] Device& device() const { return surface_bodies_.device(); }
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }
  /// Changes whenever the field of a volume or of a part that shows does, or a table of data.
  [[nodiscard]] std::uint64_t revision() const { return revision_ + data_revision_; }

  /// Throws for an index that the scene does not have.
  [[nodiscard]] DeviceVolume& volume(int index = 0) const { return *entry(index).scan; }
  /// The same with the file's own values, for probes and exports. The scene must be that of the last update.
  [[nodiscard]] DeviceVolume& measured_volume(const Scene& scene, int index);
  [[nodiscard]] const PartCatalog* catalog(int volume) const { return entry(volume).catalog.get(); }
  /// Changes with any catalog.
  [[nodiscard]] std::uint64_t catalog_revision() const { return catalog_revision_; }
  [[nodiscard]] const PlacedWindows& windows(int volume) const { return entry(volume).windows; }
  [[nodiscard]] const PlacedCuts& cuts() const { return cuts_; }
  /// Of the volumes that have `data` and want a colour bar.
  [[nodiscard]] std::vector<ColorScale> color_scales(const Scene& scene) const;
  /// The box of a volume's grid, undeformed.
  [[nodiscard]] Box extent(int volume = 0) const;
  /// For each volume.
  [[nodiscard]] const std::vector<std::vector<PartState>>& parts() const { return parts_; }
  /// `spreads` is as in RegionGrid.
  [[nodiscard]] const LabelGrid& regions(int volume, bool spreads);

  [[nodiscard]] DeviceVolume& volume_of(const PlannedBody& body) const;
  /// The size of the finest detail that a body's data can hold.
  [[nodiscard]] float voxel_mm(const PlannedBody& body) const;
  /// The bodies of a volume's parts that show.
  [[nodiscard]] std::vector<PlannedBody> part_bodies(const Scene& scene, int volume) const;
  /// The outermost isosurface of a volume's values.
  [[nodiscard]] PlannedBody scan_body(const Scene& scene, int volume, std::optional<double> iso = {}) const;
  /// What a point of the undeformed volume lies on: the nearest part, or else the scan. Nothing for a hidden part.
  [[nodiscard]] std::optional<PlannedBody> body_near(const Scene& scene, int volume, const Vector& point) const;
  /// The surface of the union of some bodies. It lasts until the next call.
  [[nodiscard]] Isosurface isosurface(const std::vector<PlannedBody>& bodies, FieldStage stage = FieldStage::deformed);

 private:
  struct Entry {
    LoadedVolume loaded;
    std::unique_ptr<DeviceVolume> scan;
    PlacedWindows windows;
    std::unique_ptr<DeviceVolume> measured;  ///< Only if the scan shows a copy, and the file's values are needed.
    std::optional<PartFinder> finder;
    std::shared_ptr<const PartCatalog> catalog;
    std::map<SharedVoxels, std::optional<double>> means;
    std::optional<DeviceParts> parts;
    std::map<bool, RegionGrid> regions;
    /// By isovalue: copies of the scan for the surfaces that are cut otherwise than it is.
    std::map<double, std::unique_ptr<DeviceVolume>> surfaces;
    std::optional<DataColors> data;
    Memo<std::tuple<std::optional<PartData>, std::filesystem::file_time_type, std::shared_ptr<const PartCatalog>>>
        data_input;
    Memo<std::tuple<std::vector<Part>, bool, bool, bool, std::vector<Cut>, Focus, std::uint64_t>> parts_input;
    std::vector<std::string> told_see_through;
  };

  [[nodiscard]] const Entry& entry(int index) const;
  /// The scan with the file's own values.
  [[nodiscard]] DeviceVolume& values_of(Entry& own);
  [[nodiscard]] std::vector<PlacedCut> cuts_of(const Surface& surface) const;
  void edit_and_find_parts(const Scene& scene, int index);
  void update_states(const Scene& scene, int index);
  void place_windows(const Scene& scene, int index);
  void cut_and_deform(const Scene& scene, int index);
  [[nodiscard]] double crop_iso(const Scene& scene, int index) const;
  [[nodiscard]] const WindowTarget& window_target(const Scene& scene, int cut);

  Diagnostics diagnostics_;
  std::deque<Entry> entries_;
  std::vector<std::vector<PartState>> parts_;
  Buffer<Body> surface_bodies_;
  Memo<std::tuple<std::vector<Cut>, std::vector<std::string>, std::vector<std::vector<Surface>>, std::uint64_t>>
      patterns_input_;
  PlacedCuts cuts_;
  std::map<int, std::pair<Memo<std::pair<Scene, std::uint64_t>>, WindowTarget>> targets_;
  std::uint64_t revision_ = 0, catalog_revision_ = 0, data_revision_ = 0;
};

}  // namespace burin
