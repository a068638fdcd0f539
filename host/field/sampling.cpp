#include "host/field/sampling.h"

#include "cuda/field/probe.h"
#include "cuda/runtime/launch.h"
#include "host/scene/camera.h"

namespace burin {

Probe probe_at(Device& device, const WarpedField& field, const Vector& world) {
  Buffer<Float3> point(device);
  const Buffer<FieldSample> result(device, 1);
  point.upload(std::array{float3_of(world)});
  launch(device, {1}, ProbeField{field, point.data(), result.data()});
  const auto [value, shape] = result.download()[0];
  return {world, value, to_vector(shape.normal), shape.k1, shape.k2, to_vector(shape.dir1), to_vector(shape.dir2)};
}

std::vector<float> sample_grid(Device& device, const WarpedField& field, const AffineMap& to_world, const Int3& size,
                               int component) {
  const Buffer<float> values(device, cell_count(size));
  launch(device, over(size), SampleGrid{field, narrow(to_world), size, component, values.data()});
  return values.download();
}

std::vector<float> sample_line(Device& device, const WarpedField& field, const glm::dvec3& from, const glm::dvec3& to,
                               int count) {
  return sample_grid(device, field, {glm::dmat3{(to - from) * (1.0 / max(count - 1, 1)), {}, {}}, from}, {count, 1, 1});
}

void grow_to_fit(VolumeHeader& header, DeviceVolume& volume) {
  Box voxels;
  const AffineMap to_voxel = inverse(header.to_world);
  for (const glm::dvec3& point : volume.hull_points({{-3e38F, 3e38F}})) voxels.add(to_voxel(point));
  if (voxels.empty()) return;
  glm::dvec3 first{};
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = std::floor(voxels.low[axis] + 1e-3);
    header.size[axis] = static_cast<std::int64_t>(std::ceil(voxels.high[axis] - 1e-3) - first[axis]) + 1;
  }
  header.to_world.offset = header.to_world(first);
}

Picture slice_picture(Device& device, DeviceVolume& volume, const Slice& slice, int side) {
  const glm::dvec3 normal = normalize(to_glm(slice.normal));
  const glm::dmat3 axes = view_axes({to_vector(normal), {}, abs(normal.z) > 0.9 ? Vector{0, 1, 0} : Vector{0, 0, 1}});
  Box seen;
  for (const glm::dvec3& point : volume.corners()) seen.add(point * axes);
  const double pixel = max(seen.sides().x, seen.sides().y) / side;
  const glm::dvec3 first{seen.middle().x - pixel * (side - 1) / 2, seen.middle().y - pixel * (side - 1) / 2,
                         dot(axes[2], to_glm(slice.point)) + 0.01 * volume.field().voxel_mm};
  const Statistics& statistics = volume.statistics();
  Picture picture{{side, side}, {}};
  for (const float value :
       sample_grid(device, volume.warped(), {glm::dmat3{axes[0] * pixel, axes[1] * pixel, {}}, axes * first},
                   {side, side, 1})) {
    const auto grey = static_cast<std::uint8_t>(
        std::lround(255 * saturate((value - statistics.low) / (statistics.high - statistics.low))));
    picture.rgba.insert(picture.rgba.end(), {grey, grey, grey, 255});
  }
  return picture;
}

}  // namespace burin
