#include "host/render/picking.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "cuda/runtime/launch.h"
#include "host/field/sampling.h"
#include "host/scene/surfaces.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

/// By one of the rules that look along the ray through a transfer function, or at the gradient.
std::optional<Vector> pick_by_rule(const Frame& frame, const Transfer& transfer, PickRule rule, const Float2& pixel) {
  constexpr int per_voxel = 16;
  const WarpedField& field = frame.volume.warped();
  const Ray<float> ray = frame.camera.ray(pixel);
  const Span<float> span = field.clip(ray);
  if (span.enter > span.leave) return std::nullopt;
  const int count = 2 + to_int(per_voxel * (span.leave - span.enter) / field.voxel_mm);
  const glm::dvec3 from = to_glm(ray(span.enter));
  const glm::dvec3 to = to_glm(ray(span.leave));
  const std::vector<float> values = sample_line(frame.device, field, from, to, count);

  const Statistics& statistics = frame.volume.statistics();
  double absorbed = 0;
  for (int i = 0; i < count; ++i) {
    const double slope = abs(values[min(i + per_voxel / 2, count - 1)] - values[max(i - per_voxel / 2, 0)]) /
                         (statistics.high - statistics.low);
    const double opacity = curve_at(transfer.opacity, values[i])[1];
    absorbed += opacity / per_voxel;
    if (rule == PickRule::gradient ? slope > 0.05 : (rule == PickRule::first ? opacity > 0 : absorbed >= 1))
      return to_vector(mix(from, to, i / (count - 1.0)));
  }
  return std::nullopt;
}

/// The layers on which the cursor lands, each where those before have nothing. Other volumes are left out. A scan
/// has its outermost surface. Among parts the opaque ones come first, so that the cursor reaches through a veil.
std::vector<PlannedLayer> layers_to_pick(const DeviceScene& content, const Scene& scene, int volume) {
  const bool has_parts = has_part_surfaces(scene.volumes.at(volume));
  if (!has_parts && !has_surface(scene.style)) return {};
  std::vector<PlannedLayer> layers = plan_picture(scene, content.parts()).layers;
  std::reverse(layers.begin() + 1, layers.end());
  const double outermost = has_parts ? 0 : content.scan_body(scene, volume).iso;
  for (PlannedLayer& layer : layers) {
    std::erase_if(layer.bodies, [&](const PlannedBody& body) {
      return body.volume != volume || layer.slab > 0 || (!has_parts && body.iso != outermost);
    });
  }
  std::erase_if(layers, [](const PlannedLayer& layer) { return layer.bodies.empty(); });
  return layers;
}

/// A box of the pixels of one volume, filled from one layer after another.
class Snapper {
 public:
  Snapper(Pipeline& pipeline, const Scene& scene, int volume, const Int2& size)
      : pixels(static_cast<std::size_t>(size.x) * size.y, {no_depth, 0, {}, -1, -1}),
        pipeline_(&pipeline),
        scene_(&scene),
        volume_(volume),
        size_(size) {}

