#pragma once

#include "host/hatch/illustration.h"
#include "host/raycast/volume_pass.h"

namespace burin {

/// A scene's volumes on one device, and the passes that draw them in each style. Each pass keeps its result, and
/// runs again when its inputs differ. A scene given to it is resolved, and is the one last given to update().
class Pipeline {
 public:
  /// `shown` has what is drawn for each of the scene's volumes.
  Pipeline(Device& device, const Scene& loaded, const std::vector<Volume>& shown, const Diagnostics& diagnostics);

  [[nodiscard]] bool holds(const std::vector<Volume>& shown) const;
  /// Brings the volumes' edits and warps up to date.
  void update(const Scene& scene);

  /// The picture stays on the device, until the next call. Strokes are placed at the scene's size, whatever
  /// the number of pixels.
  ColorView draw(Scene scene, const std::array<int, 2>& pixels, Shot shot = Shot::still);
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot);

  [[nodiscard]] Device& device() const { return *device_; }
  [[nodiscard]] Volumes& volumes() { return volumes_; }
  /// Throws for an index that the scene does not have.
  [[nodiscard]] DeviceVolume& volume(int index = 0);
  [[nodiscard]] Illustration& illustration() { return illustration_; }
  /// The G-buffer of the styles `surface` and `curvature`.
  [[nodiscard]] SurfacePass& shaded_surface(const Frame& frame);
  [[nodiscard]] VolumePass& volume_pass() { return volume_pass_; }

 private:
  void show_slice(const Frame& frame, const ColorView& color);

  Device* device_;
  Diagnostics diagnostics_;
  Volumes volumes_;
  LabelPass labels_;
  Illustration illustration_;
  SurfacePass surface_;
  VolumePass volume_pass_;
  Image<int> color_;
};

}  // namespace burin
