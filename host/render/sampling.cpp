#include "host/render/sampling.h"

#include "cuda/field/probe.h"
#include "cuda/raycast/pick.h"
#include "cuda/runtime/launch.h"
#include "cuda/warp/sampling.h"
#include "host/scene/transfer.h"

namespace burin {

Probe probe_at(Device& device, const WarpedField& field, const Vector& world) {
  Buffer<Float3> point(device);
  const Buffer<FieldSample> result(device, 1);
  point.upload(std::array{float3_of(world)});
  launch(device, {1}, ProbeField{field, point.data(), result.data()});
  const auto [value, shape] = result.download()[0];
  return {world, value, to_vector(shape.normal), shape.k1, shape.k2, to_vector(shape.dir1), to_vector(shape.dir2)};
}

std::vector<float> sample_grid(Device& device, const WarpedField& field, const Affine<double>& to_world,
                               const Int3& size, int component) {
  const Buffer<float> values(device, cell_count(size));
  launch(device, over(size), SampleGrid{field, narrow(to_world), size, component, values.data()});
  return values.download();
}

std::vector<float> sample_line(Device& device, const WarpedField& field, const Double3& from, const Double3& to,
                               int count) {
  return sample_grid(device, field, {transpose<double>({(to - from) * (1.0 / max(count - 1, 1)), {}, {}}), from},
                     {count, 1, 1});
}

Picture slice_picture(Device& device, ResidentVolume& volume, const Slice& slice, int side) {
  const Double3 normal = normalize(double3(slice.normal));
  const Mat3<double> axes = view_axes({to_vector(normal), {}, abs(normal.z) > 0.9 ? Vector{0, 1, 0} : Vector{0, 0, 1}});
  Box seen;
  for (const Double3& point : volume.hull_points({})) seen.add(axes * point);
  const double pixel = max(seen.sides().x, seen.sides().y) / side;
  const Double3 first{seen.middle().x - pixel * (side - 1) / 2, seen.middle().y - pixel * (side - 1) / 2,
                      dot(axes.z, double3(slice.point)) + 0.01 * volume.field().voxel_mm};
  const Levels& levels = volume.levels();
  Picture picture{{side, side}, {}};
  for (const float value : sample_grid(
           device, volume.warped(), {transpose<double>({axes.x * pixel, axes.y * pixel, {}}), transpose(axes) * first},
           {side, side, 1})) {
    const auto grey =
        static_cast<std::uint8_t>(std::lround(255 * saturate((value - levels.low) / (levels.high - levels.low))));
    picture.rgba.insert(picture.rgba.end(), {grey, grey, grey, 255});
  }
  return picture;
}

std::optional<Vector> pick_surface(const Frame& frame, SkipMap& skip, double iso, const Float2& pixel) {
  Buffer<Float2> place(frame.device);
  const Buffer<Pick> result(frame.device, 1);
  place.upload(std::array{pixel});
  frame.with_rays(skip, values_from(iso), [&]<class AnyField>(const RaySetup<AnyField>& rays) {
    launch(frame.device, {1}, PickSurface<AnyField>{rays, static_cast<float>(iso), place.data(), result.data()});
  });
  const Pick pick = result.download()[0];
  return pick.hit ? std::optional(to_vector(pick.world)) : std::nullopt;
}

std::optional<Vector> pick_by_rule(const Frame& frame, const Transfer& transfer, PickRule rule, const Float2& pixel) {
  constexpr int per_voxel = 16;
  const WarpedField& field = frame.volume.warped();
  const Ray<float> ray = frame.camera.ray(pixel);
  const Span<float> span = field.clip(ray);
  if (span.enter > span.leave) return std::nullopt;
  const int count = 2 + to_int(per_voxel * (span.leave - span.enter) / field.voxel_mm);
  const Double3 from = vec_cast<double>(ray(span.enter));
  const Double3 to = vec_cast<double>(ray(span.leave));
  const std::vector<float> values = sample_line(frame.device, field, from, to, count);

  const Levels& levels = frame.volume.levels();
  double absorbed = 0;
  for (int i = 0; i < count; ++i) {
    const double slope =
        abs(values[min(i + per_voxel / 2, count - 1)] - values[max(i - per_voxel / 2, 0)]) / (levels.high - levels.low);
    const double opacity = curve_at(transfer.opacity, values[i])[1];
    absorbed += opacity / per_voxel;
    if (rule == PickRule::gradient ? slope > 0.05 : (rule == PickRule::first ? opacity > 0 : absorbed >= 1))
      return to_vector(mix(from, to, i / (count - 1.0)));
  }
  return std::nullopt;
}

}  // namespace burin
