#pragma once

#include <imgui.h>

#include "host/volume/statistics.h"

namespace burin::viewer {

/// An item as wide as the panel that shows a volume's histogram, on which a panel draws and drags.
/// Values run across it, and shares from 0 to 1 upward.
class Histogram {
 public:
  Histogram(const Statistics& statistics, float height);

  [[nodiscard]] ImVec2 to_screen(double value, double share) const;
  /// The value under the mouse, to about three digits of the range.
  [[nodiscard]] double mouse_value() const;
  [[nodiscard]] double mouse_share() const;
  /// Writes the values at its ends beneath it.
  void draw_axis() const;

 private:
  double low_, high_;
  ImVec2 corner_, size_;
};

}  // namespace burin::viewer
