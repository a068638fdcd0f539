// How material is shown.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace burin {

/// Red, green and blue display values, from 0 to 1.
using Color = std::array<double, 3>;

enum class Style : std::uint8_t { volume, surface, mip, curvature, ink, pencil, engraving, stipple, contour };

/// How hatching runs on a long shape. `automatic` is along bones and muscles, and around all else.
enum class HatchDirection : std::uint8_t { automatic, around, along };

/// Piecewise linear in the value, and constant beyond its ends.
struct Transfer {
  std::vector<std::array<double, 2>> opacity;  ///< Value, and opacity for one voxel of path.
  std::vector<std::array<double, 4>> color;    ///< Value, red, green and blue.
  bool operator==(const Transfer&) const = default;
};

}  // namespace burin
