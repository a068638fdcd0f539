// Names that lie on their parts. The picture decides where one goes, and a grid of particles gives it the surface's
// shape (Bürger, Krüger and Westermann, "Direct Volume Editing", section 5.1).
#pragma once

#include <optional>

#include "host/label/free_space.h"
#include "host/surface/particle_grid.h"

namespace burin {

/// A circular arc through the middle of a text, in pixels.
struct TextArc {
  Float2 middle;
  float angle = 0;      ///< Of the reading direction there, clockwise from level.
  float curvature = 0;  ///< In radians for each pixel.

  [[nodiscard]] Float2 heading(float along) const { return turn(Float2{1, 0}, angle + curvature * along); }
  /// `y` is upward, as the text stands.
  [[nodiscard]] Float2 at(const Float2& place) const;
};

/// What shows of one part.
class PartArea {
 public:
  /// The part must have cells in the map.
  PartArea(const PartMap& map, int owner, float em);

  /// The arc along which a text of this size, in pixels, lies best within the part. With `near`, it is that arc or one
  /// close to it. With `pinned` too, it keeps that one's middle.
  [[nodiscard]] std::optional<TextArc> fit(const Float2& size, const FreeSpace& space,
                                           const std::optional<TextArc>& near = {}, bool pinned = false) const;
  /// Points well inside it, for a leader's end: the most central or the nearest to `last`, and then the outermost.
  [[nodiscard]] std::vector<Float2> anchors(const FreeSpace& space, const std::optional<Float2>& last) const;

 private:
  /// Where a text's middle might lie, the likeliest first.
  [[nodiscard]] std::vector<Float2> middles(const Float2& size, const std::optional<TextArc>& near) const;
  /// Arcs through the origin, at many angles and curvatures.
  [[nodiscard]] std::vector<TextArc> courses(const Float2& size) const;
  [[nodiscard]] float shade_at(const Float2& pixel) const { return map_->shades[map_->cell_at(pixel)]; }

  const PartMap* map_;
  int owner_;
  float em_;
  float deepest_ = 0;
  Float2 centroid_;
  float angle_ = 0;  ///< Along its length; or level, if it is about as broad as long.
};

[[nodiscard]] bool meets_lettering(const TextArc& arc, const Float2& size, const FreeSpace& space);

/// Sets a text along an arc, on the surface that the map shows there.
[[nodiscard]] Lettering inscribe(Device& device, const Isosurface& surface, const PartMap& map, const TextShape& shape,
                                 const TextArc& arc, float em);

}  // namespace burin
