#include "host/hatch/replaced_stages.h"

#include <fmt/core.h>

#include "cuda/runtime/launch.h"
#include "host/output/check_drawing.h"

namespace burin {
namespace {

static_assert(no_surface_depth == 0.5F * no_depth);

StageCamera stage_camera(const Projection& camera) {
  const auto xyz = [](const Float3& v) { return Xyz{v.x, v.y, v.z}; };
  return {xyz(camera.eye), xyz(camera.to_view.x), xyz(camera.to_view.y), xyz(camera.to_view.z),
          camera.middle.x, camera.middle.y,       camera.pixel_at_eye,   camera.pixel_per_depth};
}

}  // namespace

void ReplacedStages::begin(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges, int index) {
  const PlanarImage depth = surface.images().depth;
  volume_ = &frame.volume;
  images_ = {.width = depth.size.x,
             .height = depth.size.y,
             .stride = depth.stride,
             .plane = depth.plane_stride,
             .depth = depth.data,
             .normal = surface.images().normal.data,
             .silhouette = edges.silhouette.data,
             .crease = edges.crease.data,
             .across = edges.across.data,
             .camera = stage_camera(frame.camera),
             .surface = index};
  if (!stages_->contours && !stages_->tone && !stages_->flow && !need_directions()) return;
  const SurfaceGeometry geometry = geometry_.run(frame, surface);
  images_.curvature = geometry.curvature.data;
  images_.principal = geometry.principal.data;
  images_.position = geometry.position.data;
  images_.part = geometry.part.data;
}

FlowImages ReplacedStages::images_with(const DirectionField& directions) {
  const PlanarImage planes = planes_.resize(directions.pixels.size, 3);
  launch(context_.device(), over(planes.size), ExchangeDirections{directions, planes, true});
  FlowImages images = images_;
  images.direction = planes.data;
  images.darkness = planes.plane(2).data;
  return images;
}

void ReplacedStages::change_contours(const SurfacePass& surface, const EdgeImages& edges) {
  if (!stages_->contours) return;
  context_.call(*volume_, images_, stages_->contours);
  launch(context_.device(), over(edges.crease.size), RestrainEdges{surface.images().depth, edges});
}

void ReplacedStages::change_tone(const PlanarImage& darkness) {
  if (!stages_->tone) return;
  FlowImages images = images_;
  images.darkness = darkness.data;
  context_.call(*volume_, images, stages_->tone);
}

void ReplacedStages::change_directions(const DirectionField& directions) {
  if (!stages_->flow) return;
  context_.call(*volume_, images_with(directions), stages_->flow);
  launch(context_.device(), over(directions.pixels.size), ExchangeDirections{directions, planes_.view(), false});
}

void ReplacedStages::ask_for_seeds(const DirectionField& directions,
                                   const std::function<std::vector<StrokeLayer>()>& layers) {
  if (!stages_->seeds) return;
  const FlowImages images = images_with(directions);
  const FloatImage darkness{{images.width, images.height}, 1, download(context_.device(), planes_.view().plane(2))};
  std::vector<Seed> all;
  for (int index = 0; const StrokeLayer& layer : layers()) {
    if (layer.kind != LayerKind::hatch && layer.kind != LayerKind::cross) break;
    for (const auto& [x, y] : stages_->seeds(darkness, layer)) all.push_back({{x, y}, index, -1});
    ++index;
  }
  seeds_.upload(all);
}

PlanarImage ReplacedStages::ask_for_ink(const DirectionField& directions) {
  if (!stages_->ink) return {};
  FlowImages images = images_with(directions);
  images.ink = ink_.resize(directions.pixels.size).data;
  ink_.fill_bytes(0);
  context_.call(*volume_, images, stages_->ink);
  return ink_.view();
}

void ReplacedStages::change_strokes(const DirectionField& directions, std::vector<StrokeLayer>& layers) {
  context_.call(*volume_, images_with(directions), [&](const FlowImages& images) { stages_->strokes(images, layers); });
  for (std::size_t i = 0; i < layers.size(); ++i)
    about(fmt::format("the stage strokes: layers[{}]", i), [&] { check_layer(layers[i]); });
}

}  // namespace burin
