#pragma once

#include <burin/drawing.h>

#include <functional>

#include "cuda/math/vec.h"

namespace burin {

/// A layer of a vector file has one colour. This parts a layer's strokes among the few colours that `ink_at`
/// gives most often. The first of the results has the layer's own.
[[nodiscard]] std::vector<StrokeLayer> split_by_ink(const StrokeLayer& layer,
                                                    const std::function<Float3(const Float2&)>& ink_at);

}  // namespace burin
