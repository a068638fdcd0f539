#include "host/input/other_formats.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/input/byte_stream.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

struct OtherFormat {
  const char* name;
  Words endings;
  Words starts;
  const char* way;
};

/// An ending counts before a start, since several formats are HDF5 within.
const std::vector<OtherFormat>& other_formats() {
  constexpr const char* bio_formats = "convert it to OME-TIFF with Fiji, or with Bio-Formats' bfconvert";
  constexpr const char* slicer = "open it in 3D Slicer or SimpleITK, and save it as NRRD";
  static const std::vector<OtherFormat> all{
      {"MINC", {".mnc", ".mnc2"}, {"CDF\1", "CDF\2"}, "convert it with mnc2nii, or with nibabel's nib-convert"},
      {"Imaris HDF5", {".ims"}, {}, bio_formats},
      {"HDF5",
       {".h5", ".hdf5"},
       {"\x89HDF\r\n"},
       "save its array as NRRD with h5py and pynrrd, or an ITK transform as .tfm with SimpleITK"},
      {"Zarr",
       {".zarr", ".zarray", ".zattrs"},
       {},
       "save one of its arrays as OME-TIFF, with zarr and tifffile or with Fiji"},
      {"VTK", {".vtk", ".vti", ".vtu", ".vtp"}, {"# vtk DataFile", "<VTKFile"}, slicer},
      {"Philips PAR/REC",
       {".par", ".rec"},
       {"# === DATA DESCRIPTION FILE"},
       "convert it with dcm2niix, or with nibabel's parrec2nii"},
      {"GIPL", {".gipl"}, {}, slicer},
      {"bzip2", {".bz2"}, {}, "unpack it with bunzip2"},
      {"AFNI", {".head", ".brik"}, {}, "convert it with 3dAFNItoNIFTI"},
      {"MRtrix", {".mif", ".mih"}, {"mrtrix image"}, "convert it with mrconvert"},
      {"ECAT", {".v"}, {"MATRIX7"}, "convert it with dcm2niix"},
      {"Zeiss CZI", {".czi"}, {"ZISRAWFILE"}, bio_formats},
      {"Nikon ND2", {".nd2"}, {"\xDA\xCE\xBE\x0A"}, bio_formats},
      {"Leica LIF", {".lif"}, {}, bio_formats},
      {"Amira", {".am"}, {"# AmiraMesh", "# Avizo"}, bio_formats},
      {"NumPy", {".npy", ".npz"}, {"\x93NUMPY"}, "save the array with nibabel, pynrrd or tifffile"},
      {"MATLAB", {".mat"}, {"MATLAB "}, "save the array with niftiwrite"},
      {"mesh", {".stl", ".obj", ".ply", ".gii"}, {}, "turn it into a label map, as 3D Slicer's segmentations do"}};
  return all;
}

[[noreturn]] void refuse_format(const OtherFormat& format) {
  throw Error(fmt::format("it is in the {} format, which Burin does not read; {}", format.name, format.way));
}

void refuse_ending(const std::string& ending) {
  for (const OtherFormat& format : other_formats()) {
    if (std::ranges::count(format.endings, ending) > 0) refuse_format(format);
  }
}

}  // namespace

void refuse_other_formats(const fs::path& path) {
  std::error_code missing;
  if (fs::is_directory(path, missing)) {
    for (const char* mark : {".zarray", ".zgroup", ".zattrs", "zarr.json"}) {
      if (fs::exists(path / mark, missing)) refuse_ending(".zarr");
    }
    return;
  }
  const std::string start = start_of(path, 256, coding_of(path));
  std::string words = start;
  std::erase_if(words, [](unsigned char letter) { return letter == 0 || letter > 127; });
  words = lower_case(trimmed(words));
  if (words.starts_with("version https://git-lfs"))
    throw Error("it is a Git LFS pointer, not the scan; fetch it with: git lfs pull");
  const bool is_page = words.starts_with("<!doctype html") || words.starts_with("<html");
  if (!is_page) refuse_ending(extension_of(extension_of(path) == ".gz" ? path.stem() : path));
  if (words.find("<vtkfile") != std::string::npos) refuse_ending(".vtk");
  if (!is_page && (extension_of(path) == ".ome" || words.find("<ome") != std::string::npos))
    throw Error("it is OME's description of a set of files; give one of the TIFF files that it names, or their folder");
  if (is_page || words.starts_with("<?xml"))
    throw Error("it is a web page (HTML or XML), not a scan; download the file itself");
  if (start.starts_with("PK\3\4"sv)) throw Error("it is a zip archive; unpack it first");
  for (const OtherFormat& format : other_formats()) {
    if (std::ranges::any_of(format.starts, [&](std::string_view mark) { return start.starts_with(mark); }))
      refuse_format(format);
  }
}

}  // namespace burin
