#pragma once

#include <burin/drawing.h>

#include "cuda/runtime/vec.h"

namespace burin {

/// Leaves out the points that change neither the course nor the edges by `tolerance` pixels, after
/// Douglas and Peucker.
[[nodiscard]] Stroke simplify(const Stroke& stroke, float tolerance);

/// The polygon around a stroke's ink, with round ends, to be filled by the non-zero rule.
[[nodiscard]] std::vector<Float2> outline_of(const Stroke& stroke);

}  // namespace burin
