// Dilation by a ball, on any grid. The ball is split into chords along x, as in Urbach and Wilkinson, "Efficient 2-D
// Grayscale Morphological Transformations with Arbitrary Flat Structuring Elements".
//
// Chords of one length share a pass, the longest first. Each pass spreads the result so far along x, by the difference
// in length, and adds the mask as shifted by each of its own chords. So a chord costs one load for 32 voxels, whatever
// its length, and the result is exact.
#pragma once

#include <cstdint>

#include "cuda/field/grid_rows.h"
#include "cuda/segment/mask.h"

namespace burin {

/// The words from `first` on along x, one to a lane. Those beyond the grid are zero.
template <class F>
BURIN_FN Int<F> mask_words(const MaskView& mask, const Int3& first) {
  const Int3 grid = mask.word_grid();
  const int* words = reinterpret_cast<const int*>(mask.words);
  const std::int64_t index = cell_index(grid, first);
  const Int<F> x = count_from<F>(first.x);
  // A packet may run on into the next row, as long as it stays in the mask.
  const bool is_inner = Lanes<F>::count > 1 && index >= 0 && index + Lanes<F>::count <= mask.word_count();
  return select(x >= 0 && x < grid.x, is_inner ? load_packet<F>(words + index) : load_cells<F>(words, grid, first),
                Int<F>(0));
}

/// MaskView::from() for a packet: each lane starts 32 voxels after the one before.
template <class F>
BURIN_FN Int<F> mask_bits(const MaskView& mask, const Int3& voxel) {
  if constexpr (Lanes<F>::count == 1) {
    return static_cast<int>(mask.from(voxel));
  } else {
    if (!is_within(mask.size, {0, voxel.y, voxel.z})) return 0;
    const Int3 word{voxel.x >> 5, voxel.y, voxel.z};
    const int shift = voxel.x & 31;
    const Int<F> low = mask_words<F>(mask, word);
    if (shift == 0) return low;
    return ((low >> shift) & static_cast<int>(low_bits(32 - shift))) | mask_words<F>(mask, word + Int3{1, 0, 0})
                                                                           << (32 - shift);
  }
}

/// It runs over rows_of(to.word_grid()).
struct DilateMask {
  static constexpr const char* name = "dilate_mask";
  MaskView source;
  MaskView before;     ///< The result of the longer chords. Its rows are longer than the source's, by the longest.
  int spread;          ///< Negative in the first pass.
  const Int3* chords;  ///< The offsets of their first voxels.
  int count;
  MaskView to;

  template <class F>
  BURIN_FN void operator()(Row<F> row) const {
    const Int3 grid = to.word_grid();
    const Int3 word = first_cell(row, grid);
    const Int3 voxel{32 * word.x, word.y, word.z};
    Int<F> bits = 0;
    for (int i = 0; i <= spread; ++i) bits = bits | mask_bits<F>(before, voxel + Int3{i, 0, 0});
    for (int i = 0; i < count && any_lane(!(bits == -1)); ++i) bits = bits | mask_bits<F>(source, voxel + chords[i]);
    const Int<F> last = bits & static_cast<int>(to.valid(32 * (grid.x - 1)));
    store_cells<F>(select(count_from<F>(word.x) < grid.x - 1, bits, last), to.words + cell_index(grid, word),
                   grid.x - word.x);
  }
};

}  // namespace burin
