// Volumes from arrays, and back.
#include <algorithm>
#include <cstring>

#include "host/input/label_sources.h"
#include "host/python/bindings.h"

namespace burin::python {
namespace {

using Names = std::map<std::int64_t, std::pair<std::string, std::optional<Color>>>;

/// Labels stay exact, however wide they are.
Volume label_volume(const VolumeHeader& header, const void* voxels, const Names& names) {
  header.check();
  RunEncoder encoder(header);
  encoder.add({static_cast<const std::byte*>(voxels), header.bytes()});
  LabelMap map{vec_cast<int>(header.size), header.to_world, encoder.finish()};
  if (map.segments.empty()) throw Error("it has no labelled voxel: all are 0");
  for (LabelSegment& segment : map.segments) {
    const auto found = names.find(segment.value);
    if (found == names.end()) continue;
    const auto& [name, color] = found->second;
    if (color && !std::ranges::all_of(*color, [](double part) { return part >= 0 && part <= 1; }))
      throw Error("the colour of " + name + " must have three numbers from 0 to 1");
    std::tie(segment.name, segment.color) = std::pair(clean_name(name), color);
  }
  return assemble(flattened_stream(std::move(map), {}), {});
}

/// `names` makes it a label map.
Volume make_volume(const py::array& voxels, const Matrix& to_world, double slope, double intercept,
                   const std::optional<Names>& names) {
  if (voxels.ndim() != 3 || (voxels.flags() & py::array::f_style) == 0 || !voxels.dtype().attr("isnative").cast<bool>())
    throw Error("the voxels must have three axes, in Fortran's order and this machine's byte order");
  if (to_world[3] != std::array<double, 4>{0, 0, 0, 1}) throw Error("the affine's last row must be 0, 0, 0, 1");
  if (!std::isfinite(slope + intercept) || slope == 0) throw Error("the slope or the intercept is not valid");
  const VolumeHeader header{{voxels.shape(0), voxels.shape(1), voxels.shape(2)},
                            parse_enum<VoxelType>("type", voxels.dtype().attr("name").cast<std::string>()),
                            affine_of(to_world),
                            slope,
                            intercept};
  const void* first = voxels.data();
  const py::gil_scoped_release released;
  return names ? label_volume(header, first, *names) : VolumeData::make(header, first);
}

py::array empty_voxels(const Int3& size, VoxelType type) {
  return py::module_::import("numpy").attr("empty")(py::make_tuple(size.x, size.y, size.z), name_of(type), "F");
}

/// The arguments that make it again.
py::tuple volume_state(const Volume& volume) {
  const VolumeData& data = VolumeData::of(volume);
  if (data.label_map) {
    Names names;
    for (const LabelSegment& segment : data.label_map->segments) names[segment.value] = {segment.name, segment.color};
    const VoxelStream stream = flattened_stream(*data.label_map, {});
    py::array labels = empty_voxels(data.voxels.size, stream.header.type);
    stream.read({static_cast<std::byte*>(labels.mutable_data()), stream.header.bytes()});
    return py::make_tuple(labels, volume.to_world(), 1.0, 0.0, names);
  }
  constexpr std::array stored_types{VoxelType::uint8, VoxelType::uint16, VoxelType::float32};
  py::array stored = empty_voxels(data.voxels.size, stored_types.at(static_cast<std::size_t>(data.voxels.storage)));
  std::memcpy(stored.mutable_data(), data.voxels.data, data.voxels.bytes());
  return py::make_tuple(stored, volume.to_world(), data.voxels.scale, data.voxels.offset, py::none());
}

}  // namespace

void bind_volume(py::module_& module) {
  py::class_<Volume>(module, "Volume").def(py::init(&make_volume)).def("state", &volume_state);
}

}  // namespace burin::python
