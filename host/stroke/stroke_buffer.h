#pragma once

#include <burin/drawing.h>

#include "cuda/runtime/image.h"
#include "cuda/runtime/list.h"
#include "cuda/runtime/primitives.h"
#include "cuda/stroke/composite.h"
#include "host/base/memo.h"

namespace burin {

/// The strokes of one drawing on a device, and the two ways to get them off it.
class StrokeBuffer {
 public:
  StrokeBuffer(Device& device, Lists& lists);

  /// Starts a drawing with a resolved scene's size and paper.
  void begin(const Scene& scene);
  /// Adds a pass's layers, without their strokes, which lie on top of those before. `tint` has four planes of paint
  /// that colour its ink, or none. Returns the first layer's index.
  int add_layers(int pass, const std::vector<StrokeLayer>& layers, const std::filesystem::path& brush,
                 const PlanarImage& tint);
  /// Four planes of premultiplied colour under the strokes. They start empty.
  [[nodiscard]] PlanarImage underlay();
  /// Call it within the lists' fill_until_all_fit().
  [[nodiscard]] Strokes prepare();

  // For a program that changes the strokes. It takes all layers, adds layers again, and sets the strokes of those.
  [[nodiscard]] std::vector<StrokeLayer> take_layers();
  void set_strokes(const std::vector<StrokeLayer>& layers);

  void rasterise(const ColorView& color);
  /// In an order that depends on the strokes alone.
  [[nodiscard]] Drawing read(bool with_underlay);
  [[nodiscard]] bool has_strokes() const { return runs_.size() > 0; }
  [[nodiscard]] bool has_underlay() const { return has_underlay_; }

 private:
  struct Brush {
    Memo<std::pair<std::filesystem::path, std::filesystem::file_time_type>> input;
    Buffer<float> factors;
  };

  [[nodiscard]] Strokes strokes() const { return {runs_.view(), points_.view()}; }
  [[nodiscard]] int pen_for(const Color& color, const std::filesystem::path& brush, const PlanarImage& tint);
  [[nodiscard]] std::vector<StrokeLayer> read_layers();
  [[nodiscard]] Picture read_underlay() const;
  [[nodiscard]] std::vector<StrokeLayer> tinted(const std::vector<StrokeLayer>& layers) const;

  Device* device_;
  Drawing blank_;
  DrawStrokes draw_{};
  CompositeStrokes finish_{};
  float min_width_ = 0;
  bool has_underlay_ = false;
  std::vector<Brush> brushes_;
  List<StrokeRun> runs_;
  List<StrokePoint> points_;
  Image<int> density_;
  Image<float> underlay_;
  Buffer<float> grain_;
  std::unique_ptr<Primitives> primitives_;
  Buffer<int> numbers_, chosen_;
  Buffer<std::uint64_t> keys_;
  Buffer<StrokeRun> packed_runs_;
  Buffer<StrokePoint> packed_points_;
};

/// Downloads four planes.
[[nodiscard]] std::vector<Paint<float>> read_paint(Device& device, const PlanarImage& paint);

}  // namespace burin
