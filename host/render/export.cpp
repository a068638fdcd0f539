// Writes the edited and deformed volume, its tags, its parts, or its displacement field.
#include <fmt/core.h>

#include <algorithm>
#include "cuda/field/probe.h"
#include "host/field/sampling.h"
#include "host/output/label_file.h"
#include "host/output/volume_file.h"
#include "host/parts/export_parts.h"
#include "host/render/render_state.h"

namespace burin {
namespace {

/// The source's grid, with whole voxels added or dropped so that it just holds the deformed volume.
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

}  // namespace

void Renderer::export_volume(const Scene& scene, const fs::path& path, const ExportOptions& options) {
  about(path.string(), [&] { check_volume_name(path); });
  Outputs::check(path);
  for (const SceneVolume& entry : scene.volumes) {
    std::error_code missing;
    if (entry.segmentation && fs::equivalent(path, entry.segmentation->path, missing))
      throw Error(path.string() + ": it is the segmentation itself, which is never changed");
    if (fs::equivalent(path, entry.path, missing))
      throw Error(path.string() + ": it is the scan itself, which is never changed");
  }
  if (options.tags && options.displacement)
    throw Error(path.string() + ": it can hold the tags or the displacements, not both");
  if (options.parts) {
    if (options.tags || options.displacement || options.selection)
      throw Error(path.string() + ": it can hold the parts, or something else, not both");
    const LabelMap map = state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
      return sample_parts(pipeline.content(), resolved, options.volume, options.grow);
    });
    return write_file(path, encode_label_map(map, path, [this](const std::string& line) { state_->notify(line); }));
  }
  VolumeFile file;
  state_->run(as_measured(scene), [&](Pipeline& pipeline, const Scene& /*resolved*/) {
    DeviceVolume& volume = pipeline.volume(options.volume);
    const VolumeData& source = VolumeData::of(volume.volume());
    // Plain integers keep their type. Scaled ones become floats, since NRRD has no slope.
    const double bias = source.type == VoxelType::int16 ? -32768 : 0;
    const bool plain = !options.displacement && !options.selection && source.voxels.scale == 1 &&
                       source.voxels.offset == bias && bytes_of(source.type) <= 2 && source.type != VoxelType::int8;
    const EditedGrid& grid =
        options.selection ? volume.edits().selection(*options.selection) : volume.edits().scan_grid();
    file = {{vec_cast<std::int64_t>(grid.view().field.voxels.size),
             options.tags ? VoxelType::uint8 : (plain ? source.type : VoxelType::float32), grid.to_world()},
            options.displacement,
            {}};
    VolumeHeader& header = file.header;
    if (options.grow) grow_to_fit(header, volume);
    about(path.string(), [&] { header.check(); });

    const Int3 size = vec_cast<int>(header.size);
    const int layers = clamp((1 << 24) / size.x / size.y, 1, size.z);
    for (const int component : options.displacement ? std::vector{0, 1, 2}
                                                    : std::vector{options.tags ? SampleGrid::tag : SampleGrid::value}) {
      for (int z = 0; z < size.z; z += layers) {
        const AffineMap to_world{header.to_world.linear, header.to_world(glm::dvec3{0, 0, static_cast<double>(z)})};
        std::vector<float> values = sample_grid(pipeline.device(), volume.warped(), to_world,
                                                {size.x, size.y, min(layers, size.z - z)}, component);
        if (component == 0 || component == 1) std::ranges::transform(values, values.begin(), std::negate());  // To LPS.
        const std::size_t end = file.voxels.size();
        file.voxels.resize(end + values.size() * bytes_of(header.type));
        write_numbers(header.type, values, reinterpret_cast<std::byte*>(&file.voxels[end]), 0);
      }
    }
  });
  write_file(path, about(path.string(), [&] { return encode_volume(file, path); }));
}

}  // namespace burin
