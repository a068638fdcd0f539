// Segmentations, with their names and colours.
#pragma once

#include "host/base/files.h"
#include "host/input/voxel_stream.h"
#include "host/volume/label_map.h"

namespace burin {

/// Reads a label map on its own grid: the options' spacing, flips and frame apply, and their downsampling does not.
/// `loaded` is the volume already read from `path`, or a volume in memory with an empty path, or nothing to read it
/// here. `names` is a names table, which overrides the file's own names, or empty to look beside the file. A label with
/// no name is called by its value. Errors and notices name their file.
[[nodiscard]] LabelMap load_label_map(const fs::path& path, const std::optional<Volume>& loaded, const fs::path& names,
                                      const ReadOptions& options);

}  // namespace burin
