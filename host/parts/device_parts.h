#pragma once

#include <memory>

#include "host/base/progress.h"
#include "host/field/device_volume.h"
#include "host/parts/catalog.h"
#include "host/warp/placed_cuts.h"

namespace burin {

/// A small volume for each part, with its surface at 0. One is made when its part first shows, and
/// is kept while that is hidden.
class DeviceParts {
 public:
  enum class Shape : std::uint8_t { smooth, voxels };
  DeviceParts(Device& device, Shape shape) : device_(&device), shape_(shape) {}

  /// It keeps the fields of the parts that the last catalog had too. This one must last until the next call.
  void assign(const PartCatalog& catalog);

  // The two steps of DeviceVolume, for the parts that show. `scan` is their volume, and has taken the same step.
  // With `has_slopes`, the parts that a range bounds get the scan's own isosurfaces.
  void edit(const SceneVolume& entry, const DeviceVolume& scan, bool has_slopes, const std::vector<PartState>& states,
            const Task& task = {});
  void cut_and_deform(const Scene& scene, const DeviceVolume& scan, const PlacedWindows& windows,
                      const PlacedCuts& cuts, const std::vector<PartState>& states);

  /// Of a part that shows.
  [[nodiscard]] DeviceVolume& at(int part) const { return *shapes_.at(part).volume; }

 private:
  struct Entry {
    SharedVoxels voxels;
    std::unique_ptr<DeviceVolume> volume;
    std::optional<std::uint64_t> edit_count;  ///< The scan's, when this last took its edits.
  };

  Device* device_;
  const PartCatalog* catalog_ = nullptr;
  Shape shape_;
  std::vector<int> levels_;
  std::vector<Entry> shapes_;
};

}  // namespace burin
