// The sources of segments and their names. Errors and notices leave the file's name to the caller.
#pragma once

#include "host/base/files.h"
#include "host/input/name_table.h"
#include "host/input/voxel_stream.h"
#include "host/volume/label_runs.h"

namespace burin {

/// Reads a stream's labels a few slices at a time. They have no names.
[[nodiscard]] std::vector<LabelSegment> encode_stream(const VoxelStream& stream, const ReadOptions& options,
                                                      std::size_t most = max_parts);
/// As encode_stream(), for each of the `layers` numbers that every voxel has.
[[nodiscard]] std::vector<std::vector<LabelSegment>> encode_layers(const VoxelStream& stream, std::size_t layers,
                                                                   const ReadOptions& options, std::size_t most);
/// The segments as one label volume, in which later ones win. Its header holds the map.
[[nodiscard]] VoxelStream flattened_stream(LabelMap map, std::vector<std::string> notes);

/// A NRRD file. If it is a 3D Slicer segmentation with layers, and no frame is asked for, they are flattened.
[[nodiscard]] VoxelStream open_nrrd_or_segments(const fs::path& path, const ReadOptions& options);
/// Volumes of one grid, each the mask of the part that it is named after.
[[nodiscard]] VoxelStream open_masks(std::vector<fs::path> files, const ReadOptions& options);
[[nodiscard]] bool is_dicom_seg(const fs::path& path);
[[nodiscard]] VoxelStream open_dicom_seg(const fs::path& path, const ReadOptions& options);

/// What a volume's header says of its labels, if anything.
[[nodiscard]] NameTable read_embedded_names(const fs::path& path, const ReadOptions& options);
/// Those of one layer of a 3D Slicer segmentation.
[[nodiscard]] NameTable read_slicer_names(const fs::path& path, int layer);
/// From a NIfTI extension with a Caret label table, or from the lines that MRIcron puts before the voxels.
[[nodiscard]] NameTable read_nifti_names(const fs::path& path);

}  // namespace burin
