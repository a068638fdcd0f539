#pragma once

#include "cuda/field/field.h"
#include "host/parts/part_voxels.h"

namespace burin {

/// The field of a part that has a range and lies on the scan's grid, by the method of cuda/parts/range_shape.h. Its
/// surface is at 0.
[[nodiscard]] Volume range_shape(Device& device, const Field& scan, const PartVoxels& part);

/// The mean of the scan's values at a part's voxels. None if all of those lie outside the scan.
[[nodiscard]] std::optional<double> mean_value(Device& device, const Field& scan, const VoxelGrid& grid,
                                               const PartVoxels& part);

}  // namespace burin
