#pragma once

#include "cuda/edit/snap.h"
#include "cuda/warp/several.h"
#include "host/render/frame.h"
#include "host/render/ray_lattice.h"

namespace burin {

/// A transfer function on a device.
class Tabulated {
 public:
  explicit Tabulated(Device& device) : skip(device), shown_(device), gate_skip_(device), gate_(device) {}

  /// The volume's own, and then those of its selections and tags. `step` is in the field's voxels.
  void update(const SceneVolume& entry, double step, const Field& field);
  /// Casts rays to the noise threshold of the frame's volume, if it has one.
  void close_gate(const Frame& frame);

  TransferTable table;
  std::vector<Float2> visible;  ///< The values whose entries have any opacity.
  SkipMap skip;
  NoiseGate gate;

 private:
  std::optional<std::tuple<std::vector<Transfer>, double, float, float>> tabulated_;
  Buffer<Shown<float>> shown_;
  SkipMap gate_skip_;
  Image<float> gate_;
};

/// The styles that look into the volume: `volume` and `mip`.
class VolumePass {
 public:
  explicit VolumePass(Device& device) : several_(device), lattice_(device), depth_(device) {
    for (int i = 0; i < most_volumes; ++i) tables_.emplace_back(device);
  }

  void composite(const Frame& frame, const ColorView& color);
  void composite_several(const Frame& frame, std::deque<ResidentVolume>& volumes, const ColorView& color);
  void project_maximum(const Frame& frame, const ColorView& color);

  /// Whether the last picture was of this frame's volume alone.
  [[nodiscard]] bool holds(const Frame& frame) const {
    return drawn_ == std::pair(frame.scene, frame.volume.revision());
  }
  /// Tells a kernel how to read the last picture's depths.
  void describe(const Frame& frame, SnapPixels& snap) const;

  bool keeps_depth = true;  ///< Only a benchmark turns this off.

 private:
  std::deque<Tabulated> tables_;
  Buffer<RayVolume> several_;
  RayLattice lattice_;
  Image<float> depth_;
  std::optional<std::pair<Scene, std::uint64_t>> drawn_;
};

}  // namespace burin
