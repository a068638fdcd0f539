#pragma once

#include "host/label/placed_label.h"

namespace burin {

/// A measure as it is seen, in pixels.
struct MeasureLines {
  std::vector<Ring> lines;      ///< Dashed where it is hidden, and with a tick at each corner.
  std::vector<Float2> anchors;  ///< Points of it within the picture, from its middle outward.
  Float2 heading;               ///< At its middle.
};

/// A surface hides it if that is more than `slack` millimetres in front. `em` scales the dashes.
[[nodiscard]] MeasureLines trace_measure(const Measurement& measured, const SeenDepths& seen, float slack, float em);

/// Such as "arc: 31.4 mm".
[[nodiscard]] std::string measure_text(const std::string& name, double mm);

}  // namespace burin
