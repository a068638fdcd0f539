#pragma once

#include "host/base/files.h"
#include "host/volume/volume_data.h"

namespace burin {

struct VolumeFile {
  VolumeHeader header;
  bool vectors = false;  ///< Three volumes, one after another: the components of LPS displacements.
  std::string voxels;    ///< uint8, int16, uint16 or float32, in this machine's byte order.
};

/// Throws unless it ends in .nrrd, .nii or .nii.gz.
void check_volume_name(const fs::path& path);

[[nodiscard]] std::string encode_volume(const VolumeFile& file, const fs::path& path);

}  // namespace burin
