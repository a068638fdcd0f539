// Dilation by a ball, on any grid. The ball is split into chords along x, as in Urbach and Wilkinson, "Efficient 2-D
// Grayscale Morphological Transformations with Arbitrary Flat Structuring Elements".
//
// Chords of one length share a pass, the longest first. Each pass spreads the result so far along x, by the difference
// in length, and adds the mask as shifted by each of its own chords. So a chord costs one load for 32 voxels, whatever
// its length, and the result is exact.
#pragma once

#include "cuda/segment/mask.h"

namespace burin {

struct DilateMask {
  static constexpr const char* name = "dilate_mask";
  MaskView source;
  MaskView before;     ///< The result of the longer chords. Its rows are longer than the source's, by the longest.
  int spread;          ///< Negative in the first pass.
  const Int3* chords;  ///< The offsets of their first voxels.
  int count;
  MaskView to;

  BURIN_FN void operator()(int index) const {
    const Int3 voxel = to.first_voxel(index);
    Bits bits = 0;
    for (int i = 0; i <= spread; ++i) bits |= before.from(voxel + Int3{i, 0, 0});
    for (int i = 0; i < count && bits != ~Bits{0}; ++i) bits |= source.from(voxel + chords[i]);
    to.words[index] = bits & to.valid(voxel.x);
  }
};

}  // namespace burin
