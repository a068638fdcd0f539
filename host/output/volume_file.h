// The headers of NIfTI and NRRD files, and the stream of voxels after them.
#pragma once

#include "host/base/files.h"
#include "host/output/byte_sink.h"
#include "host/volume/volume_data.h"

namespace burin {

struct VolumeFile {
  VolumeHeader header;
  int layers =
      1;  ///< Numbers for each voxel. A NRRD file has them side by side, and a NIfTI file one volume after another.
  enum class Content : std::uint8_t { values, labels, vectors } content = Content::values;  ///< Vectors are LPS.
  std::string nrrd_fields;  ///< Further lines of a NRRD's header.
};

/// Throws unless it ends in .nrrd, .nii or .nii.gz.
void check_volume_name(const fs::path& path);

/// Writes the header in the format that `path` names. `voxels` then adds all of those, in this machine's byte order.
void write_volume(const VolumeFile& file, const fs::path& path, const WriteBytes& write, const Notify& notify,
                  const std::function<void(ByteSink&)>& voxels);

}  // namespace burin
