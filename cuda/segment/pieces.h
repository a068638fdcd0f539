// Connected components, by union-find over the runs of voxels along x. Runs are numbered in the order of memory, and
// those that share a face are joined.
#pragma once

#include "cuda/segment/mask.h"
#include "cuda/segment/union_find.h"

namespace burin {

/// The voxels of a word at which a run starts.
BURIN_FN Bits run_starts(const MaskView& mask, const Int3& first) {
  return mask.from(first) & ~mask.from(first - Int3{1, 0, 0});
}

/// A prefix sum of its counts gives the number of the first run that starts in each word.
struct CountRuns {
  static constexpr const char* name = "count_runs";
  MaskView mask;
  int* counts;

  BURIN_FN void operator()(int index) const { counts[index] = count_bits(run_starts(mask, mask.first_voxel(index))); }
};

struct JoinRuns {
  static constexpr const char* name = "join_runs";
  MaskView mask;
  const int* first_runs;
  Forest forest;

  [[nodiscard]] BURIN_FN int run_at(const Int3& first, int bit) const {
    return first_runs[mask.index_of(first)] + count_bits(run_starts(mask, first) & low_bits(bit + 1)) - 1;
  }

  BURIN_FN void operator()(int index) const {
    if (mask.words[index] == 0) return;
    const Int3 own = mask.first_voxel(index);
    for (int side = 4; side < 6; ++side) {
      const Int3 other = own + face_step(side);
      // Two runs start to touch where one of them starts.
      Bits contacts = mask.words[index] & mask.from(other) & (run_starts(mask, own) | run_starts(mask, other));
      for (; contacts != 0; contacts &= contacts - 1)
        forest.join(run_at(own, lowest_bit(contacts)), run_at(other, lowest_bit(contacts)));
    }
  }
};

}  // namespace burin
