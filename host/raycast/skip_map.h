#pragma once

#include "cuda/raycast/march.h"
#include "cuda/runtime/image.h"
#include "host/field/device_volume.h"

namespace burin {

/// The lowest value in some intervals.
inline float min_value_of(const std::vector<Float2>& intervals) {
  float least = 3e38F;
  for (const Float2& interval : intervals) least = min(least, interval.x);
  return least;
}

/// The distance map by which rays skip the blocks that have no visible value.
class SkipMap {
 public:
  explicit SkipMap(Device& device) : intervals_(device), distance_(device), scratch_(device), clear_(device) {}

  [[nodiscard]] const int* update(const DeviceVolume& volume, const std::vector<Float2>& visible);
  /// Runs the beam prepass, by the map as last updated. Rays that do not skip get none, nor do the few at edits.
  template <class AnyField>
  void prepass(RaySetup<AnyField>& rays, const Int2& size);

 private:
  std::uint64_t revision_ = 0;
  std::vector<Float2> visible_;
  Buffer<Float2> intervals_;
  Buffer<int> distance_, scratch_;
  Image<float> clear_;
};

}  // namespace burin
