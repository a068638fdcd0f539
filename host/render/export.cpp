// Writes the edited and deformed volume, its tags, its parts, or its displacement field.
#include <tbb/parallel_for.h>

#include <algorithm>

#include "cuda/field/probe.h"
#include "host/field/sampling.h"
#include "host/input/label_files.h"
#include "host/input/readers.h"
#include "host/output/label_file.h"
#include "host/output/volume_file.h"
#include "host/parts/export_parts.h"
#include "host/render/exact_values.h"
#include "host/render/render_state.h"
#include "host/scene/surfaces.h"
#include "host/volume/flat_regions.h"

namespace burin {
namespace {

/// A label map's values mean nothing between its voxels, unless a brush has sculpted them.
bool keeps_labels(const SceneVolume& entry, bool is_marked, const Notify& notify) {
  const auto sculpts = [](const Edit& edit) {
    return edit.type == EditType::add || edit.type == EditType::remove || edit.type == EditType::smooth;
  };
  const bool is_known = is_marked || is_own_segmentation(entry) || is_label_map(entry.voxels.value());
  if (!is_known && !has_flat_regions(entry.voxels.value())) return false;
  if (std::ranges::any_of(entry.edits, sculpts)) {
    notify("the volume has labels, but edits that add, remove or smooth blend them, so some values are no labels");
    return false;
  }
  if (!is_known && !entry.deform.empty())
    notify("the volume's values look like labels, so each voxel gets the nearest, and none are blended");
  return true;
}

/// Samples a grid a few slices at a time.
class Exporter {
 public:
  Exporter(Device& device, const WarpedField& field, const VolumeHeader& header)
      : device_(&device), field_(field), header_(&header), size_(vec_cast<int>(header.size)) {}

  /// One number of a SampleGrid for each voxel, or several side by side.
  void write_components(ByteSink& sink, const std::vector<int>& components) const {
    for_each_slab([&](const AffineMap& to_world, const Int3& slab) {
      std::vector<float> numbers(cell_count(slab) * components.size());
      for (std::size_t c = 0; c < components.size(); ++c) {
        const float sign = components[c] == 0 || components[c] == 1 ? -1 : 1;  // To LPS.
        const std::vector<float> own = sample_grid(*device_, field_, to_world, slab, components[c]);
        for (std::size_t i = 0; i < own.size(); ++i) numbers[i * components.size() + c] = sign * own[i];
      }
      std::vector<std::byte> bytes(numbers.size() * bytes_of(header_->type));
      write_numbers(header_->type, numbers, bytes.data(), 0);
      sink.add(bytes);
    });
  }

  /// A voxel that still is one of the scan's gets that one's value, and not what floats make of it. Labels get the
  /// nearest.
  void write_values(ByteSink& sink, const VolumeData& scan, ExactValues& exact, bool are_labels, bool is_warped) const {
    const AffineMap to_voxel = inverse(scan.to_world);
    const glm::dvec3 last = to_glm(scan.voxels.size) - 1.0;
    const double rounding = 2e-4 * (scan.high - scan.low);
    for_each_slab([&](const AffineMap& to_world, const Int3& slab) {
      const std::vector<float> values = sample_grid(*device_, field_, to_world, slab);
      std::array<std::vector<float>, 3> back;
      for (int axis = 0; is_warped && axis < 3; ++axis)
        back.at(axis) = sample_grid(*device_, field_, to_world, slab, axis);
      const std::size_t each = bytes_of(header_->type);
      std::vector<std::byte> bytes(values.size() * each);
      write_numbers(header_->type, values, bytes.data(), 0);
      std::vector<std::optional<Int3>> sources(values.size());
      const auto find_source = [&](int i) {
        const glm::dvec3 way = is_warped ? glm::dvec3{back[0][i], back[1][i], back[2][i]} : glm::dvec3{};
        const glm::dvec3 place = to_voxel(to_world(to_glm(cell_at(slab, i))) + way);
        if (!std::isfinite(length(place))) return;
        const glm::dvec3 nearest = glm::clamp(glm::round(place), {}, last);
        const Int3 voxel = vec_cast<int>(nearest);
        const bool is_untouched = length(place - nearest) < 1e-3 && abs(values[i] - exact.at(voxel)) <= rounding;
        // Only what is empty or erased has just the min value.
        const bool is_label = are_labels && values[i] > field_.low;
        if (is_untouched || is_label) sources[i] = voxel;
      };
      for_each_index(values.size(), find_source);
      VoxelBox needed;
      for (const std::optional<Int3>& source : sources) {
        if (source) needed.add({*source, *source});
      }
      if (!needed.empty()) exact.hold_slices(needed.first.z, needed.last.z);
      for_each_index(values.size(), [&](int i) {
        if (sources[i]) exact.copy(*sources[i], &bytes[i * each]);
      });
      sink.add(bytes);
    });
  }

