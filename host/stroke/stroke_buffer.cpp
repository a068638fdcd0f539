#include "host/stroke/stroke_buffer.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cuda/runtime/launch.h"
#include "cuda/stroke/order.h"
#include "host/base/vectors.h"
#include "host/output/tint.h"
#include "host/scene/print.h"
#include "host/stroke/brush.h"

namespace burin {
namespace {

/// A vector file gives a stroke one opacity. Its width then takes up the difference, so the tone stays.
void add_stroke(StrokeLayer& layer, std::span<const StrokePoint> points, float min_width) {
  float ink = 0;
  float weighed = 0;
  for (const StrokePoint& point : points) {
    ink += point.width * point.opacity;
    weighed += point.width * square(point.opacity);
  }
  const float opacity = weighed / ink;
  layer.opacities.push_back(opacity);
  Stroke& stroke = layer.strokes.emplace_back();
  for (const StrokePoint& point : points)
    stroke.push_back({point.at.x, point.at.y, max(point.width * point.opacity / opacity, min(point.width, min_width))});
}

}  // namespace

StrokeBuffer::StrokeBuffer(Device& device, Lists& lists)
    : device_(&device),
      runs_(lists),
      points_(lists),
      density_(device),
      underlay_(device),
      grain_(device),
      primitives_(make_primitives(device)),
      numbers_(device),
      chosen_(device),
      keys_(device),
      packed_runs_(device),
      packed_points_(device) {
  for (int pen = 0; pen < max_pens; ++pen) brushes_.push_back({{}, Buffer<float>(device)});
}

void StrokeBuffer::begin(const Scene& scene) {
  blank_ = {.size = scene.size,
            .paper = scene.transparent ? std::nullopt : scene.background,
            .width_mm = print_width_mm(scene)};
  min_width_ = min_line_width(scene);
  has_underlay_ = false;
  finish_.pens = 0;
  finish_.paper = {float3_of(scene.background.value()), scene.transparent};
  finish_.grain = static_cast<float>(scene.pen.grain.value());
  if (finish_.grain > 0 && grain_.size() == 0) grain_.upload(make_paper_grain(CompositeStrokes::grain_side));
  finish_.grain_heights = grain_.data();
}

int StrokeBuffer::pen_for(const Color& color, const std::filesystem::path& brush, const PlanarImage& tint) {
  const int last = finish_.pens - 1;
  if (last >= 0 && color == blank_.layers.back().color && tint.data == finish_.paints[last].data &&
      brush == brushes_[last].input.input().value().first)
    return last;
  if (finish_.pens == max_pens)
    throw Error(fmt::format("a drawing may have {} runs of layers with one colour", max_pens));
  const int pen = finish_.pens++;
  Brush& own = brushes_.at(pen);
  std::error_code built_in;
  own.input.update({brush, last_write_time(brush, built_in)}, [&] { own.factors.upload(make_brush(brush)); });
  draw_.brushes[pen] = {own.factors.size() > 0 ? own.factors.data() : nullptr};
  finish_.paints[pen] = tint;
  finish_.inks[pen] = float3_of(color);
  return pen;
}

int StrokeBuffer::add_layers(int pass, const std::vector<StrokeLayer>& layers, const std::filesystem::path& brush,
                             const PlanarImage& tint) {
  const int first = static_cast<int>(blank_.layers.size());
  if (first + layers.size() > max_stroke_layers)
    throw Error(fmt::format("a drawing may have {} layers", max_stroke_layers));
  for (const StrokeLayer& layer : layers) {
    draw_.pen_of_layer[blank_.layers.size()] = static_cast<std::uint8_t>(pen_for(layer.color, brush, tint));
    blank_.layers.push_back(
        {.kind = layer.kind, .spacing = layer.spacing, .surface = pass, .color = layer.color, .part = layer.part});
  }
  return first;
}

std::vector<StrokeLayer> StrokeBuffer::take_layers() {
  std::vector<StrokeLayer> layers = read_layers();
  blank_.layers.clear();
  finish_.pens = 0;
  return layers;
}

void StrokeBuffer::set_strokes(const std::vector<StrokeLayer>& layers) {
  std::vector<StrokeRun> runs;
  std::vector<StrokePoint> points;
  for (int index = 0; const StrokeLayer& layer : layers) {
    for (std::size_t i = 0; i < layer.strokes.size(); ++i) {
      const int stroke = static_cast<int>(runs.size());
      runs.push_back(
          {runs.size(), static_cast<int>(points.size()), static_cast<int>(layer.strokes[i].size()), index, 0});
      for (const auto& [x, y, width] : layer.strokes[i])
        points.push_back({{x, y}, width, layer.opacities.empty() ? 1 : layer.opacities[i], stroke});
    }
    ++index;
  }
  runs_.upload(runs);
  points_.upload(points);
}

PlanarImage StrokeBuffer::underlay() {
  if (!std::exchange(has_underlay_, true)) {
    underlay_.resize(int2_of(blank_.size), 4);
    underlay_.fill_bytes(0);
  }
  return underlay_.view();
}

Strokes StrokeBuffer::prepare() {
  const int pixels = blank_.size[0] * blank_.size[1];
  return {runs_.prepare(pixels / 16 + 64), points_.prepare(pixels / 3 + 64)};
}

void StrokeBuffer::rasterise(const ColorView& color) {
  draw_.strokes = strokes();
  draw_.scale = finish_.scale = to_float(color.size.y) / to_float(blank_.size[1]);
  draw_.density = finish_.density = density_.resize(color.size, finish_.pens);
  finish_.underlay = has_underlay_ ? underlay_.view() : PlanarImage{};
  finish_.color = color;
  density_.fill_bytes(0);
  launch(*device_, {points_.size()}, draw_);
  launch(*device_, over(color.size), finish_);
}

std::vector<Paint<float>> read_paint(Device& device, const PlanarImage& paint) {
  std::array<std::vector<float>, 4> planes;
  for (int i = 0; i < 4; ++i) download(device, paint.plane(i), planes.at(i));
  std::vector<Paint<float>> pixels(planes[0].size());
  for (std::size_t i = 0; i < pixels.size(); ++i)
    pixels[i] = {{planes[0][i], planes[1][i], planes[2][i]}, planes[3][i]};
  return pixels;
}

std::vector<StrokeLayer> StrokeBuffer::tinted(const std::vector<StrokeLayer>& layers) const {
  const Int2 size = int2_of(blank_.size);
  std::array<std::vector<Paint<float>>, max_pens> paints;
  std::vector<StrokeLayer> all;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    const int pen = draw_.pen_of_layer[i];
    if (finish_.paints[pen].data == nullptr) {
      all.push_back(layers[i]);
      continue;
    }
    if (paints.at(pen).empty()) paints.at(pen) = read_paint(*device_, finish_.paints[pen]);
    const auto ink_at = [&](const Float2& at) {
      return tinted_ink(
          finish_.inks[pen],
          paints.at(pen)[clamp(to_int(at.y), 0, size.y - 1) * size.x + clamp(to_int(at.x), 0, size.x - 1)]);
    };
    std::ranges::move(split_by_ink(layers[i], ink_at), std::back_inserter(all));
  }
  return all;
}

Picture StrokeBuffer::read_underlay() const {
  const std::vector<Paint<float>> wash = read_paint(*device_, underlay_.view());
  Picture picture{blank_.size, std::vector<std::uint8_t>(4 * wash.size())};
  for (std::size_t i = 0; i < wash.size(); ++i) {
    const int pixel = Backdrop{finish_.paper.color, true}.behind(wash[i].color, wash[i].alpha);
    std::memcpy(&picture.rgba[4 * i], &pixel, 4);
  }
  return picture;
}

std::vector<StrokeLayer> StrokeBuffer::read_layers() {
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
  std::vector<StrokeLayer> layers = blank_.layers;
  for (const StrokeRun& run : runs)
    add_stroke(layers.at(run.layer), std::span(points).subspan(run.first, run.count), min_width_);
  for (StrokeLayer& layer : layers) {
    if (std::ranges::all_of(layer.opacities, [](float opacity) { return opacity > 0.999F; })) layer.opacities.clear();
  }
  return layers;
}

Drawing StrokeBuffer::read(bool with_underlay) {
  Drawing drawing = blank_;
  drawing.layers = tinted(read_layers());
  if (has_underlay_ && with_underlay) drawing.underlay = read_underlay();
  return drawing;
}

}  // namespace burin
