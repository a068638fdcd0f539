// Tells from the numbers in their names which of a folder's images are slices, and which are other frames.
#pragma once

#include "host/base/files.h"
#include "host/input/voxel_stream.h"

namespace burin {

struct NumberedFile {
  double number;
  fs::path path;
};

struct NumberedStacks {
  std::vector<std::vector<NumberedFile>> frames;  ///< Each has its slices in order.
  bool is_named_depth = false;                    ///< The letters before the slices' number say so, as in z003.
  bool is_named_otherwise = false;                ///< They say time, channel or the like.
};

/// Of the largest set of names that differ only in their numbers.
[[nodiscard]] NumberedStacks sort_by_numbers(const std::vector<fs::path>& files, const ReadOptions& options);

}  // namespace burin
