#include "host/output/volume_file.h"

#include <burin/stages.h>
#include <fmt/core.h>
#include <nifti2_io.h>

#include <algorithm>
#include <bit>

#include "host/base/words.h"

namespace burin {
namespace {

short nifti_code_of(VoxelType type) {
  switch (type) {
    case VoxelType::uint8: return DT_UINT8;
    case VoxelType::int8: return DT_INT8;
    case VoxelType::uint16: return DT_UINT16;
    case VoxelType::int16: return DT_INT16;
    case VoxelType::uint32: return DT_UINT32;
    case VoxelType::int32: return DT_INT32;
    case VoxelType::uint64: return DT_UINT64;
    case VoxelType::int64: return DT_INT64;
    case VoxelType::float32: return DT_FLOAT32;
    case VoxelType::float64: return DT_FLOAT64;
  }
  return DT_UNKNOWN;
}

/// A quaternion cannot hold such a grid.
bool is_sheared(const AffineMap& to_world) {
  const glm::dvec3 spacing = column_lengths(to_world.linear);
  return abs(determinant(to_world.linear)) <= 0.99999 * spacing.x * spacing.y * spacing.z;
}

std::string nifti_header(const VolumeFile& file) {
  const auto [size, type, to_world] = std::tie(file.header.size, file.header.type, file.header.to_world);
  if (max(size.x, max(size.y, size.z)) > 32767)
    throw Error("a side of a NIfTI volume may have 32767 voxels; use .nrrd");
  nifti_1_header h{.sizeof_hdr = sizeof h};
  const std::array<std::int64_t, 8> dim{file.layers > 1 ? 5 : 3, size.x, size.y, size.z, 1, file.layers, 1, 1};
  std::ranges::transform(dim, h.dim, [](std::int64_t n) { return static_cast<short>(n); });
  h.intent_code =
      std::array<short, 3>{0, NIFTI_INTENT_LABEL, NIFTI_INTENT_VECTOR}.at(static_cast<std::size_t>(file.content));
  h.datatype = nifti_code_of(type);
  h.bitpix = static_cast<short>(8 * bytes_of(type));
  h.vox_offset = sizeof h + 4;
  h.scl_slope = 1;
  h.xyzt_units = NIFTI_UNITS_MM;
  std::ranges::copy("n+1", h.magic);

  nifti_dmat44 matrix{};
  const std::array stored{h.srow_x, h.srow_y, h.srow_z};
  for (int i = 0; i < 12; ++i) {
    matrix.m[i / 4][i % 4] = i % 4 < 3 ? to_world.linear[i % 4][i / 4] : to_world.offset[i / 4];
    stored.at(i / 4)[i % 4] = static_cast<float>(matrix.m[i / 4][i % 4]);
  }
  std::array<double, 10> q{};
  nifti_dmat44_to_quatern(matrix, q.data(), &q[1], &q[2], &q[3], &q[4], &q[5], &q[6], &q[7], &q[8], &q[9]);
  const std::array fields{&h.quatern_b, &h.quatern_c, &h.quatern_d, &h.qoffset_x, &h.qoffset_y,
                          &h.qoffset_z, &h.pixdim[1], &h.pixdim[2], &h.pixdim[3], &h.pixdim[0]};
  for (std::size_t i = 0; i < q.size(); ++i) *fields.at(i) = static_cast<float>(q.at(i));
  h.pixdim[4] = h.pixdim[5] = 1;
  h.sform_code = static_cast<short>(file.header.nifti_space > 0 ? file.header.nifti_space : NIFTI_XFORM_SCANNER_ANAT);
  h.qform_code = is_sheared(to_world) ? short{0} : h.sform_code;
  return std::string(reinterpret_cast<const char*>(&h), sizeof h) + std::string(4, '\0');
}

std::string nrrd_header(const VolumeFile& file) {
  const VolumeHeader& header = file.header;
  const auto lps = [](const glm::dvec3& v) { return fmt::format("({},{},{})", 0.0 - v.x, 0.0 - v.y, v.z); };
  const glm::dmat3& columns = header.to_world.linear;
  const bool layered = file.layers > 1;
  const char* type = header.type == VoxelType::float32
                         ? "float"
                         : (header.type == VoxelType::float64 ? "double" : name_of(header.type));
  return fmt::format(
      "NRRD0004\ntype: {}\ndimension: {}\nspace: left-posterior-superior\nsizes: {}{} {} {}\n"
      "space directions: {}{} {} {}\nkinds: {}domain domain domain\nendian: {}\nencoding: gzip\nspace origin: {}\n{}\n",
      type, layered ? 4 : 3, layered ? fmt::format("{} ", file.layers) : "", header.size.x, header.size.y,
      header.size.z, layered ? "none " : "", lps(columns[0]), lps(columns[1]), lps(columns[2]),
      !layered ? "" : (file.content == VolumeFile::Content::vectors ? "vector " : "list "),
      std::endian::native == std::endian::little ? "little" : "big", lps(header.to_world.offset), file.nrrd_fields);
}

}  // namespace

void save_image(const FloatImage& image, const fs::path& path) {
  if (extension_of(path) != ".nrrd") throw Error(path.string() + ": the name must end in .nrrd");
  if (std::ssize(image.values) != std::int64_t{image.channels} * image.size[0] * image.size[1])
    throw Error(path.string() + ": the image's values do not match its size");
  const bool plain = image.channels == 1;
  std::string bytes = fmt::format(
      "NRRD0004\ntype: float\ndimension: {}\nsizes: {}{} {}\nkinds: {}domain domain\nendian: {}\nencoding: gzip\n\n",
      plain ? 2 : 3, plain ? "" : fmt::format("{} ", image.channels), image.size[0], image.size[1],
      plain ? "" : "vector ", std::endian::native == std::endian::little ? "little" : "big");
  ByteSink sink([&](std::string_view more) { bytes += more; }, true, 1);
  sink.add(std::as_bytes(std::span(image.values)));
  sink.finish();
  write_file(path, bytes);
}

void check_volume_name(const fs::path& path) {
  const std::string name = lower_case(path.string());
  if (!name.ends_with(".nrrd") && !name.ends_with(".nii") && !name.ends_with(".nii.gz"))
    throw Error("a volume's name must end in .nrrd, .nii or .nii.gz");
}

void write_volume(const VolumeFile& file, const fs::path& path, const WriteBytes& write, const Notify& notify,
                  const std::function<void(ByteSink&)>& voxels) {
  ByteSink sink(write, extension_of(path) != ".nii", file.content == VolumeFile::Content::labels ? 4 : 1);
  if (extension_of(path) == ".nrrd") {
    write(nrrd_header(file));
  } else {
    const std::string header = about(path.string(), [&] { return nifti_header(file); });
    sink.add(std::as_bytes(std::span(header)));
    if (is_sheared(file.header.to_world))
      notify("its grid is sheared, so ITK and 3D Slicer will refuse it as NIfTI; they read it as .nrrd");
  }
  voxels(sink);
  sink.finish();
}

}  // namespace burin
