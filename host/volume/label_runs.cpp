#include "host/volume/label_runs.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <set>

namespace burin {
namespace {

using RunsByLabel = std::map<std::int64_t, std::vector<LabelRun>>;

/// Calls `visit` with a zero of the type.
template <class Visit>
auto with_voxel_type(VoxelType type, const Visit& visit) {
  switch (type) {
    case VoxelType::uint8: return visit(std::uint8_t{});
    case VoxelType::int8: return visit(std::int8_t{});
    case VoxelType::uint16: return visit(std::uint16_t{});
    case VoxelType::int16: return visit(std::int16_t{});
    case VoxelType::uint32: return visit(std::uint32_t{});
    case VoxelType::int32: return visit(std::int32_t{});
    case VoxelType::uint64: return visit(std::uint64_t{});
    case VoxelType::int64: return visit(std::int64_t{});
    case VoxelType::float32: return visit(float{});
    case VoxelType::float64: return visit(double{});
  }
  throw Error("unknown voxel type");
}

[[noreturn]] void throw_too_many_labels(std::size_t most) {
  throw NotLabels(fmt::format("it has too many parts: more than {} different values", most));
}

/// 0 for the background.
template <class T>
std::int64_t label_at(T stored, const VolumeHeader& header, const Int3& voxel) {
  const auto number = static_cast<double>(stored);
  if (!(abs(number) < 1e30) || number == header.padding) return 0;
  if constexpr (std::is_integral_v<T>) {
    // A double does not hold every 64-bit integer.
    if (header.scale == 1 && header.offset == 0 && std::in_range<std::int64_t>(stored)) return std::int64_t(stored);
  }
  const std::optional<std::int64_t> label =
      LabelCoding{header.scale, header.offset, std::is_integral_v<T>}.label_of(number);
  const double value = number * header.scale + header.offset;
  if (!label) {
    throw NotLabels(fmt::format("its values are {}, so it is not a label map: voxel ({}, {}, {}) has {:.7g}",
                                abs(value) < 1e18 ? "not whole numbers" : "too large", voxel.x, voxel.y, voxel.z,
                                value));
  }
  const bool narrowed = header.type == VoxelType::float32 && header.source_type.value_or(header.type) != header.type;
  if (narrowed && abs(number) >= 0x1p24)
    throw Error("labels from 16777216 up cannot be read exactly from this format; use NIfTI or NRRD");
  return *label;
}

/// `stride` is in bytes, from one voxel to the next.
template <class T>
RunsByLabel encode_slice(const std::byte* first, std::size_t stride, const VolumeHeader& header, int z,
                         std::size_t most) {
  const Int3 size = vec_cast<int>(header.size);
  RunsByLabel found;
  for (int y = 0; y < size.y; ++y) {
    const std::byte* row = first + stride * size.x * y;
    for (int x = 0, end = 0; x < size.x; x = end) {
      T stored{};
      std::memcpy(&stored, row + stride * x, sizeof stored);
      for (end = x + 1; end < size.x && std::memcmp(row + stride * end, row + stride * x, sizeof stored) == 0;) ++end;
      const std::int64_t label = label_at(stored, header, {x, y, z});
      if (label == 0) continue;
      std::vector<LabelRun>& runs = found[label];
      if (found.size() > most) throw_too_many_labels(most);
      const auto narrow_index = [](int index) { return static_cast<std::uint16_t>(index); };
      // Stored numbers that differ may round to one label.
      if (!runs.empty() && runs.back().y == y && runs.back().x + runs.back().length == x)
        runs.back().length = narrow_index(end - runs.back().x);
      else
        runs.push_back({narrow_index(x), narrow_index(y), narrow_index(z), narrow_index(end - x)});
    }
  }
  return found;
}

template <class T>
bool decode_typed(const LabelMap& map, std::span<const LabelSlot> slots, int z, std::span<std::byte> slice) {
  const std::size_t stride = slice.size() / map.size.x / map.size.y;
  bool covered = false;
  std::memset(slice.data(), 0, slice.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const auto value = static_cast<T>(slots[i].value);
    for (const LabelRun& run : std::ranges::equal_range(map.segments[i].runs, z, {}, &LabelRun::z)) {
      std::byte* to = &slice[(std::size_t{run.y} * map.size.x + run.x) * stride + slots[i].layer * sizeof(T)];
      for (int x = 0; x < run.length; ++x) {
        T before{};
        std::memcpy(&before, to + x * stride, sizeof before);
        covered |= before != 0;
        std::memcpy(to + x * stride, &value, sizeof value);
      }
    }
  }
  return covered;
}

}  // namespace

std::optional<std::int64_t> LabelCoding::label_of(double stored) const {
  const double value = stored * scale + offset;
  // Some writers stretch the labels over the integer type's range, which leaves them off by up to half a step.
  const double tolerance = integers && abs(scale) < 0.45 ? max(0.51 * abs(scale), 1e-3) : 1e-3;
  if (!(abs(value) < 9e18) || abs(value - std::round(value)) > tolerance) return std::nullopt;
  return std::llround(value);
}

void RunEncoder::add(std::span<const std::byte> slices, std::size_t layers, std::size_t layer) {
  const std::size_t width = bytes_of(header_.type);
  const std::size_t slice_bytes = width * layers * header_.size.x * header_.size.y;
  constexpr std::size_t batch = 16;
  const auto encode = with_voxel_type(header_.type, []<class T>(T /*zero*/) { return &encode_slice<T>; });
  while (!slices.empty()) {
    const std::size_t count = min(batch, slices.size() / slice_bytes);
    std::vector<RunsByLabel> found(count);
    std::vector<std::exception_ptr> failures(count);  // The first is reported, whatever the order of the threads.
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
      try {
        found[i] = encode(&slices[i * slice_bytes + layer * width], width * layers, header_,
                          next_slice_ + static_cast<int>(i), most_);
      } catch (const Error&) {
        failures[i] = std::current_exception();
      }
    });
    for (std::size_t i = 0; i < count; ++i) {
      if (failures[i]) std::rethrow_exception(failures[i]);
      for (const auto& [label, runs] : found[i]) runs_[label].insert(runs_[label].end(), runs.begin(), runs.end());
      if (runs_.size() > most_) throw_too_many_labels(most_);
    }
    next_slice_ += static_cast<int>(count);
    slices = slices.subspan(count * slice_bytes);
  }
}

