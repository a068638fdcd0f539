#pragma once

#include "host/base/files.h"
#include "host/volume/label_map.h"

namespace burin {

/// Writes a .seg.nrrd, .nrrd, .nii or .nii.gz file, in the smallest integer type that holds the values.
/// A .seg.nrrd has names and colours, and layers where segments overlap or share a value. In the others later segments
/// win, and a shared value is replaced by an unused one, each with a notice. So is the value 0, in all of them.
/// Errors and notices name the file.
void save_label_map(const LabelMap& map, const fs::path& path, const Notify& notify, int nifti_space = 0);

}  // namespace burin
