// From a resolved scene's keys to the parameters of the hatching kernels.
#pragma once

#include <burin/drawing.h>

#include "cuda/hatch/jobard_lefer.h"
#include "cuda/stroke/sketch.h"

namespace burin {

/// Tone layers, each denser and in darker places than the one before, and then the cross layers.
[[nodiscard]] Layers make_layers(const Hatch& hatch);
/// The same layers and then the contours, with no strokes yet.
[[nodiscard]] std::vector<StrokeLayer> stroke_layers_of(const Scene& scene);

// An interval of 0 means exact lines.
[[nodiscard]] Jitter hatch_jitter(const Scene& scene);
[[nodiscard]] Jitter contour_jitter(const Scene& scene);

}  // namespace burin
