#pragma once

#include <burin/scene.h>

#include <memory>

#include "cuda/field/warped_field.h"
#include "host/base/memo.h"
#include "host/base/vectors.h"
#include "host/edit/edited_grid.h"
#include "host/edit/edited_region.h"
#include "host/edit/placed_windows.h"

namespace burin {

/// A volume's edits, selection volumes and cutaway windows, on a device.
class EditedVolume {
 public:
  EditedVolume(Device& device, const Field& scan, const AffineMap& to_world);

  /// Gives the voxels whose shape has changed, or nothing if all is as it was. `iso` is the surface of crops.
  std::optional<VoxelBox> update(const SceneVolume& entry, double iso);
  /// Call it after update(). Returns whether field() has changed. Null is for no windows.
  bool cut(const PlacedWindows* windows);

  /// Undeformed.
  [[nodiscard]] const WarpedField& field() const { return field_; }
  [[nodiscard]] const WarpedField& without_windows() const { return without_windows_; }
  /// On the device, whether or not the field needs it.
  [[nodiscard]] const EditedField* layers() const { return on_device_.data(); }
  [[nodiscard]] const EditedGrid& scan_grid() const { return *scan_; }
  [[nodiscard]] const EditedGrid& selection(int index) const;
  /// The bins of a RayShare; or none, if selection volumes or windows make all rays take the edited path.
  [[nodiscard]] ImageView<int> edited_bins(const Projection& camera, const Int2& size) {
    return has_edited_bins() ? region_.project(camera, size) : ImageView<int>{};
  }
  [[nodiscard]] bool has_edited_bins() const { return selections_.empty() && !has_windows_; }

 private:
  struct Selected {
    std::tuple<Vector, Vector, int> place;
    VoxelBox box;
    std::unique_ptr<EditedGrid> grid;
  };

  void update_selections(const std::vector<Selection>& selections, double iso, GridChange& change);
  /// Uploads the first or the second of the two descriptions: without the windows, and with them.
  [[nodiscard]] WarpedField publish(const EditedField& edited, int slot);

  Field unedited_;
  AffineMap to_world_;
  std::unique_ptr<EditedGrid> scan_;
  std::vector<Selected> selections_;
  EditedField layers_;
  Buffer<EditedField> on_device_;
  EditedRegion region_{on_device_.device()};
  bool has_windows_ = false;
  WarpedField without_windows_, field_;
  std::optional<std::uint64_t> windows_revision_;
  Memo<std::tuple<std::vector<Edit>, std::vector<Selection>, std::vector<Tag>, double>> input_;
};

/// The transfer functions of a volume's selections and tags, in the order of Material::look from 1. Their
/// curves may be empty.
[[nodiscard]] std::vector<Transfer> extra_transfers(const SceneVolume& entry);

}  // namespace burin
