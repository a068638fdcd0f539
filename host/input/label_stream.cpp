// Between streams of voxels and runs of labels.
#include <algorithm>

#include "host/input/label_sources.h"

namespace burin {

std::vector<std::vector<LabelSegment>> encode_layers(const VoxelStream& stream, std::size_t layers,
                                                     const ReadOptions& options, std::size_t most) {
  constexpr std::size_t slab_bytes = std::size_t{4} << 20U;
  constexpr std::size_t largest_slice = std::size_t{2} << 30U;
  const std::size_t depth = stream.header.size.z;
  const std::size_t slice_bytes = stream.header.bytes() / depth * layers;
  if (slice_bytes > largest_slice) throw Error("its slices are too large for a label map: over 2 GiB each");
  const auto slab_depth = clamp<std::size_t>(slab_bytes / slice_bytes, 1, depth);
  // Pages that are never written cost nothing, so a header that lies about the size does no harm.
  const auto slab = std::make_unique_for_overwrite<std::byte[]>(slab_depth * slice_bytes);
  std::vector<RunEncoder> encoders(layers, RunEncoder(stream.header, most));
  for (std::size_t z = 0; z < depth; z += slab_depth) {
    const std::span slices(slab.get(), min(slab_depth, depth - z) * slice_bytes);
    stream.read(slices);
    for (std::size_t layer = 0; layer < layers; ++layer) encoders[layer].add(slices, layers, layer);
    if (options.progress) options.progress(min(static_cast<double>(z + slab_depth) / static_cast<double>(depth), 1.0));
  }
  std::vector<std::vector<LabelSegment>> segments(layers);
  std::ranges::transform(encoders, segments.begin(), &RunEncoder::finish);
  return segments;
}

std::vector<LabelSegment> encode_stream(const VoxelStream& stream, const ReadOptions& options, std::size_t most) {
  return std::move(encode_layers(stream, 1, options, most)[0]);
}

VoxelStream flattened_stream(LabelMap map, std::vector<std::string> notes) {
  check_part_count(map.segments.size());
  const std::vector<LabelSlot> slots = slots_in_one_layer(map);
  VolumeHeader header{vec_cast<std::int64_t>(map.size), type_for_slots(slots), map.to_world};
  header.check_size();
  header.notes = std::move(notes);
  header.segmented = true;
  header.label_map = std::make_shared<LabelMap>(std::move(map));
  return {header, read_by_slices([header, slots, z = 0](std::vector<std::byte>& slice) mutable {
            slice.resize(header.bytes() / header.size.z);
            decode_slice(*header.label_map, slots, header.type, z++, slice);
          })};
}

}  // namespace burin
