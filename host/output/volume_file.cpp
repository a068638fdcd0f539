#include "host/output/volume_file.h"

#include <burin/stages.h>
#include <fmt/core.h>
#include <nifti2_io.h>
#include <zlib.h>

#include <algorithm>
#include <bit>

#include "host/base/words.h"

namespace burin {
namespace {

std::string gzipped(std::string_view bytes) {
  constexpr int gzip_window = 15 + 16;
  z_stream stream{};
  if (deflateInit2(&stream, 1, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) != Z_OK) throw std::bad_alloc();
  std::string out;
  std::vector<Bytef> chunk(std::size_t{1} << 20U);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    if (stream.avail_in == 0) {
      stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
      stream.avail_in = std::min(bytes.size(), chunk.size());
      bytes.remove_prefix(stream.avail_in);
    }
    stream.next_out = chunk.data();
    stream.avail_out = chunk.size();
    status = deflate(&stream, bytes.empty() ? Z_FINISH : Z_NO_FLUSH);
    out.append(chunk.data(), stream.next_out);
  }
  deflateEnd(&stream);
  return out;
}

template <class T>
T by_type(VoxelType type, const std::array<T, 4>& choices) {
  return choices.at(type == VoxelType::uint8 ? 0 : type == VoxelType::int16 ? 1 : type == VoxelType::uint16 ? 2 : 3);
}

std::string encode_nifti(const VolumeFile& file) {
  const auto [size, type, to_world] = std::tie(file.header.size, file.header.type, file.header.to_world);
  if (max(size.x, max(size.y, size.z)) > 32767)
    throw Error("a side of a NIfTI volume may have 32767 voxels; use .nrrd");
  nifti_1_header h{.sizeof_hdr = sizeof h};
  const std::array<std::int64_t, 8> dim{file.vectors ? 5 : 3, size.x, size.y, size.z, 1, file.vectors ? 3 : 1, 1, 1};
  std::ranges::transform(dim, h.dim, [](std::int64_t n) { return static_cast<short>(n); });
  h.intent_code = file.vectors ? NIFTI_INTENT_VECTOR : 0;
  h.datatype = by_type<short>(type, {DT_UINT8, DT_INT16, DT_UINT16, DT_FLOAT32});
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
  h.sform_code = NIFTI_XFORM_SCANNER_ANAT;
  // A quaternion cannot hold a shear.
  h.qform_code = abs(determinant(to_world.linear)) > 0.99999 * q[6] * q[7] * q[8] ? NIFTI_XFORM_SCANNER_ANAT : 0;
  return std::string(reinterpret_cast<const char*>(&h), sizeof h) + std::string(4, '\0') + file.voxels;
}

std::string encode_nrrd(const VolumeFile& file) {
  const VolumeHeader& header = file.header;
  const auto lps = [](const glm::dvec3& v) { return fmt::format("({},{},{})", 0.0 - v.x, 0.0 - v.y, v.z); };
  const glm::dmat3& columns = header.to_world.linear;
  std::string interleaved(file.vectors ? file.voxels.size() : 0, '\0');
  for (std::size_t i = 0, count = interleaved.size() / 12; i < 3 * count; ++i)
    std::memcpy(&interleaved[4 * i], &file.voxels[4 * (i % 3 * count + i / 3)], 4);
  return fmt::format(
             "NRRD0004\ntype: {}\ndimension: {}\nspace: left-posterior-superior\nsizes: {}{} {} {}\nspace directions: "
             "{}{} {} {}\nkinds: {}domain domain domain\n"
             "endian: {}\nencoding: gzip\nspace origin: {}\n\n",
             by_type<const char*>(header.type, {"uint8", "int16", "uint16", "float"}), file.vectors ? 4 : 3,
             file.vectors ? "3 " : "", header.size.x, header.size.y, header.size.z, file.vectors ? "none " : "",
             lps(columns[0]), lps(columns[1]), lps(columns[2]), file.vectors ? "vector " : "",
             std::endian::native == std::endian::little ? "little" : "big", lps(header.to_world.offset)) +
         gzipped(file.vectors ? interleaved : file.voxels);
}

}  // namespace

void save_image(const FloatImage& image, const fs::path& path) {
  if (extension_of(path) != ".nrrd") throw Error(path.string() + ": the name must end in .nrrd");
  if (std::ssize(image.values) != std::int64_t{image.channels} * image.size[0] * image.size[1])
    throw Error(path.string() + ": the image's values do not match its size");
  const bool plain = image.channels == 1;
  write_file(path,
             fmt::format("NRRD0004\ntype: float\ndimension: {}\nsizes: {}{} {}\nkinds: {}domain domain\nendian: "
                         "{}\nencoding: gzip\n\n",
                         plain ? 2 : 3, plain ? "" : fmt::format("{} ", image.channels), image.size[0], image.size[1],
                         plain ? "" : "vector ", std::endian::native == std::endian::little ? "little" : "big") +
                 gzipped({reinterpret_cast<const char*>(image.values.data()), image.values.size() * sizeof(float)}));
}

void check_volume_name(const fs::path& path) {
  const std::string name = lower_case(path.string());
  if (!name.ends_with(".nrrd") && !name.ends_with(".nii") && !name.ends_with(".nii.gz"))
    throw Error("a volume's name must end in .nrrd, .nii or .nii.gz");
}

std::string encode_volume(const VolumeFile& file, const fs::path& path) {
  if (extension_of(path) == ".nrrd") return encode_nrrd(file);
  return extension_of(path) == ".gz" ? gzipped(encode_nifti(file)) : encode_nifti(file);
}

}  // namespace burin