  void add_surface(const Frame& frame, const SurfacePass& surface) {
    const PlannedLayer& layer = surface.layer();
    const std::vector<Snapped> own = run({.field = frame.volume.warped(),
                                          .bodies = surface.bodies(),
                                          .body = surface.images().body,
                                          .ids = surface.ids(),
                                          .camera = frame.camera,
                                          .depth = surface.images().depth});
    const int first_body = static_cast<int>(bodies.size());
    const int first_name = static_cast<int>(names.size());
    bodies.insert(bodies.end(), layer.bodies.begin(), layer.bodies.end());
    for (const PlannedPart& part : layer.parts) names.push_back(part.name);
    const bool values_are_labels = !shows_voxels(scene_->volumes[volume_]);
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (is_surface(pixels[i].depth) || !is_surface(own[i].depth)) continue;
      Snapped& pixel = pixels[i] = own[i];
      pixel.body += first_body;
      pixel.id = pixel.id < 0 ? -1 : first_name + (pixel.id & PartId::part_mask);
      if (pixel.id >= 0 && names[pixel.id].empty()) pixel.id = -1;
      if (values_are_labels)
        pixel.value = static_cast<float>(frame.content.parts()[volume_][bodies[pixel.body].segment].info.value);
    }
  }

  /// In the styles that show voxels, those in front of the surfaces. `first` is the box's corner.
  void add_voxels(const Int2& first) {
    if (has_surface(scene_->style) || !shows_voxels(scene_->volumes[volume_])) return;
    const Scene alone = with_volume_alone(*scene_, volume_);
    const Frame frame{pipeline_->content(), alone, volume_};
    SnapPixels kernel{.field = frame.volume.warped(), .camera = frame.camera, .first = first};
    pipeline_->volume_pass().describe(frame, kernel);
    const std::vector<Snapped> own = run(kernel);
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (own[i].depth < pixels[i].depth) pixels[i] = {own[i].depth, own[i].value, own[i].source, -1, -1};
    }
  }

  std::vector<Snapped> pixels;  ///< Their `body` and `id` are indices into the two lists below.
  std::vector<PlannedBody> bodies;
  std::vector<std::string> names;

 private:
  [[nodiscard]] std::vector<Snapped> run(SnapPixels kernel) const {
    const Buffer<Snapped> snapped(pipeline_->device(), pixels.size());
    kernel.step_mm = static_cast<float>(scene_->step) * kernel.field.voxel_mm;
    kernel.size = size_;
    kernel.snapped = snapped.data();
    launch(pipeline_->device(), over(size_), kernel);
    return snapped.download();
  }

  Pipeline* pipeline_;
  const Scene* scene_;
  int volume_;
  Int2 size_;
};

}  // namespace

std::optional<Picked> pick(Pipeline& pipeline, const Scene& scene, const Float2& pixel, PickRule rule, int volume) {
  DeviceScene& content = pipeline.content();
  Frame frame{content, scene, volume};
  if (rule != PickRule::visible) {
    SceneVolume entry = scene.volumes[volume];
    resolve_values(entry, frame.volume.statistics());
    const std::optional<Vector> hit = pick_by_rule(frame, entry.transfer, rule, pixel);
    return hit ? std::optional(Picked{*hit, &frame.volume}) : std::nullopt;
  }
  // A picture of one pixel, whose centre is at that position.
  const Int2 whole_pixel{clamp(to_int(pixel.x), 0, frame.size.x - 1), clamp(to_int(pixel.y), 0, frame.size.y - 1)};
  const Float2 centre{0.5F, 0.5F};
  frame.size = {1, 1};
  frame.camera.middle = frame.camera.middle - pixel + centre;
  Snapper snapper(pipeline, scene, volume, frame.size);
  for (PlannedLayer& layer : layers_to_pick(content, scene, volume)) {
    layer.slabs = 1;
    pipeline.picking_pass().update(frame, layer);
    snapper.add_surface(frame, pipeline.picking_pass());
  }
  snapper.add_voxels(whole_pixel);

  const Snapped& hit = snapper.pixels[0];
  if (!is_surface(hit.depth)) return std::nullopt;
  const DeviceVolume* shape = hit.body < 0 ? &frame.volume : &content.volume_of(snapper.bodies[hit.body]);
  return Picked{to_vector(frame.camera.world_point(centre, hit.depth)), shape, hit.id < 0 ? "" : snapper.names[hit.id],
                shape == &frame.volume ? std::nullopt : std::optional<double>(hit.value)};
}

DepthImage snap(Pipeline& pipeline, const Scene& scene, int volume) {
  const Frame frame{pipeline.content(), scene, volume};
  Snapper snapper(pipeline, scene, volume, frame.size);
  for (const PlannedLayer& layer : layers_to_pick(frame.content, scene, volume)) {
    const SurfaceLayers& drawn = pipeline.layers(scene);
    const int index = drawn.find(layer.bodies[0]);
    const bool will_do = drawn[index].layer() == layer && (index == 0 || scene.volumes.size() == 1);
    if (!will_do) pipeline.picking_pass().update(frame, layer);
    snapper.add_surface(frame, will_do ? drawn[index] : pipeline.picking_pass());
  }
  snapper.add_voxels({});

  DepthImage image{.size = scene.size, .camera = scene.camera.value(), .part_names = snapper.names};
  for (const auto& [z, value, source, body, name] : snapper.pixels) {
    image.depths.push_back(is_surface(z) ? z : std::numeric_limits<float>::infinity());
    image.values.push_back(value);
    image.sources.push_back({source.x, source.y, source.z});
    image.parts.push_back(name);
  }
  return image;
}

}  // namespace burin
