#pragma once

#include <burin/warp.h>

#include "cuda/math/vec.h"
#include "host/base/vectors.h"

namespace burin {

/// Vectors in RAS millimetres, on a grid.
struct DisplacementField {
  Int3 size;
  AffineMap to_world;
  std::vector<Float3> vectors;
};

/// NIfTI vectors are LPS, as ITK and ANTs write them, unless the intent is NIfTI's own displacement. NRRD
/// vectors are in the file's space. `space` overrides both.
[[nodiscard]] DisplacementField load_displacements(const std::filesystem::path& path, std::optional<Space> space);

}  // namespace burin
