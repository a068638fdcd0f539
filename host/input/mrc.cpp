// MRC and CCP4 maps, after Cheng and others, "MRC2014: Extensions to the MRC Format Header for Electron Cryo-Microscopy
// and Tomography".
#include <fmt/core.h>

#include "host/input/binary_fields.h"
#include "host/input/data_files.h"
#include "host/input/readers.h"

namespace burin {
namespace {

constexpr int half_float_mode = 12;

VoxelType mrc_type(const BinaryFields& fields) {
  constexpr int imod_stamp = 1146047817;
  // IMOD says in its flags whether bytes are signed.
  const bool has_unsigned_bytes = fields.at<int>(152) == imod_stamp && fields.at<int>(156) % 2 == 0;
  switch (const int mode = fields.at<int>(12)) {
    case 0: return has_unsigned_bytes ? VoxelType::uint8 : VoxelType::int8;
    case 1: return VoxelType::int16;
    case 2: return VoxelType::float32;
    case 6:
    case half_float_mode: return VoxelType::uint16;
    default: throw Error(fmt::format("its voxels are of mode {}, not plain numbers", mode));
  }
}

float from_half(unsigned bits) {
  const int exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<float>(bits & 1023U);
  if (exponent == 31) return std::nanf("");
  return std::ldexp(exponent == 0 ? fraction : 1024 + fraction, max(exponent, 1) - 25) *
         (bits >> 15U == 0 ? 1.0F : -1.0F);
}

/// The unit cell's axes, of length 1. The first lies along x, and the second in the plane of x and y.
glm::dmat3 cell_axes(const glm::dvec3& degrees) {
  if (!(min(degrees.x, min(degrees.y, degrees.z)) > 0) || degrees == glm::dvec3(90)) return glm::dmat3(1);
  const glm::dvec3 cosines = glm::cos(degrees * radians(1));
  const double sine = std::sin(radians(degrees.z));
  const double y = (cosines.x - cosines.y * cosines.z) / sine;
  return {{1, 0, 0}, {cosines.z, sine, 0}, {cosines.y, y, std::sqrt(1 - square(cosines.y) - square(y))}};
}

void place_map(const BinaryFields& fields, VolumeHeader& header) {
  constexpr double angstrom = 1e-7;
  const auto floats = [&](std::size_t at) {
    return glm::dvec3{fields.at<float>(at), fields.at<float>(at + 4), fields.at<float>(at + 8)};
  };
  const auto whole = [&](std::size_t at) {
    return glm::dvec3(fields.at<int>(at), fields.at<int>(at + 4), fields.at<int>(at + 8));
  };
  const glm::dvec3 spacing = floats(40) / whole(28) * angstrom;
  const bool is_spaced = std::isnormal(spacing.x * spacing.y * spacing.z);
  const glm::dmat3 cell = cell_axes(floats(52)) * diagonal_matrix(is_spaced ? spacing : glm::dvec3(1));
  // The cell's axis along which the columns, the rows and the sections each run, from 1.
  Vector order = to_vector(whole(64));
  if (!std::ranges::is_permutation(order, Vector{1, 2, 3})) order = {1, 2, 3};
  for (int axis = 0; axis < 3; ++axis) header.to_world.linear[axis] = cell[static_cast<int>(order.at(axis)) - 1];
  const bool has_origin = is_spaced && std::isnormal(length(floats(196)));
  header.to_world.offset = has_origin ? floats(196) * angstrom : header.to_world.linear * whole(16);
  header.notes = {"the geometry is its unit cell, its order of axes and its origin"};
  if (!is_spaced) header.notes.emplace_back(no_spacing);
}

}  // namespace

VoxelStream open_mrc(const fs::path& path, const ReadOptions& options) {
  constexpr std::int64_t header_bytes = 1024;
  const std::string bytes = start_of(path, header_bytes, coding_of(path));
  if (bytes.size() < header_bytes) throw Error("the file is cut short within its header");
  // Old files have no machine stamp. A side and a mode are small numbers only in the right order.
  BinaryFields fields{bytes};
  if (bytes[212] == 0x11 || fields.at<std::uint32_t>(0) > 0xFFFF || fields.at<std::uint32_t>(12) > 0xFFFF)
    fields.order = std::endian::big;
  const int space_group = fields.at<int>(88);
  const int sections = fields.at<int>(8);
  const int depth = space_group >= 401 && space_group <= 630 ? fields.at<int>(36) : sections;  // Of a stack of volumes.
  VolumeHeader header{{fields.at<int>(0), fields.at<int>(4), depth}, mrc_type(fields)};
  header.check_size();
  if (sections < depth || sections % depth != 0 || fields.at<int>(92) < 0)
    throw Error("its header is damaged: its sizes do not agree");
  place_map(fields, header);
  if (space_group == 0)
    options.notify("its header calls it a stack of images, as a tilt series is; taking those as slices");

  const std::int64_t skipped = options.choose_frame(sections / depth) * static_cast<std::int64_t>(header.bytes());
  const DataFiles data{.files = {path},
                       .byte_skip = header_bytes + fields.at<int>(92) + skipped,
                       .coding = coding_of(path),
                       .swapped = fields.order != std::endian::native};
  const ReadVoxels read = read_data(data, header.type, header.count());
  if (fields.at<int>(12) != half_float_mode) return {header, read};
  header.type = VoxelType::float32;
  return stream_of_slices(header, [read](std::vector<float>& slice) {
    std::vector<std::uint16_t> halves(slice.size());
    read(std::as_writable_bytes(std::span(halves)));
    std::ranges::transform(halves, slice.begin(), from_half);
  });
}

}  // namespace burin
