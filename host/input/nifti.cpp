// NIfTI-1 and NIfTI-2, with nifti_clib's headers and its conversions. Its own loader is not used: that
// pads a cut file with zeros, and prints its errors in place of returning them.
#include <fmt/core.h>
#include <nifti2_io.h>

#include <algorithm>
#include <cstring>

#include "host/base/files.h"
#include "host/input/data_files.h"
#include "host/input/matlab_file.h"
#include "host/input/readers.h"

namespace burin {
namespace {

struct Layout {
  VolumeHeader header;
  std::int64_t first_byte = 0;
  bool swapped = false;
  int channels = 1;  ///< 2 for complex numbers, and more for colours.
  std::int64_t frames = 1;
  bool detached = false;  ///< The voxels are in an .img file.
  std::size_t header_bytes = 0;
  bool labels = false, is_analyze = false;
  glm::dvec3 spm_origin{};  ///< A voxel, counted from 1, or all 0.
};

VoxelType nifti_type(int code) {
  switch (code) {
    case DT_RGB24:
    case DT_RGBA32:
    case DT_UINT8: return VoxelType::uint8;
    case DT_INT8: return VoxelType::int8;
    case DT_UINT16: return VoxelType::uint16;
    case DT_INT16: return VoxelType::int16;
    case DT_UINT32: return VoxelType::uint32;
    case DT_INT32: return VoxelType::int32;
    case DT_UINT64: return VoxelType::uint64;
    case DT_INT64: return VoxelType::int64;
    case DT_COMPLEX64:
    case DT_FLOAT32: return VoxelType::float32;
    case DT_COMPLEX128:
    case DT_FLOAT64: return VoxelType::float64;
    default:
      throw Error(fmt::format("its voxels are of type {} ({}), not plain numbers", code, nifti_datatype_string(code)));
  }
}

template <class T>
AffineMap from_rows(const T (&x)[4], const T (&y)[4], const T (&z)[4], double mm) {
  const auto row = [mm](const T(&v)[4]) { return glm::dvec3{v[0], v[1], v[2]} * mm; };
  return {glm::transpose(glm::dmat3(row(x), row(y), row(z))), glm::dvec3{x[3], y[3], z[3]} * mm};
}

/// The sform if its code is set, else the qform, else the spacings alone.
template <class Header>
AffineMap to_world(const Header& h, bool is_nifti) {
  const int units = is_nifti ? XYZT_TO_SPACE(h.xyzt_units) : NIFTI_UNITS_MM;
  const double mm = units == NIFTI_UNITS_METER ? 1e3 : (units == NIFTI_UNITS_MICRON ? 1e-3 : 1.0);
  if (is_nifti && h.sform_code > 0) return from_rows(h.srow_x, h.srow_y, h.srow_z, mm);
  const auto spacing = [&](int axis) { return std::isnormal(h.pixdim[axis]) ? std::abs(h.pixdim[axis]) : 1.0; };
  if (!is_nifti || h.qform_code <= 0)
    return {{{spacing(1) * mm, 0, 0}, {0, spacing(2) * mm, 0}, {0, 0, spacing(3) * mm}}, {}};
  const nifti_dmat44 q =
      nifti_quatern_to_dmat44(h.quatern_b, h.quatern_c, h.quatern_d, h.qoffset_x, h.qoffset_y, h.qoffset_z, spacing(1),
                              spacing(2), spacing(3), h.pixdim[0] < 0 ? -1 : 1);
  return from_rows(q.m[0], q.m[1], q.m[2], mm);
}

/// FSL describes its files as "FSL5.0", and since version 6 by its build: "6.0.5:9e026117" or "2203.12-dirty 2024-…".
bool is_described_by_fsl(std::string_view description) {
  std::string shape;  // With a 9 for each number.
  for (const char letter : description.substr(0, description.find_first_of(std::string_view(" :-\0", 4)))) {
    const bool is_digit = letter >= '0' && letter <= '9';
    if (!is_digit || !shape.ends_with('9')) shape += is_digit ? '9' : letter;
  }
  return description.starts_with("FSL") || (description.starts_with("6.0.") && shape.starts_with("9.9.9")) ||
         (description.find('.') == 4 && shape == "9.9");
}

/// SPM puts three shorts in Analyze's field `originator`. Other programs put text there, which lies far outside.
glm::dvec3 spm_origin_in(const std::string& header, bool swapped, const Vec3<std::int64_t>& size) {
  constexpr std::size_t originator = 253;
  std::array<std::int16_t, 3> voxel{};
  std::memcpy(voxel.data(), &header[originator], sizeof voxel);
  if (swapped) nifti_swap_2bytes(voxel.size(), voxel.data());
  for (int axis = 0; axis < 3; ++axis) {
    if (voxel.at(axis) <= -size[axis] || voxel.at(axis) >= 2 * size[axis]) return {};
  }
  return {voxel[0], voxel[1], voxel[2]};
}

/// What a field's vectors are, by the conventions of NIfTI, FSL and NiftyReg. ITK's are LPS.
template <class Header>
void describe_vectors(const Header& h, VectorComponent& component) {
  using Kind = VectorComponent::Kind;
  const auto is = [&](auto... codes) { return ((h.intent_code == codes) || ...); };
  if (is(2007, 2008, 2009, 2016, 2017))
    throw Error(
        "it holds FSL's spline coefficients, not displacements; make a field of them with fnirtfileutils --withaff, or "
        "with convertwarp");
  const bool is_niftyreg = std::string_view(h.intent_name, sizeof h.intent_name).starts_with("NREG_TRANS");
  if (is_niftyreg && h.intent_p1 != 0 && h.intent_p1 != 1)
    throw Error(
        "it holds NiftyReg's spline coefficients or velocities, not displacements; make a field of them with "
        "reg_transform -disp");
  // SPM's y_ files hold positions. Some of FSL's programs set no intent; unlike ITK, they use the fourth axis.
  const bool is_spm = std::string_view(h.intent_name, sizeof h.intent_name).starts_with("Mapping");
  const bool is_fsl = is(2006) || (is(0) && h.dim[0] == 4 && is_described_by_fsl({h.descrip, sizeof h.descrip}));
  component.sign_to_ras =
      component.axis < 2 && !is_spm && !is_fsl && !is(NIFTI_INTENT_DISPVECT) && !is_niftyreg ? -1 : 1;
  if (!is(NIFTI_INTENT_DISPVECT, NIFTI_INTENT_VECTOR)) component.kind = Kind::unmarked;
  if (is_fsl) component.kind = Kind::fsl;
  if (is_spm || (is_niftyreg && h.intent_p1 == 0)) component.kind = Kind::position;
}

template <class Header>
Layout read_header(const std::string& bytes, int version, bool swapped, const ReadOptions& options) {
  Header h{};
  if (bytes.size() < sizeof h) throw Error("the file is cut short within its header");
  std::memcpy(&h, bytes.data(), sizeof h);
  if (swapped) swap_nifti_header(&h, version);
  const bool is_nifti = NIFTI_VERSION(h) != 0;  // Or else Analyze 7.5, which has no orientation.
  if (h.dim[0] < 1 || h.dim[0] > 7) throw Error(fmt::format("its header is damaged: it gives {} dimensions", h.dim[0]));

  if (is_nifti && h.sform_code > 0 && !std::isnormal(determinant(to_world(h, true).linear)) && h.qform_code > 0) {
    options.notify("its sform is empty or singular, so its qform is used");
    h.sform_code = 0;
  }
  const auto side = [&](int axis) { return axis <= h.dim[0] ? std::int64_t{h.dim[axis]} : 1; };
  Layout layout{{{side(1), side(2), side(3)}, nifti_type(h.datatype), to_world(h, is_nifti)}};
  layout.channels =
      h.datatype == DT_RGBA32
          ? 4
          : (h.datatype == DT_RGB24 ? 3 : (h.datatype == DT_COMPLEX64 || h.datatype == DT_COMPLEX128 ? 2 : 1));
  const bool has_sform = is_nifti && h.sform_code > 0;
  layout.header.notes = {has_sform ? "the geometry is its sform"
                                   : (is_nifti && h.qform_code > 0 ? "the geometry is its qform" : no_orientation)};
  if (!has_sform && !std::isnormal(h.pixdim[1] * h.pixdim[2] * h.pixdim[3]))
    layout.header.notes.emplace_back(no_spacing);
  if (std::isnormal(h.scl_slope) && layout.channels < 3) {
    layout.header.scale = h.scl_slope;
    layout.header.offset = std::isfinite(h.scl_inter) ? h.scl_inter : 0;
  }
  layout.header.check_size();

  double frames = 1;
  for (int axis = 4; axis <= 7; ++axis) frames *= static_cast<double>(std::max<std::int64_t>(side(axis), 1));
  if (frames * static_cast<double>(layout.header.bytes()) > 1e17)
    throw Error("its header is damaged: it gives too many frames");
  layout.frames = static_cast<std::int64_t>(frames);

  const auto offset = static_cast<double>(h.vox_offset);
  if (std::isnan(offset) || offset < 0 || offset > 1e12)
    throw Error("its header is damaged: the voxels' offset is not valid");
  layout.header.nifti_space = !is_nifti ? 0 : (has_sform ? h.sform_code : h.qform_code);
  layout.is_analyze = !is_nifti;
  if (!is_nifti) layout.spm_origin = spm_origin_in(bytes, swapped, layout.header.size);
  layout.swapped = swapped;
  layout.header_bytes = sizeof h;
  layout.labels = is_nifti && h.intent_code == NIFTI_INTENT_LABEL;
  layout.detached = !is_nifti || !NIFTI_ONEFILE(h);
  layout.first_byte = std::max<std::int64_t>(static_cast<std::int64_t>(offset), layout.detached ? 0 : sizeof h + 4);
  if (options.component != nullptr) describe_vectors(h, *options.component);
  return layout;
}

/// The header's first word is its own length, which tells the version and the byte order.
Layout read_layout(const fs::path& path, const ReadOptions& options) {
  const std::string bytes = start_of(path, sizeof(nifti_2_header), coding_of(path));
  int length = 0;
  std::memcpy(&length, bytes.data(), min(bytes.size(), sizeof length));
  for (const bool swapped : {false, true}) {
    if (length == sizeof(nifti_1_header)) return read_header<nifti_1_header>(bytes, 1, swapped, options);
    if (length == sizeof(nifti_2_header)) return read_header<nifti_2_header>(bytes, 2, swapped, options);
    nifti_swap_4bytes(1, &length);
  }
  throw Error("it does not start with a NIfTI header");
}

/// The name without a final ".gz".
fs::path unzipped(const fs::path& path) {
  return extension_of(path) == ".gz" ? fs::path(path).replace_extension() : path;
}

/// The other file of a .hdr and .img pair.
fs::path partner(const fs::path& path, const Words& endings) {
  const std::string stem = unzipped(path).replace_extension().string();
  for (const std::string_view ending : endings) {
    std::error_code error;
    if (const fs::path other = stem + std::string(ending); fs::exists(other, error)) return other;
  }
  throw Error(fmt::format("its other half, {}{}, is missing", stem, endings[0]));
}

fs::path header_file(const fs::path& path) {
  return extension_of(unzipped(path)) == ".img" ? partner(path, {".hdr", ".hdr.gz", ".HDR", ".HDR.GZ"}) : path;
}

constexpr const char* spm_guess_of_left =
    " does not say which side is left, so x is mirrored, as SPM does by default; --flip x undoes it";

/// SPM keeps an Analyze pair's geometry in a .mat beside it, for voxels that count from 1. Its `M` leaves out the flip
/// of x that `mat` has. Returns whether it was used.
bool apply_spm_matrix(const fs::path& path, VolumeHeader& header, const ReadOptions& options) {
  const fs::path file = unzipped(path).replace_extension(".mat");
  if (std::error_code missing; !fs::is_regular_file(file, missing) || options.keeps_uncorrected("SPM's .mat beside it"))
    return false;
  const std::vector<MatlabMatrix> all = about(file.filename().string(), [&] { return parse_matlab(read_file(file)); });
  for (const char* name : {"mat", "M"}) {
    const auto found = std::ranges::find(all, name, &MatlabMatrix::name);
    if (found == all.end() || found->numbers.size() < 16) continue;
    const auto column = [&](std::size_t i) {
      return glm::dvec3{found->numbers[4 * i] * (found->name == "M" ? -1 : 1), found->numbers[4 * i + 1],
                        found->numbers[4 * i + 2]};
    };
    header.to_world = {{column(0), column(1), column(2)}, column(0) + column(1) + column(2) + column(3)};
    header.notes = {"the geometry is that of SPM's " + file.filename().string()};
    if (found->name == "M") header.notes.push_back("SPM's " + file.filename().string() + spm_guess_of_left);
    return true;
  }
  options.notify(file.filename().string() + " beside it has no matrix of SPM's, and is left out");
  return false;
}

void apply_spm_origin(const glm::dvec3& origin, VolumeHeader& header, const ReadOptions& options) {
  if (origin == glm::dvec3{} || options.keeps_uncorrected("SPM's origin in its header")) return;
  header.to_world.linear[0] *= -1.0;
  header.to_world.offset = header.to_world.linear * (1.0 - origin);
  header.notes.at(0) = std::string("SPM's origin in its header") + spm_guess_of_left;
}

}  // namespace

NiftiExtras read_nifti_extras(const fs::path& path) {
  constexpr std::int64_t longest = std::int64_t{16} << 20U;
  const fs::path file = header_file(path);
  const Layout layout = read_layout(file, {});
  const std::string bytes =
      start_of(file, layout.detached ? longest : min(layout.first_byte, longest), coding_of(file));
  const std::size_t start = layout.header_bytes + 4;
  if (bytes.size() <= start) return {};
  return {bytes.substr(start), bytes[layout.header_bytes] != 0, layout.swapped, layout.labels};
}

bool has_nifti_label_intent(const fs::path& path) { return read_layout(header_file(path), {}).labels; }

VoxelStream open_nifti(const fs::path& path, const ReadOptions& options) {
  Layout layout = read_layout(header_file(path), options);
  if (layout.is_analyze && !apply_spm_matrix(path, layout.header, options))
    apply_spm_origin(layout.spm_origin, layout.header, options);
  const VolumeHeader& header = layout.header;
  const fs::path file = layout.detached ? partner(path, {".img", ".img.gz", ".IMG", ".IMG.GZ"}) : path;
  const auto frame_bytes = static_cast<std::int64_t>(header.bytes()) * layout.channels;
  const DataFiles data{.files = {file},
                       .detached = file != path,
                       .byte_skip = layout.first_byte + options.choose_frame(layout.frames) * frame_bytes,
                       .coding = coding_of(file),
                       .swapped = layout.swapped};
  VoxelStream stream{header, read_data(data, header.type, header.count() * layout.channels)};
  if (layout.channels > 1)
    fold_channels(stream, 1, layout.channels, layout.channels == 2 ? Fold::magnitude : Fold::luminance, options.notify);
  return stream;
}

}  // namespace burin
