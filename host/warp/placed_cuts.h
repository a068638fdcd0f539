#pragma once

#include <deque>

#include "host/scene/cuts.h"
#include "host/warp/deformation.h"

namespace burin {

/// Points spread through the parts that a window lays bare, where they are drawn.
struct WindowTarget {
  std::vector<Float3> points;
  float gap_mm = 1;  ///< No material is farther than this from a point.
  std::uint64_t revision = 0;
};

/// A scene's `slice` and `cuts`, as regions on a device.
class PlacedCuts {
 public:
  explicit PlacedCuts(Device& device) : device_(&device) {}

  /// `extent` is about that of all that is drawn. A window whose target has no points cuts nothing.
  void update(const Scene& scene, const Box& extent, const std::function<const WindowTarget&(int cut)>& target_of);

  [[nodiscard]] std::vector<PlacedCut> acting_on(const IsNamed& is_named) const;

 private:
  struct Entry {
    Memo<std::tuple<Cut, std::optional<Camera>, std::uint64_t>> input;
    std::optional<PlacedCut> placed;
    Buffer<float> rim;
  };

  Device* device_;
  std::deque<Entry> entries_;
  std::vector<Cut> cuts_;
};

}  // namespace burin
