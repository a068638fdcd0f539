#pragma once

#include <burin/drawing.h>

#include <functional>

#include "cuda/math/vec.h"

namespace burin {

/// Cuts a layer's strokes where `index_at` changes, and gives `count` layers. An index of -1 changes nothing, and a
/// stroke that has no other is left out.
[[nodiscard]] std::vector<StrokeLayer> split_layer(const StrokeLayer& layer, std::size_t count,
                                                   const std::function<int(const Float2&)>& index_at);

/// A layer of a vector file has one colour. This parts a layer's strokes among the few colours that `ink_at`
/// gives most often. The first of the results has the layer's own.
[[nodiscard]] std::vector<StrokeLayer> split_by_ink(const StrokeLayer& layer,
                                                    const std::function<Float3(const Float2&)>& ink_at);

}  // namespace burin
