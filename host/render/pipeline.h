#pragma once

#include "host/hatch/illustration.h"
#include "host/raycast/volume_pass.h"

namespace burin {

/// A scene on one device, and the passes that draw it in each style. Each pass keeps its result, and runs again when
/// its inputs differ. A scene given to it is resolved, and is the one that its content was last updated to.
class Pipeline {
 public:
  Pipeline(Device& device, const std::vector<LoadedVolume>& loaded, const Diagnostics& diagnostics);
  explicit Pipeline(std::shared_ptr<DeviceScene> content);

  /// Other passes over the same content, for previews that are to leave these ones' results alone.
  [[nodiscard]] Pipeline& aside();

  /// The picture stays on the device, until the next call. Strokes are placed at the scene's size, whatever
  /// the number of pixels.
  ColorView draw(Scene scene, const std::array<int, 2>& pixels, Shot shot = Shot::still);
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot);

  /// Arranges a scene's lettering on a coarse picture, to see what fits.
  [[nodiscard]] Arrangement rehearse(const Scene& scene);

  /// The box of what was last drawn, with its labels. It is empty for voxels that have none.
  [[nodiscard]] PixelBox drawn_bounds(const Scene& scene);

  [[nodiscard]] LabelPass& labels() { return labels_; }
  [[nodiscard]] Device& device() const { return content_.device(); }
  [[nodiscard]] DeviceScene& content() { return content_; }
  [[nodiscard]] DeviceVolume& volume(int index = 0) const { return content_.volume(index); }
  [[nodiscard]] Illustration& illustration() { return illustration_; }
  /// The G-buffers of a scene's picture, in any style.
  [[nodiscard]] const SurfaceLayers& layers(const Scene& scene);
  [[nodiscard]] VolumePass& volume_pass() { return volume_pass_; }
  /// For the rays of the cursor that the picture does not have.
  [[nodiscard]] SurfacePass& picking_pass() { return picking_; }

 private:
  void show_slice(const Frame& frame, const ColorView& color);

  std::shared_ptr<DeviceScene> shared_content_;
  DeviceScene& content_ = *shared_content_;
  LabelPass labels_;
  Illustration illustration_;
  SurfaceLayers shaded_, rehearsed_;
  VolumePass volume_pass_;
  SurfacePass picking_;
  Image<int> color_, jagged_;
  std::unique_ptr<Pipeline> aside_;
};

/// The size of a scene's PNG. Throws if that is too large.
[[nodiscard]] std::array<int, 2> checked_pixels(const Scene& scene);

}  // namespace burin