 private:
  template <class Job>
  void for_each_index(std::size_t count, const Job& job) const {
    device_->execute([&] { tbb::parallel_for(0, static_cast<int>(count), job); });
  }

  template <class Job>
  void for_each_slab(const Job& job) const {
    const int slices = clamp((1 << 20) / size_.x / size_.y, 1, size_.z);
    for (int z = 0; z < size_.z; z += slices)
      job(AffineMap{header_->to_world.linear, header_->to_world(glm::dvec3(0, 0, z))},
          Int3{size_.x, size_.y, min(slices, size_.z - z)});
  }

  Device* device_;
  WarpedField field_;
  const VolumeHeader* header_;
  Int3 size_;
};

void write_deformed(Pipeline& pipeline, const SceneVolume& entry, const ExportOptions& options, const fs::path& path,
                    const Notify& notify) {
  DeviceVolume& volume = pipeline.volume(options.volume);
  const VolumeData& scan = VolumeData::of(volume.volume());
  const bool has_values = !options.tags && !options.displacement && !options.selection;
  std::optional<ExactValues> exact = has_values ? std::optional(ExactValues(entry)) : std::nullopt;
  const Notify tell = [&](const std::string& line) { notify(path.string() + ": " + line); };
  const bool is_marked =
      has_values && about(entry.path.string(), [&] { return has_label_intent(entry.path, entry.read); });
  const bool are_labels = has_values && keeps_labels(entry, is_marked, tell);
  const EditedGrid& grid =
      options.selection ? volume.edits().selection(*options.selection) : volume.edits().scan_grid();
  VolumeFile file{{vec_cast<std::int64_t>(grid.view().field.voxels.size),
                   options.tags ? VoxelType::uint8 : (exact ? exact->type() : VoxelType::float32), grid.to_world()},
                  options.displacement ? 3 : 1,
                  options.displacement ? VolumeFile::Content::vectors : VolumeFile::Content::values,
                  {}};
  if (is_marked && are_labels) file.content = VolumeFile::Content::labels;
  file.header.nifti_space = scan.nifti_space;
  if (options.grow) grow_to_fit(file.header, volume);
  about(path.string(), [&] { file.header.check(); });

  const Exporter exporter(pipeline.device(), volume.warped(), file.header);
  const auto voxels = [&](ByteSink& sink) {
    if (exact) return exporter.write_values(sink, scan, *exact, are_labels, !entry.deform.empty());
    if (!options.displacement)
      return exporter.write_components(sink, {options.tags ? SampleGrid::tag : SampleGrid::value});
    if (extension_of(path) == ".nrrd") return exporter.write_components(sink, {0, 1, 2});
    for (int axis = 0; axis < 3; ++axis) exporter.write_components(sink, {axis});
  };
  Outputs outputs;
  outputs.add_stream(path, [&](const WriteBytes& write) { write_volume(file, path, write, tell, voxels); });
  outputs.commit();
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
  const Notify notify = [this](const std::string& line) { state_->notify(line); };
  if (!options.parts) {
    return state_->run(as_measured(scene), [&](Pipeline& pipeline, const Scene& resolved) {
      static_cast<void>(pipeline.volume(options.volume));
      write_deformed(pipeline, resolved.volumes[options.volume], options, path, notify);
    });
  }
  if (options.tags || options.displacement || options.selection)
    throw Error(path.string() + ": it can hold the parts, or something else, not both");
  state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const LabelMap map = sample_parts(pipeline.content(), resolved, options.volume, options.grow);
    save_label_map(map, path, notify, VolumeData::of(pipeline.volume(options.volume).volume()).nifti_space);
  });
}

}  // namespace burin
