#pragma once

#include <burin/drawing.h>

#include "cuda/math/vec.h"

namespace burin {

[[nodiscard]] inline Float2 place(const std::array<float, 3>& point) { return {point[0], point[1]}; }

/// Leaves out the points that change neither the course nor the edges by `tolerance` pixels, after
/// Douglas and Peucker.
[[nodiscard]] Stroke simplify(const Stroke& stroke, float tolerance);

/// The polygon around a stroke's ink, with round ends, to be filled by the non-zero rule.
[[nodiscard]] std::vector<Float2> outline_of(const Stroke& stroke);

/// Whether a stroke is a line of one width, which a file can hold as its centre line.
[[nodiscard]] bool has_even_width(const Stroke& stroke);

/// A stroke's opacity, in steps coarse enough that a file needs few of them.
[[nodiscard]] double opacity_of(const StrokeLayer& layer, const Stroke& stroke);

/// A page's side, rounded down a little: programs that round a side up to whole pixels then add none.
[[nodiscard]] inline double page_side(double side) { return std::floor(side * 1e4 - 0.1) / 1e4; }

[[nodiscard]] inline double leader_width(const Lettering& label) { return std::fmax(0.05 * label.height, 0.7); }

[[nodiscard]] inline double halo_width(const Lettering& label) { return 0.9 * leader_width(label); }

inline constexpr double letter_halo_opacity = 0.4;
/// The width of the stroke that gives letters their halo; 0 if they have none.
[[nodiscard]] inline double letter_halo(const Lettering& label) {
  return label.halo && label.leader.empty() && !label.letters.empty() ? 0.22 * label.height : 0;
}

/// Within this many pixels, a vector file follows the strokes.
inline constexpr float vector_tolerance = 0.08F;

}  // namespace burin
