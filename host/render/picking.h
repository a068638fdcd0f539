// What lies under a pixel. cuda/raycast/snap.h explains the method.
#pragma once

#include "host/render/pipeline.h"

namespace burin {

struct Picked {
  Vector position;
  const DeviceVolume* shape;  ///< The field that has the surface: the volume's, or a part's.
  std::string part;
  std::optional<double> value;  ///< The scan's, if `shape` is not the scan.
};

/// The point of a volume under a pixel position of a resolved scene, if any.
[[nodiscard]] std::optional<Picked> pick(Pipeline& pipeline, const Scene& scene, const Float2& pixel, PickRule rule,
                                         int volume);

/// What each pixel shows of a volume. It casts rays only where the last picture's will not do.
[[nodiscard]] DepthImage snap(Pipeline& pipeline, const Scene& scene, int volume);

}  // namespace burin
