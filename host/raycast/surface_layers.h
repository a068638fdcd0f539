#pragma once

#include <deque>

#include "host/raycast/surface_pass.h"

namespace burin {

/// The G-buffers of all layers of a Plan. The opaque layer hides the others where it is in front.
class SurfaceLayers {
 public:
  void update(DeviceScene& content, const Scene& scene, const std::vector<PlannedLayer>& layers) {
    count_ = 0;
    for (const PlannedLayer& layer : layers) {
      SurfacePass& pass = count_ < std::ssize(passes_) ? passes_[count_] : passes_.emplace_back(content.device());
      pass.update({content, scene, layer.bodies.empty() ? 0 : layer.bodies[0].volume}, layer,
                  count_ == 0 ? nullptr : &passes_[0]);
      ++count_;
    }
  }

  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] const SurfacePass& operator[](int layer) const { return passes_.at(layer); }

  /// The layer that has a body, or its nearest slab. -1 if it is not drawn.
  [[nodiscard]] int find(const PlannedBody& wanted) const {
    for (int index = 0; index < count_; ++index) {
      const PlannedLayer& layer = passes_[index].layer();
      for (const PlannedBody& body : layer.bodies) {
        if (layer.slab == 0 && body.volume == wanted.volume && body.segment == wanted.segment && body.iso == wanted.iso)
          return index;
      }
    }
    return -1;
  }

 private:
  std::deque<SurfacePass> passes_;
  int count_ = 0;
};

/// A layer of one body with no look.
inline PlannedLayer layer_of(const PlannedBody& body) { return {{body}, {{.pass = 0}}}; }

}  // namespace burin
