#pragma once

#include "cuda/raycast/volume.h"
#include "cuda/runtime/image.h"
#include "host/render/frame.h"

namespace burin {

/// The styles that look into the volume: `volume` and `mip`.
class VolumePass {
 public:
  explicit VolumePass(Device& device) : skip_(device), opacity_(device), color_(device), depth_(device) {}

  void composite(const Frame& frame, const ColorView& color);
  void project_maximum(const Frame& frame, const ColorView& color);

  [[nodiscard]] const Planes& depth() const { return depth_.view(); }

 private:
  void tabulate(const Frame& frame);

  SkipMap skip_;
  std::optional<std::tuple<Transfer, double, float, float>> tabulated_;
  TransferTable table_;
  std::vector<Float2> visible_;  ///< The values whose entries have any opacity.
  Buffer<float> opacity_;
  Buffer<int> color_;
  Image<float> depth_;
};

}  // namespace burin
