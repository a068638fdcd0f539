// The files of a warp of the type `field`.
#pragma once

#include <burin/warp.h>

#include "cuda/math/vec.h"
#include "host/base/vectors.h"
#include "host/warp/itk_transform.h"

namespace burin {

/// Vectors in RAS millimetres, on a grid; or else a transform.
struct DisplacementField {
  Int3 size;
  AffineMap to_world;
  std::vector<Float3> vectors;
  std::optional<ItkTransform> transform;
  std::string guess;  ///< What the file does not say, if anything.
};

/// The grid of the volume that is warped.
struct WarpedGrid {
  Int3 size;
  AffineMap to_world;
};

/// NIfTI vectors are LPS, as ITK and ANTs write them, unless the header marks them as NIfTI's own, FSL's or NiftyReg's.
/// NRRD vectors are in the file's space. `space` overrides all that.
[[nodiscard]] DisplacementField load_displacements(const std::filesystem::path& path, std::optional<Space> space,
                                                   const WarpedGrid& source);

}  // namespace burin
