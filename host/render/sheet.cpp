#include "host/render/sheet.h"

#include "cuda/runtime/launch.h"
#include "cuda/stroke/order.h"
#include "cuda/stroke/raster.h"
#include "host/base/vectors.h"

namespace burin {

Sheet::Sheet(Device& device, Lists& lists)
    : device_(&device),
      runs_(lists),
      points_(lists),
      cover_(device),
      primitives_(make_primitives(device)),
      numbers_(device),
      chosen_(device),
      keys_(device),
      packed_runs_(device),
      packed_points_(device) {}

Strokes Sheet::begin(Drawing blank) {
  blank_ = std::move(blank);
  const int pixels = blank_.size[0] * blank_.size[1];
  return {runs_.prepare(pixels / 32 + 64), points_.prepare(pixels / 4 + 64)};
}

void Sheet::rasterise(const ColorView& color) {
  const ImageView<int> cover = cover_.resize(color.size);
  cover_.fill_bytes(0);
  launch(*device_, {points_.size()}, DrawStrokes{strokes(), to_float(color.size.y) / to_float(blank_.size[1]), cover});
  launch(*device_, over(color.size), InkPaper{cover, float3_of(blank_.paper), float3_of(blank_.ink), color});
}

Drawing Sheet::read() {
  const int all = runs_.size();
  numbers_.resize(all);
  chosen_.resize(all);
  keys_.resize(all);
  packed_runs_.resize(all);
  packed_points_.resize(points_.size());
  launch(*device_, {all}, FlagStrokes{strokes(), numbers_.data()});
  const int count = primitives_->compact(numbers_.data(), all, chosen_.data());
  launch(*device_, {count}, KeyStrokes{strokes(), chosen_.data(), keys_.data()});
  primitives_->sort_by_key(keys_.data(), chosen_.data(), count);
  launch(*device_, {count}, CountPoints{strokes(), chosen_.data(), numbers_.data()});
  primitives_->exclusive_scan(numbers_.data(), count);
  launch(*device_, {count},
         PackStrokes{strokes(), chosen_.data(), numbers_.data(), packed_runs_.data(), packed_points_.data()});

  const std::vector<StrokeRun> runs = packed_runs_.download(count);
  const std::vector<StrokePoint> points =
      packed_points_.download(runs.empty() ? 0 : runs.back().first + runs.back().count);
  Drawing drawing = blank_;
  for (const StrokeRun& run : runs) {
    Stroke& stroke = drawing.layers.at(run.layer).strokes.emplace_back();
    for (const StrokePoint& point : std::span(points).subspan(run.first, run.count)) {
      stroke.push_back({point.at.x, point.at.y, point.width});
    }
  }
  return drawing;
}

}  // namespace burin
