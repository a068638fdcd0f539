// Measures by which to compare hatching methods. docs/research.md has their definitions, and Burin's own figures.
#pragma once

#include <burin/renderer.h>

namespace burin {

/// Of the distance from a stroke to the nearest other one, along all the strokes of a layer.
struct SpacingMetrics {
  double median = 0;     ///< In pixels.
  double deviation = 0;  ///< The standard deviation over the mean. It is 0 for a perfect ruling.
};

/// Throws unless the layer has two strokes or more. A distance counts as four times the median at most.
[[nodiscard]] SpacingMetrics measure_spacing(const StrokeLayer& layer);

/// Between a picture's lightness and the tone that it should show, both from 0 to 1 and blurred.
struct ToneMetrics {
  double bias = 0;      ///< The mean difference. It is positive where the picture is too light.
  double rms = 0;       ///< The root mean square difference.
  double residual = 0;  ///< The same, after the change of brightness and contrast that fits best.
};

/// Over the pixels where `tone`, as from Intermediate::tone, is not 0. `sigma` is the blur's, in pixels.
[[nodiscard]] ToneMetrics measure_tone(const Picture& picture, const FloatImage& tone, double sigma = 6);

/// How well the ink stays on the surface from one view to another: the correlation of their detail finer than `sigma`
/// pixels, where both show the same point. It is near 1 for marks that are fixed, and near 0 for ones drawn afresh.
/// The depths come from Renderer::depth(), and the surface must not move.
[[nodiscard]] double measure_stability(const Picture& before, const DepthImage& depth_before, const Picture& after,
                                       const DepthImage& depth_after, double sigma = 3);

}  // namespace burin
