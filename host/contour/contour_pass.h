#pragma once

#include "cuda/contour/chains.h"
#include "cuda/runtime/list.h"
#include "host/raycast/surface_pass.h"

namespace burin {

/// Over the depth of the frame's volume.
[[nodiscard]] DepthCue depth_cue(const Frame& frame);

/// Silhouettes and creases, as strokes.
class ContourPass {
 public:
  ContourPass(Device& device, Lists& lists)
      : edges_(device), node_at_(device), nodes_(lists), chains_(lists), links_(device) {}

  void measure(const Frame& frame, const SurfacePass& surface);
  /// Call it after measure(), within the lists' fill_until_all_fit().
  void trace(const Frame& frame, const SurfacePass& surface, int layer, const Strokes& strokes);

  [[nodiscard]] EdgeImages edges() const {
    return {edges_.view(), edges_.view().plane(1), edges_.view().plane(2), edges_.view().plane(4),
            edges_.view().plane(5)};
  }

 private:
  Image<float> edges_;
  Image<int> node_at_;
  List<EdgeNode> nodes_;
  List<ChainPoint> chains_;
  Buffer<ChainLink> links_;
};

}  // namespace burin
