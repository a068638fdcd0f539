// FreeSurfer's MGH, and MGZ, which is the same in gzip.
#include "host/input/binary_fields.h"
#include "host/input/data_files.h"
#include "host/input/readers.h"

namespace burin {
namespace {

std::optional<VoxelType> mgh_type(int code) {
  switch (code) {
    case 0: return VoxelType::uint8;
    case 1: return VoxelType::int32;
    case 3: return VoxelType::float32;
    case 4: return VoxelType::int16;
    case 10: return VoxelType::uint16;
    default: return std::nullopt;
  }
}

}  // namespace

bool starts_like_mgh(std::string_view start) {
  if (start.size() < 30) return false;
  const BinaryFields fields{start, std::endian::big};
  const auto is_side = [&](std::size_t place) { return fields.at<std::uint32_t>(place) - 1 < 1U << 24U; };
  return fields.at<int>(0) == 1 && is_side(4) && is_side(8) && is_side(12) && is_side(16) &&
         mgh_type(fields.at<int>(20));
}

VoxelStream open_mgh(const fs::path& path, const ReadOptions& options) {
  constexpr std::int64_t header_bytes = 284;
  const std::string bytes = start_of(path, header_bytes, coding_of(path));
  if (!starts_like_mgh(bytes)) throw Error("it does not start with an MGH header of plain numbers");
  const BinaryFields fields{bytes, std::endian::big};
  VolumeHeader header{{fields.at<int>(4), fields.at<int>(8), fields.at<int>(12)}, mgh_type(fields.at<int>(20)).value()};
  header.check_size();

  const auto triple = [&](std::size_t place) {
    return glm::dvec3{fields.at<float>(place), fields.at<float>(place + 4), fields.at<float>(place + 8)};
  };
  const bool is_placed = fields.at<std::int16_t>(28) > 0;
  const glm::dmat3 axes = is_placed ? glm::dmat3{triple(42), triple(54), triple(66)} * diagonal_matrix(triple(30))
                                    : glm::dmat3{{-1, 0, 0}, {0, 0, -1}, {0, 1, 0}};
  header.to_world = {axes, (is_placed ? triple(78) : glm::dvec3{}) -
                               axes * glm::dvec3(header.size.x, header.size.y, header.size.z) / 2.0};
  header.notes = {is_placed
                      ? "the geometry is its direction cosines and centre"
                      : "it has no orientation, so it is taken as coronal, as FreeSurfer does; --flip mirrors it"};
  if (!is_placed) header.notes.emplace_back(no_spacing);

  const int frames = fields.at<int>(16);
  if (static_cast<double>(header.bytes()) * frames > 1e17)
    throw Error("its header is damaged: it gives too many frames");
  const DataFiles data{
      .files = {path},
      .byte_skip = header_bytes + options.choose_frame(frames) * static_cast<std::int64_t>(header.bytes()),
      .coding = coding_of(path),
      .swapped = std::endian::native != std::endian::big};
  return {header, read_data(data, header.type, header.count())};
}

}  // namespace burin
