#pragma once

#include <burin/drawing.h>

#include "cuda/runtime/image.h"
#include "cuda/runtime/list.h"
#include "cuda/runtime/primitives.h"
#include "cuda/stroke/strokes.h"

namespace burin {

/// The strokes of one drawing on a device, and the two ways to get them off it.
class Sheet {
 public:
  Sheet(Device& device, Lists& lists);

  /// Starts a drawing with the size, colours and layers of `blank`, within the lists' fill_until_all_fit().
  Strokes begin(Drawing blank);

  void rasterise(const ColorView& color);
  /// In an order that depends on the strokes alone.
  [[nodiscard]] Drawing read();

 private:
  [[nodiscard]] Strokes strokes() const { return {runs_.view(), points_.view()}; }

  Device* device_;
  Drawing blank_;
  List<StrokeRun> runs_;
  List<StrokePoint> points_;
  Image<int> cover_;
  std::unique_ptr<Primitives> primitives_;
  Buffer<int> numbers_, chosen_;
  Buffer<std::uint64_t> keys_;
  Buffer<StrokeRun> packed_runs_;
  Buffer<StrokePoint> packed_points_;
};

}  // namespace burin
