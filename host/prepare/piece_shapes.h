#pragma once

#include <algorithm>

#include "host/segment/pieces.h"
#include "host/volume/statistics.h"

namespace burin {

/// Lengths are in millimetres, along the grid's axes.
struct PieceShape {
  VoxelBox box;
  double volume = 0;
  glm::dvec3 sides{};
  glm::dvec3 faces{};  ///< Its area, as seen along each axis from both sides. What the scan's box cuts is left out.
  glm::dmat3 covariance{0};
  int probes = 0, bare = 0;  ///< Of so many places in it, so many have no soft tissue around them.

  [[nodiscard]] double thickness() const { return 2 * volume / (faces.x + faces.y + faces.z + 1e-9); }
  [[nodiscard]] double longest() const { return std::ranges::max(to_vector(sides)); }
  /// 1 if its cross-section is the same all along an axis, 0.75 for a disc, and 0.6 for a ball.
  [[nodiscard]] double evenness(int axis) const { return 12 * covariance[axis][axis] / square(sides[axis]); }
  /// Whether it is over three times as long as it is wide.
  [[nodiscard]] bool is_rod() const;
};

[[nodiscard]] inline Int3 first_of(const LabelRun& run) { return {run.x, run.y, run.z}; }

/// With `ct`, the surroundings of the pieces above `iso` are probed.
[[nodiscard]] std::vector<PieceShape> measure_pieces(const VolumeData& scan, const Pieces& pieces,
                                                     const std::optional<CtScale>& ct = {}, double iso = 0);

}  // namespace burin
