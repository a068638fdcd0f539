// One function for each source of volumes. Their errors and notices leave the file's name to the caller.
#pragma once

#include "host/base/files.h"
#include "host/base/words.h"
#include "host/input/voxel_stream.h"

namespace burin {

/// The usual endings of volumes' names, in lower case.
[[nodiscard]] const Words& volume_endings();

/// Picks the reader, and puts the file's name in its errors and notices.
[[nodiscard]] Volume read_volume(const fs::path& path, const ReadOptions& options);

/// Picks the reader for a file or a folder, and tells what that guessed.
[[nodiscard]] VoxelStream open_volume(const fs::path& path, const ReadOptions& options);

[[nodiscard]] VoxelStream open_nifti(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_nrrd(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_metaimage(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_mgh(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_mrc(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_raw(const fs::path& path, const ReadOptions& options);
[[nodiscard]] VoxelStream open_tiff(const fs::path& path, const ReadOptions& options);
/// Numbered TIFF, PNG, BMP or JPEG files.
[[nodiscard]] VoxelStream open_slice_files(const std::vector<fs::path>& files, const ReadOptions& options);
/// One stack from among these files.
[[nodiscard]] VoxelStream open_dicom(const std::vector<fs::path>& files, const ReadOptions& options);

/// A NRRD file with a fourth axis, first or last, and all the numbers along it.
struct NrrdLayers {
  VoxelStream stream;  ///< The header is that of one layer.
  std::size_t count = 0;
  bool interleaved = false;  ///< Each voxel has all its layers, or else one volume follows another.
};

/// None unless the file has several layers.
[[nodiscard]] std::optional<NrrdLayers> open_nrrd_layers(const fs::path& path);

/// What lies between a NIfTI header and the voxels.
struct NiftiExtras {
  std::string bytes;
  bool extensions = false;  ///< The bytes are a list of them.
  bool swapped = false;
  bool labels = false;  ///< The header's intent is labels.
};

[[nodiscard]] NiftiExtras read_nifti_extras(const fs::path& path);
[[nodiscard]] bool has_nifti_label_intent(const fs::path& path);
/// Whether it is a NIfTI file that calls its values labels.
[[nodiscard]] bool has_label_intent(const fs::path& path, const Reading& reading);

[[nodiscard]] bool starts_like_mgh(std::string_view start);
/// Whether a file's name gives the size of a raw volume.
[[nodiscard]] bool names_a_raw_size(const fs::path& path);

inline constexpr const char* no_orientation =
    "it has no orientation, so its axes are taken as +x, +y and +z; --flip mirrors them";
inline constexpr const char* no_spacing = "it has no spacing, so voxels are taken as 1 mm; --spacing sets it";

}  // namespace burin
