#pragma once

#include "cuda/raycast/surface.h"
#include "host/raycast/frame.h"

namespace burin {

/// Finds which of several bodies each part of a picture may show.
class BodySorter {
 public:
  explicit BodySorter(Device& device)
      : starts_(device),
        entries_(device),
        footprints_(device),
        depths_(device),
        blocks_(device),
        counters_(device, 2) {}

  [[nodiscard]] BodyBins sort(const Frame& frame, const std::vector<PlannedBody>& planned,
                              const std::vector<Body>& bodies);

 private:
  [[nodiscard]] Footprints splat(const Frame& frame, const std::vector<PlannedBody>& planned,
                                 const std::vector<Body>& bodies, const std::vector<BodyFootprint>& footprints,
                                 int cells);

  Buffer<int> starts_;
  Buffer<BodyBins::Entry> entries_;
  Buffer<BodyFootprint> footprints_;
  Buffer<int> depths_;
  Memo<std::vector<std::pair<std::uint64_t, float>>> blocks_input_;  ///< Each body's revision and isovalue.
  Buffer<OuterBlock> blocks_;
  Buffer<int> counters_;
};

}  // namespace burin
