// Places texts beside a drawing, each with a straight leader. All is in pixels.
//
// Each text gets a few hundred candidates, along rays from the points where its leader may end. They are then shared
// out by negotiation, as wires are in McMurchie and Ebeling, "PathFinder": a text takes its best candidate and evicts
// those in its way, and each eviction makes the next one dearer.
#pragma once

#include <optional>

#include "host/label/free_space.h"

namespace burin {

struct LeaderPlace {
  Float2 anchor, start;  ///< The leader's ends: on the drawing, and at the text.
  PixelBox box;
  float align = 0.5F;  ///< As in TextShape.
  float cost = 0;
  bool over_drawing = false;
  int shape = 0;  ///< Which of its sizes.
};

struct Callout {
  std::vector<Float2> sizes;     ///< Of its text, in more and more lines.
  float em = 1;                  ///< The size of its font.
  std::vector<Float2> anchors;   ///< Where its leader may end. The first is the best.
  std::optional<Float2> middle;  ///< Of its text, if that was placed by hand.
  bool may_cover = false;        ///< With no room beside the drawing, it may lie on that.
  Float2 line;                   ///< The direction of a line that it labels, and that its leader must not run along.
  float importance = 3;          ///< From about 0.3 to 3. Where not all fit, the less important go.
  std::optional<LeaderPlace> before;  ///< In the last frame of a film. The first anchor follows that one's.
};

struct LeaderLayout {
  std::vector<std::optional<LeaderPlace>> places;  ///< None where there is no room.
  float detour = 0;  ///< How much longer than the nearest way off the drawing the leaders are, in ems: mostly the mean.
};

/// No text meets other text or another's leader, and no leaders cross. Texts that were placed by hand always stay.
[[nodiscard]] LeaderLayout place_callouts(const std::vector<Callout>& callouts, const FreeSpace& space);

}  // namespace burin
