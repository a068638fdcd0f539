#pragma once

#include <burin/volume.h>

namespace burin {

/// A copy of a mask or a label map whose isosurface at `iso` is smooth, and runs between the same voxels.
/// Gives the volume itself if `iso` is outside its values, or it is too large.
/// If `graded`, values between the min and the max are shares of a voxel.
[[nodiscard]] Volume smooth_mask(const Volume& mask, double iso, bool graded = false);

}  // namespace burin
