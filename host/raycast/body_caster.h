#pragma once

#include <map>

#include "host/raycast/adaptive_cast.h"
#include "host/raycast/body_bins.h"

namespace burin {

/// Casts rays at some bodies, for the nearest hit. It keeps each body's skip map, also while that body is left out.
class BodyCaster {
 public:
  explicit BodyCaster(Device& device) : on_device_(device), unedited_(device), sorter_(device), adaptive_(device) {}

  /// `slab` and `occluder` are as in CastSurface.
  void cast(const Frame& frame, const std::vector<PlannedBody>& bodies, const GBuffer& out,
            const Float2& slab = {0, no_depth}, const PlanarImage& occluder = {});

  /// Those of the last cast, on the device.
  [[nodiscard]] const Body* bodies() const { return on_device_.data(); }
  /// The same, with their blurred fields.
  [[nodiscard]] const Body* bodies_with_coarse(const DeviceScene& content);

 private:
  [[nodiscard]] SkipMap& skip_map(const PlannedBody& body);

  std::vector<PlannedBody> planned_;
  std::vector<Body> bodies_;
  Buffer<Body> on_device_, unedited_;
  std::map<std::array<int, 3>, SkipMap> skip_maps_;
  BodySorter sorter_;
  AdaptiveCast adaptive_;
};

}  // namespace burin
