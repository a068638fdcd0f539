#pragma once

#include "cuda/raycast/several_volumes.h"
#include "cuda/raycast/snap.h"
#include "host/raycast/body_caster.h"
#include "host/raycast/warp_cache_pass.h"

namespace burin {

/// A transfer function on a device.
class DeviceTransfer {
 public:
  explicit DeviceTransfer(Device& device)
      : skip(device), entries_(device), threshold_caster_(device), threshold_depth_(device) {}

  /// The volume's own, and then those of its selections and tags. `step` is in the field's voxels.
  void update(const SceneVolume& entry, double step, const Field& field);
  /// Casts rays to the noise threshold of the frame's volume, if it has one.
  void cast_threshold(const Frame& frame);

  TransferTable table;
  std::vector<Float2> visible;  ///< The values whose entries have any opacity.
  SkipMap skip;
  PlanarImage threshold_depth;

 private:
  std::optional<std::tuple<std::vector<Transfer>, double, float, float>> tabulated_;
  Buffer<ClassifiedSample<float>> entries_;
  BodyCaster threshold_caster_;
  Image<float> threshold_depth_;
};

/// The styles that look into the volume: `volume` and `mip`.
class VolumePass {
 public:
  explicit VolumePass(Device& device)
      : several_(device), cache_(device), adaptive_(device), depth_(device), above_(device) {
    for (int i = 0; i < max_volumes; ++i) tables_.emplace_back(device);
  }

  /// Draws the volumes that show their voxels, as far as the occluder's depths. With an occluder, it composites them
  /// over `color`. Without, it draws them on the background.
  void draw(DeviceScene& content, const Scene& scene, const PlanarImage& occluder, const ColorView& color);

  /// Tells a kernel how to read this frame's depths. It casts rays if the last picture was of another.
  void describe(const Frame& frame, SnapPixels& snap);

  bool keeps_depth = true;  ///< Only a benchmark turns this off.

 private:
  void composite(const Frame& frame, const PlanarImage& occluder, const ColorView& color);
  void composite_several(const Frame& frame, const std::vector<int>& volumes, const PlanarImage& occluder,
                         const ColorView& color);
  void project_maximum(const Frame& frame, const PlanarImage& occluder, const ColorView& color);

  std::deque<DeviceTransfer> tables_;
  Buffer<RayVolume> several_;
  WarpCachePass cache_;
  AdaptiveCast adaptive_;
  Image<float> depth_;
  int depth_doubt_ = 0;  ///< As in SnapPixels.
  Image<int> above_;
  std::optional<std::pair<Scene, std::uint64_t>> drawn_;
};

}  // namespace burin
