#include "host/render/picking.h"

#include <algorithm>

#include "cuda/raycast/pick.h"
#include "host/field/sampling.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

std::optional<Vector> pick_surface(const Frame& frame, double iso, const Float2& pixel) {
  SkipMap skip(frame.device);
  Buffer<Float2> place(frame.device);
  const Buffer<Pick> result(frame.device, 1);
  place.upload(std::array{pixel});
  frame.with_rays(skip, values_from(iso), [&]<class AnyField>(const RaySetup<AnyField>& rays) {
    launch(frame.device, {1}, PickSurface<AnyField>{rays, static_cast<float>(iso), place.data(), result.data()});
  });
  const Pick pick = result.download()[0];
  return pick.hit ? std::optional(to_vector(pick.world)) : std::nullopt;
}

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

/// Of a volume's outermost surface, which comes last in a drawing's plan.
PlanarImage drawn_depth(Illustration& illustration, const Scene& scene, int volume) {
  illustration.update(scene);
  const std::vector<PlannedSurface>& plan = illustration.plan();
  const auto last = std::ranges::find(plan.rbegin(), plan.rend(), volume, &PlannedSurface::volume);
  return illustration.surface(plan.rend() - last - 1).images().depth;
}

}  // namespace

std::optional<Vector> pick(Pipeline& pipeline, const Scene& scene, const Float2& pixel, PickRule rule, int volume) {
  DeviceVolume& own = pipeline.volume(volume);
  Scene alone = with_volume_alone(scene, volume);
  const Frame frame{pipeline.device(), alone, own};
  if (rule != PickRule::visible) {
    resolve_values(alone.volumes[0], own.statistics());
    return pick_by_rule(frame, alone.volumes[0].transfer, rule, pixel);
  }
  if (has_surface(scene.style)) return pick_surface(frame, outermost_iso(alone), pixel);

  const Int2 first{clamp(to_int(pixel.x), 0, frame.size.x - 1), clamp(to_int(pixel.y), 0, frame.size.y - 1)};
  const float z = snap(pipeline, scene, volume, first, {1, 1})[0].depth;
  return is_surface(z) ? std::optional(to_vector(frame.camera.world_point(pixel, z))) : std::nullopt;
}

std::vector<Snapped> snap(Pipeline& pipeline, const Scene& scene, int volume, const Int2& first, const Int2& size) {
  DeviceVolume& own = pipeline.volume(volume);
  const Scene alone = with_volume_alone(scene, volume);
  const Frame frame{pipeline.device(), alone, own};
  const Buffer<Snapped> snapped(frame.device, static_cast<std::size_t>(size.x) * size.y);
  SnapPixels kernel{.field = own.warped(),
                    .camera = frame.camera,
                    .step_mm = static_cast<float>(scene.step) * own.field().voxel_mm,
                    .first = first,
                    .size = size,
                    .snapped = snapped.data()};
  if (has_strokes(scene.style)) {
    kernel.depth = drawn_depth(pipeline.illustration(), scene, volume);
  } else if (has_surface(scene.style)) {
    kernel.depth = pipeline.shaded_surface(frame).images().depth;
  } else {
    pipeline.volume_pass().describe(frame, kernel);
  }
  launch(frame.device, over(size), kernel);
  return snapped.download();
}

}  // namespace burin
