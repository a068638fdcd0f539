#pragma once

#include <optional>

#include "cuda/field/minmax_grid.h"
#include "cuda/runtime/buffer.h"
#include "host/base/vectors.h"
#include "host/edit/edited_volume.h"
#include "host/field/coarse_volume.h"
#include "host/volume/statistics.h"
#include "host/warp/deformation.h"

namespace burin {

/// Receivers of notices and of recoverable errors.
struct Diagnostics {
  Notify notice;
  /// For a label, a window or a part that cannot be made. If it does not throw, that one is left out.
  Notify reject;
  const Progress* progress = nullptr;
};

[[nodiscard]] Field field_of(const VolumeData& data, const VoxelView& placed);

/// A volume on a device, with all that is derived from its voxels, its edits and its warps. Each of those is made on
/// first use.
class DeviceVolume {
 public:
  /// `shown` is what is drawn in its place: the same, or a copy over the same box.
  DeviceVolume(Device& device, Volume volume, Volume shown);
  [[nodiscard]] const Volume& shown() const { return shown_; }

  [[nodiscard]] const Volume& volume() const { return volume_; }
  /// Unedited and undeformed.
  [[nodiscard]] const Field& field() const { return field_; }
  [[nodiscard]] const EditedVolume& edits() const { return edits_; }
  /// See EditedVolume. Under a warp or a cut there are none.
  [[nodiscard]] ImageView<int> edited_bins(const Projection& camera, const Int2& size) {
    return has_edited_bins() ? edits_.edited_bins(camera, size) : ImageView<int>{};
  }
  [[nodiscard]] bool has_edited_bins() const { return warped().chain.count == 0 && edits_.has_edited_bins(); }
  /// Whether a brush has changed the values themselves, so that they are read from a working copy.
  [[nodiscard]] bool is_sculpted() const { return warped().source.voxels.data != field_.voxels.data; }
  // An update has these two steps. Windows are placed between them, on the edited surface.
  /// `iso` is the surface of crops.
  void edit(const SceneVolume& entry, double iso);
  void cut_and_deform(const PlacedWindows* windows, const Deformation::Warps& warps);
  /// Counts the changes that edit() has made.
  [[nodiscard]] std::uint64_t edit_count() const { return edit_count_; }
  [[nodiscard]] const Deformation& deformation() const { return deformation_; }
  [[nodiscard]] const WarpedField& warped() const { return deformation_.field(); }
  [[nodiscard]] const WarpReport& report() const { return deformation_.report(); }
  /// Differs between any two volumes, and after each change of the edits or the warps.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }
  /// The blocks whose ranges may have changed since a revision, unless all may have.
  [[nodiscard]] std::optional<VoxelBox> changed_blocks(std::uint64_t since) const;
  /// The field blurred by about two voxels, on a smaller grid.
  [[nodiscard]] WarpedField coarse();
  [[nodiscard]] const Statistics& statistics() const { return VolumeData::without_voxels(volume_).statistics(); }
  /// Of the deformed volume, like the hull below.
  [[nodiscard]] const MinMaxGrid& ranges() const { return deformation_.ranges(); }
  /// The length of the grid's diagonal, in millimetres.
  [[nodiscard]] double diagonal() const;

  /// Of a box around the deformed volume.
  [[nodiscard]] std::array<glm::dvec3, 8> corners() const;
  /// World points whose convex hull holds every value in `visible`. With no such value, none.
  [[nodiscard]] std::vector<glm::dvec3> hull_points(const std::vector<Float2>& visible) const;

 private:
  /// Returns the blocks.
  VoxelBox update_minmax(const VoxelBox& voxels);

  Device* device_;
  Volume volume_, shown_;
  PlacedVoxels placed_;
  Field field_;
  EditedVolume edits_;
  std::uint64_t edit_count_ = 0, source_revision_ = 0;
  VoxelBox edited_blocks_;                                  ///< Since the last revision.
  std::deque<std::pair<std::uint64_t, VoxelBox>> changes_;  ///< A revision, and the blocks that changed just after it.
  std::optional<CoarseVolume> coarse_;
  VoxelBox coarse_outdated_;
  Buffer<float> lows_, highs_;
  MinMaxGrid ranges_;
  Deformation deformation_;
  std::uint64_t revision_ = 0;
};

}  // namespace burin