std::vector<LabelSegment> RunEncoder::finish() {
  std::vector<LabelSegment> segments;
  for (auto& [label, runs] : runs_) {
    runs.shrink_to_fit();
    segments.push_back({.value = label, .runs = std::move(runs)});
  }
  return segments;
}

LabelMap encode_runs(const VolumeData& volume) {
  const VoxelView& view = volume.voxels;
  const VoxelType type = view.storage == Storage::uint8    ? VoxelType::uint8
                         : view.storage == Storage::uint16 ? VoxelType::uint16
                                                           : VoxelType::float32;
  RunEncoder encoder({vec_cast<std::int64_t>(view.size), type, volume.to_world, view.scale, view.offset});
  encoder.add({view.data, view.bytes()});
  return {view.size, volume.to_world, encoder.finish()};
}

void check_part_count(std::size_t count) {
  if (count > max_parts) throw Error(fmt::format("it has too many parts: {}, and {} is the most", count, max_parts));
}

std::vector<LabelSlot> slots_in_one_layer(const LabelMap& map) {
  std::set<std::int64_t> reserved;
  for (const LabelSegment& segment : map.segments) reserved.insert(segment.value);
  std::set<std::int64_t> given{0};
  std::int64_t spare = 1;
  std::vector<LabelSlot> slots;
  for (const LabelSegment& segment : map.segments) {
    while (reserved.contains(spare)) ++spare;
    slots.push_back({given.insert(segment.value).second ? segment.value : spare++});
  }
  return slots;
}

VoxelType type_for_slots(std::span<const LabelSlot> slots) {
  for (const VoxelType type :
       {VoxelType::uint8, VoxelType::int8, VoxelType::uint16, VoxelType::int16, VoxelType::uint32, VoxelType::int32}) {
    const bool holds = with_voxel_type(type, [&]<class T>(T /*zero*/) {
      return std::ranges::all_of(slots, [](const LabelSlot& slot) {
        return static_cast<std::int64_t>(static_cast<T>(slot.value)) == slot.value;
      });
    });
    if (holds) return type;
  }
  return VoxelType::int64;
}

bool decode_slice(const LabelMap& map, std::span<const LabelSlot> slots, VoxelType type, int z,
                  std::span<std::byte> slice) {
  return with_voxel_type(type, [&]<class T>(T /*zero*/) { return decode_typed<T>(map, slots, z, slice); });
}

}  // namespace burin
