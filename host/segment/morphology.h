// Morphology by a ball: the voxels whose centres lie within `radius` millimetres of one's own. The end of the grid is
// no border of a mask, so what the scan cuts off is not worn away there.
#pragma once

#include "host/base/progress.h"
#include "host/segment/voxel_mask.h"

namespace burin {

struct Ball {
  double radius;
  glm::dmat3 axes;  ///< The grid's steps, in millimetres.
};

// Each throws for a radius of over 200 voxels.
[[nodiscard]] VoxelMask dilated(const VoxelMask& mask, const Ball& ball, const Task& task = {});
[[nodiscard]] VoxelMask eroded(const VoxelMask& mask, const Ball& ball, const Task& task = {});
[[nodiscard]] VoxelMask opened(const VoxelMask& mask, const Ball& ball, const Task& task = {});
[[nodiscard]] VoxelMask closed(const VoxelMask& mask, const Ball& ball, const Task& task = {});

}  // namespace burin
