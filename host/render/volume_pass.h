#pragma once

#include "cuda/warp/several.h"
#include "host/render/frame.h"

namespace burin {

/// A transfer function on a device.
class Tabulated {
 public:
  explicit Tabulated(Device& device) : skip(device), opacity_(device), color_(device) {}

  /// `step` is in the field's voxels.
  void update(const Transfer& transfer, double step, const Field& field);

  TransferTable table;
  std::vector<Float2> visible;  ///< The values whose entries have any opacity.
  SkipMap skip;

 private:
  std::optional<std::tuple<Transfer, double, float, float>> tabulated_;
  Buffer<float> opacity_;
  Buffer<int> color_;
};

/// The styles that look into the volume: `volume` and `mip`.
class VolumePass {
 public:
  explicit VolumePass(Device& device) : several_(device), depth_(device) {
    for (int i = 0; i < most_volumes; ++i) tables_.emplace_back(device);
  }

  void composite(const Frame& frame, const ColorView& color);
  void composite_several(const Frame& frame, std::deque<ResidentVolume>& volumes, const ColorView& color);
  void project_maximum(const Frame& frame, const ColorView& color);

  [[nodiscard]] const Planes& depth() const { return depth_.view(); }

 private:
  std::deque<Tabulated> tables_;
  Buffer<RayVolume> several_;
  Image<float> depth_;
};

}  // namespace burin
