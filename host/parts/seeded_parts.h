#pragma once

#include "host/parts/recipe.h"
#include "host/segment/random_walker.h"

namespace burin {

/// A part that has seeds, before the random walker.
struct SeededPart {
  std::string name;
  SharedVoxels allowed;  ///< What its other keys leave.
  std::vector<SeedStroke> seeds;
  std::optional<double> contrast;
  bool operator==(const SeededPart&) const = default;
};

/// Each part's share, or null if it gets none. The context's messages must name no part.
[[nodiscard]] std::vector<SharedVoxels> share_out(const std::vector<SeededPart>& parts, RandomWalker& walker,
                                                  const RecipeContext& context);

}  // namespace burin
